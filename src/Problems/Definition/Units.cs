using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems;

/// <summary>Natural units, in which vacuum has ε = μ = c = 1, or SI with positions in a mesh length unit.</summary>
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

    /// <summary>Lengths and times in mesh units.</summary>
    public static Units Natural { get; } = new(null, 1);

    internal static IEnumerable<string> Lengths => MetresPerUnit.Keys;

    /// <summary>The name of the mesh unit; null in natural units.</summary>
    internal string? Length { get; }

    internal double Metres { get; }

    internal bool IsSI => Length is not null;

    /// <summary>SI, for a mesh drawn in km, m, cm, mm, um, nm, in, ft or mil.</summary>
    public static Units SI(string length) => SI(length, default);

    // Keyboards give either the Greek letter or the micro sign.
    internal static Units SI(string length, Origin origin) =>
        MetresPerUnit.TryGetValue(length.Replace('\u03BC', '\u00B5'), out double metres)
            ? new(length, metres)
            : throw origin.Error(Names.Unknown("length unit", length, Lengths));
}
