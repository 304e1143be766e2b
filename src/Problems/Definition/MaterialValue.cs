using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems;

/// <summary>
/// The value of a property of a <see cref="Material"/>: a number, a symmetric tensor, or a function of position. A
/// <c>double</c> converts to it implicitly. A function takes mesh units and must be safe to call from several threads.
/// </summary>
public sealed class MaterialValue
{
    internal MaterialValue(Coefficient<Matrix3> value, int rows, Origin origin = default)
    {
        Value = value;
        Rows = rows;
        Origin = origin;
    }

    internal Coefficient<Matrix3> Value { get; }

    /// <summary>The number of rows that the user gave: 2 or 3 for a tensor, and 1 for a number.</summary>
    internal int Rows { get; }

    internal bool IsTensor => Rows > 1;

    internal Origin Origin { get; }

    /// <summary>Creates a value that is the same number everywhere.</summary>
    public static implicit operator MaterialValue(double value) => new(Matrix3.Isotropic(value), rows: 1);

    /// <summary>Creates the constant tensor [[xx, xy], [xy, yy]], for a mesh in the plane.</summary>
    public static MaterialValue Tensor(double xx, double xy, double yy) => new(InPlane(xx, xy, xy, yy), rows: 2);

    /// <summary>Creates the constant tensor [[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]], for tetrahedra.</summary>
    public static MaterialValue Tensor(double xx, double xy, double xz, double yy, double yz, double zz) =>
        new(new Matrix3(new(xx, xy, xz), new(xy, yy, yz), new(xz, yz, zz)), rows: 3);

    /// <summary>Creates a number that varies smoothly with x and y.</summary>
    public static MaterialValue Varying(Func<double, double, double> value) =>
        new(new Coefficient<Matrix3>(at => Matrix3.Isotropic(value(at.X, at.Y))), rows: 1);

    /// <summary>Creates a number that varies smoothly with x, y and z.</summary>
    public static MaterialValue Varying(Func<double, double, double, double> value) =>
        new(new Coefficient<Matrix3>(at => Matrix3.Isotropic(value(at.X, at.Y, at.Z))), rows: 1);

    /// <summary>
    /// Embeds a 2 × 2 tensor in a 3 × 3 one. The zz entry plays no part in the equations. It is set to xx, so that a
    /// multiple of the identity equals the value of the plain number.
    /// </summary>
    internal static Matrix3 InPlane(double xx, double xy, double yx, double yy) =>
        new(new(xx, xy), new(yx, yy), new(0, 0, xx));
}
