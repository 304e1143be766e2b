using KiteVerify.Problems;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// Converts to frequencies the units in which case files and tables of measurements give a place in the spectrum:
/// wavelengths, hertz, photon energies and wavenumbers.
/// </summary>
internal static class SpectralUnits
{
    public const string Examples = "nm, um, mm, m, Hz, GHz, THz, eV or 1/cm";

    // This is the elementary charge over Planck's constant. Both are exact in SI.
    private const double HertzPerElectronVolt = 1.602176634e-19 / 6.62607015e-34;

    private static readonly Dictionary<string, double> Metres = new(StringComparer.OrdinalIgnoreCase)
    {
        ["å"] = 1e-10,
        ["angstrom"] = 1e-10,
        ["nm"] = 1e-9,
        ["nanometer"] = 1e-9,
        ["nanometre"] = 1e-9,
        ["um"] = 1e-6,
        ["µm"] = 1e-6,
        ["μm"] = 1e-6,
        ["micron"] = 1e-6,
        ["micrometer"] = 1e-6,
        ["micrometre"] = 1e-6,
        ["mm"] = 1e-3,
        ["cm"] = 1e-2,
        ["m"] = 1,
    };

    private static readonly Dictionary<string, double> Hertz = new(StringComparer.OrdinalIgnoreCase)
    {
        ["Hz"] = 1,
        ["kHz"] = 1e3,
        ["MHz"] = 1e6,
        ["GHz"] = 1e9,
        ["THz"] = 1e12,
        ["PHz"] = 1e15,
        ["eV"] = HertzPerElectronVolt,
        ["rad/s"] = 1 / Math.Tau,
        ["1/cm"] = 29_979_245_800,
        ["cm-1"] = 29_979_245_800,
        ["cm^-1"] = 29_979_245_800,
        ["cm⁻¹"] = 29_979_245_800,
    };

    public static bool Knows(string unit) => Hertz.ContainsKey(unit) || Length(unit) is not null;

    /// <summary>
    /// Returns the function that converts a number in the given unit to hertz. Refuses an unknown unit, and a case that
    /// is not in SI.
    /// </summary>
    public static Func<double, double> ToFrequency(string unit, Units units, Physics physics, Origin origin) =>
        unit switch
        {
            _ when !Knows(unit) => throw origin.Error($"the unit {Names.Quote(unit)} is unknown. Use {Examples}."),
            _ when !units.IsSI => throw origin.Error(
                $"the unit {Names.Quote(unit)} needs that of the mesh. "
                + "Add [units] with length = \"um\", or what it is."),
            _ when Length(unit) is { } metres => value => physics.Background.Speed / (metres * value),
            _ => value => Hertz[unit] * value,
        };

    /// <summary>
    /// Returns a unit of length in metres, or null for any other unit. A spelled-out name may be plural.
    /// </summary>
    private static double? Length(string unit) =>
        Metres.TryGetValue(unit, out double metres)
            || (unit.Length > 4 && Metres.TryGetValue(unit.TrimEnd('s'), out metres))
            ? metres
            : null;
}
