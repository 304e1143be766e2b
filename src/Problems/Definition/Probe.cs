using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems;

/// <summary>A point at which a run records all field components. List it in <see cref="Problem.Probes"/>.</summary>
/// <param name="Name">The name under which the results appear. No two probes of a problem may share it.</param>
/// <param name="X">The x coordinate, in mesh units.</param>
/// <param name="Y">The y coordinate, in mesh units.</param>
public sealed record Probe(string Name, double X, double Y)
{
    /// <summary>Creates a probe at (x, y, z), for a mesh of tetrahedra.</summary>
    public Probe(string name, double x, double y, double z)
        : this(name, x, y) => Z = z;

    /// <summary>The z coordinate in mesh units, or null for a probe in the plane.</summary>
    public double? Z { get; }

    internal Point At => new(X, Y, Z ?? 0);

    internal Origin Origin { get; init; }
}
