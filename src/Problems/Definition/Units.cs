using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems;

/// <summary>
/// The system of units of a <see cref="Problem"/>. It is either <see cref="Natural"/>, in which vacuum has ε = μ = c =
/// 1, or SI. Positions stay in the mesh's own unit of length in both.
/// </summary>
public sealed class Units
{
    private static readonly Dictionary<string, double> MetresPerUnit = new()
    {
        ["km"] = 1e3,
        ["m"] = 1,
        ["cm"] = 1e-2,
        ["mm"] = 1e-3,
        ["um"] = 1e-6,
        ["µm"] = 1e-6,
        ["nm"] = 1e-9,
        ["in"] = 0.0254,
        ["ft"] = 0.3048,
        ["mil"] = 2.54e-5,
    };

    private Units(string? length, double metres)
    {
        Length = length;
        Metres = metres;
    }

    /// <summary>
    /// Natural units: lengths are in mesh units, and the unit of time is the time that a wave in vacuum (for acoustics,
    /// air) takes to travel one mesh unit.
    /// </summary>
    public static Units Natural { get; } = new(null, 1);

    internal static IEnumerable<string> Lengths => MetresPerUnit.Keys;

    /// <summary>The name of the mesh's unit of length, or null in natural units.</summary>
    internal string? Length { get; }

    /// <summary>The length of one mesh unit in metres, or 1 in natural units.</summary>
    internal double Metres { get; }

    internal bool IsSI => Length is not null;

    /// <summary>Returns SI units for a mesh that is drawn in km, m, cm, mm, um, nm, in, ft or mil.</summary>
    public static Units SI(string length) => SI(length, default);

    // For the µ of µm, keyboards give either the Greek letter or the micro sign.
    internal static Units SI(string length, Origin origin) =>
        MetresPerUnit.TryGetValue(length.Replace('\u03BC', '\u00B5'), out double metres)
            ? new(length, metres)
            : throw origin.Error(Names.Unknown("length unit", length, Lengths));
}
