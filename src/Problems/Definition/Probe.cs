using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems;

/// <summary>A point at which a run records all fields.</summary>
/// <param name="Name">Unique in its problem.</param>
/// <param name="X">In mesh units.</param>
/// <param name="Y">In mesh units.</param>
public sealed record Probe(string Name, double X, double Y)
{
    /// <summary>A probe among tetrahedra.</summary>
    public Probe(string name, double x, double y, double z)
        : this(name, x, y) => Z = z;

    /// <summary>In mesh units. Null in the plane.</summary>
    public double? Z { get; }

    internal Point At => new(X, Y, Z ?? 0);

    internal Origin Origin { get; init; }
}
