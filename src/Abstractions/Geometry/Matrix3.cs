using System.Runtime.CompilerServices;

namespace KiteVerify.Abstractions.Geometry;

/// <summary>A 3 × 3 matrix with the rows X, Y and Z, used for Jacobians and material tensors.</summary>
internal readonly record struct Matrix3(Point X, Point Y, Point Z)
{
    /// <summary>Creates a map of the plane from its 2 × 2 entries. It leaves z as it is.</summary>
    public Matrix3(double xx, double xy, double yx, double yy)
        : this(new(xx, xy), new(yx, yy), new(0, 0, 1))
    {
    }

    public static Matrix3 Identity => Isotropic(1);

    public double XX => X.X;

    public double XY => X.Y;

    public double YX => Y.X;

    public double YY => Y.Y;

    public double ZZ => Z.Z;

    public double Determinant => Z.Dot(X.Cross(Y));

    public double this[int row, int column] => (row == 0 ? X : row == 1 ? Y : Z)[column];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point operator *(Matrix3 a, Point v) => new(a.X.Dot(v), a.Y.Dot(v), a.Z.Dot(v));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Matrix3 operator *(Matrix3 a, Matrix3 b)
    {
        Matrix3 columns = b.Transposed();
        return new(columns * a.X, columns * a.Y, columns * a.Z);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Matrix3 operator *(double factor, Matrix3 a) => new(factor * a.X, factor * a.Y, factor * a.Z);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Matrix3 operator +(Matrix3 a, Matrix3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    /// <summary>Returns a multiple of the identity.</summary>
    public static Matrix3 Isotropic(double value) => new(new(value, 0, 0), new(0, value, 0), new(0, 0, value));

    /// <summary>Returns the map of the plane with these two columns. It leaves z as it is.</summary>
    public static Matrix3 FromColumns(Point first, Point second) => new(first.X, second.X, first.Y, second.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Matrix3 FromColumns(Point first, Point second, Point third) =>
        new Matrix3(first, second, third).Transposed();

    /// <summary>Returns the matrix of the map v ↦ a × v.</summary>
    public static Matrix3 Crossing(Point a) => new(new(0, -a.Z, a.Y), new(a.Z, 0, -a.X), new(-a.Y, a.X, 0));

    /// <summary>Returns the outer product a bᵀ.</summary>
    public static Matrix3 Outer(Point a, Point b) => new(a.X * b, a.Y * b, a.Z * b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Matrix3 Transposed() => new(new(X.X, Y.X, Z.X), new(X.Y, Y.Y, Z.Y), new(X.Z, Y.Z, Z.Z));

    /// <summary>Returns the adjugate, which is the determinant times the inverse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Matrix3 Adjugate() => new Matrix3(Y.Cross(Z), Z.Cross(X), X.Cross(Y)).Transposed();

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Matrix3 Inverse() => 1 / Determinant * Adjugate();
}
