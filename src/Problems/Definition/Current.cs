using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems;

/// <summary>
/// One component of a source that acts at a point, on a curve or in a region. Create it with one of the static methods,
/// and list it in <see cref="Problem.Sources"/>.
/// </summary>
/// <remarks>
/// The component is Jx, Jy, Jt or Mz for the Hz polarization, and Jz, Mx, My or Mt for the Ez polarization, where J is
/// an electric and M a magnetic current. For acoustics it is the volume source q or the force Fx, Fy or Fn. Jt and Mt
/// run along a curve, and Fn points to the curve's right. On tetrahedra it is Jx, Jy, Jz, Mx, My or Mz.
/// </remarks>
public sealed class Current
{
    private Current(string component, Excitation value)
    {
        Component = component;
        Value = value;
    }

    internal string Component { get; }

    internal Excitation Value { get; }

    internal Point? At { get; private init; }

    /// <summary>The number of coordinates, 2 or 3, that the user gave for the position <see cref="At"/>.</summary>
    internal int Coordinates { get; private init; } = 2;

    internal string? Curve { get; private init; }

    internal string? Region { get; private init; }

    internal Origin Origin { get; set; }

    /// <summary>
    /// Creates a point source in the plane: the value times a delta function at (x, y), in mesh units.
    /// </summary>
    public static Current AtPoint(double x, double y, string component, Excitation value) =>
        new(component, value) { At = new(x, y) };

    /// <summary>
    /// Creates a point source in space: the value times a delta function at (x, y, z), in mesh units. With SI units,
    /// the value of an electric current J is in A m.
    /// </summary>
    public static Current AtPoint(double x, double y, double z, string component, Excitation value) =>
        new(component, value) { At = new(x, y, z), Coordinates = 3 };

    /// <summary>
    /// Creates a source on a curve or a surface, which is given by name or number. The value is per unit length of the
    /// curve, or per unit area of the surface.
    /// </summary>
    public static Current OnCurve(string curve, string component, Excitation value) =>
        new(component, value) { Curve = curve };

    /// <summary>
    /// Creates a source in a region, which is given by name or number; "default" is the whole mesh. The value is per
    /// unit area, or on tetrahedra per unit volume.
    /// </summary>
    public static Current InRegion(string region, string component, Excitation value) =>
        new(component, value) { Region = region };
}
