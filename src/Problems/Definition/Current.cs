using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems;

/// <summary>
/// One component of a source: Jx, Jy, Jt or Mz for Hz; Jz, Mx, My or Mt for Ez; q, Fx, Fy or Fn for acoustics.
/// Jt and Mt run along a curve, and Fn points to its right. On tetrahedra: Jx, Jy, Jz, Mx, My or Mz.
/// </summary>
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

    /// <summary>How many of them <see cref="At"/> was given by.</summary>
    internal int Coordinates { get; private init; } = 2;

    internal string? Curve { get; private init; }

    internal string? Region { get; private init; }

    internal Origin Origin { get; set; }

    /// <summary>The value times a delta function at (x, y).</summary>
    public static Current AtPoint(double x, double y, string component, Excitation value) =>
        new(component, value) { At = new(x, y) };

    /// <summary>The value times a delta function at (x, y, z): in SI, a J in A m.</summary>
    public static Current AtPoint(double x, double y, double z, string component, Excitation value) =>
        new(component, value) { At = new(x, y, z), Coordinates = 3 };

    /// <summary>The value per unit length of a curve, or per unit area of a surface, given by name or number.</summary>
    public static Current OnCurve(string curve, string component, Excitation value) =>
        new(component, value) { Curve = curve };

    /// <summary>
    /// The value per unit area or volume of a region, by name or number; "default" is the whole mesh.
    /// </summary>
    public static Current InRegion(string region, string component, Excitation value) =>
        new(component, value) { Region = region };
}
