using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems;

/// <summary>
/// A number, a symmetric tensor, or a function of position that is safe to call from several threads.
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

    /// <summary>Of a tensor, 2 or 3; of a number, 1.</summary>
    internal int Rows { get; }

    internal bool IsTensor => Rows > 1;

    internal Origin Origin { get; }

    /// <summary>The same number everywhere.</summary>
    public static implicit operator MaterialValue(double value) => new(Matrix3.Isotropic(value), rows: 1);

    /// <summary>The tensor [[xx, xy], [xy, yy]].</summary>
    public static MaterialValue Tensor(double xx, double xy, double yy) => new(InPlane(xx, xy, xy, yy), rows: 2);

    /// <summary>The tensor [[xx, xy, xz], [xy, yy, yz], [xz, yz, zz]], for tetrahedra.</summary>
    public static MaterialValue Tensor(double xx, double xy, double xz, double yy, double yz, double zz) =>
        new(new Matrix3(new(xx, xy, xz), new(xy, yy, yz), new(xz, yz, zz)), rows: 3);

    /// <summary>A number that varies smoothly with x and y.</summary>
    public static MaterialValue Varying(Func<double, double, double> value) =>
        new(new Coefficient<Matrix3>(at => Matrix3.Isotropic(value(at.X, at.Y))), rows: 1);

    /// <summary>A number that varies smoothly with x, y and z.</summary>
    public static MaterialValue Varying(Func<double, double, double, double> value) =>
        new(new Coefficient<Matrix3>(at => Matrix3.Isotropic(value(at.X, at.Y, at.Z))), rows: 1);

    // The zz entry plays no part. This one makes a multiple of the identity equal to its number.
    internal static Matrix3 InPlane(double xx, double xy, double yx, double yy) =>
        new(new(xx, xy), new(yx, yy), new(0, 0, xx));
}
