using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Lattices;

/// <summary>
/// Says how many bands <see cref="Bands"/> computes, and along which path through the Brillouin zone.
/// </summary>
public sealed class BandSettings
{
    /// <summary>
    /// The corners of the path, which are joined by straight legs. By default the list is empty, and the path goes
    /// around the lattice's irreducible zone.
    /// </summary>
    public IReadOnlyList<ZonePoint> Path { get; init; } = [];

    /// <summary>The number of intervals on each leg of the path, by default 10.</summary>
    public int Points { get; init; } = 10;

    /// <summary>The number of bands, counted from the lowest, by default 8.</summary>
    public int Count { get; init; } = 8;

    internal Origin Origin { get; init; }
}

/// <summary>A corner of a path through the Brillouin zone, given by its name or by its coordinates.</summary>
public sealed class ZonePoint
{
    /// <summary>
    /// Takes a point of symmetry by name: "G" for Γ, or "X", "Y", "M", "S" or "K" where the lattice has that point.
    /// </summary>
    public ZonePoint(string name) => Name = name;

    /// <summary>Takes a point by its coordinates in the reciprocal basis, like <see cref="Periodic.K"/>.</summary>
    public ZonePoint(double k1, double k2) => Bloch = new(k1, k2);

    internal string? Name { get; }

    internal Point Bloch { get; }
}
