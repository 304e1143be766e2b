using System.Runtime.CompilerServices;

namespace KiteVerify;

/// <summary>A 2 × 2 matrix, by rows: a Jacobian or a material tensor.</summary>
internal readonly record struct Matrix2(double XX, double XY, double YX, double YY)
{
    public static Matrix2 Identity => Isotropic(1);

    public double Determinant => XX * YY - XY * YX;

    public double this[int row, int column] => row == 0 ? (column == 0 ? XX : XY) : (column == 0 ? YX : YY);

    public static Matrix2 Isotropic(double value) => new(value, 0, 0, value);

    public static Matrix2 FromColumns(Point first, Point second) => new(first.X, second.X, first.Y, second.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Point operator *(Matrix2 a, Point v) => new(a.XX * v.X + a.XY * v.Y, a.YX * v.X + a.YY * v.Y);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Matrix2 operator *(Matrix2 a, Matrix2 b) =>
        new(a.XX * b.XX + a.XY * b.YX, a.XX * b.XY + a.XY * b.YY, a.YX * b.XX + a.YY * b.YX, a.YX * b.XY + a.YY * b.YY);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Matrix2 operator *(double factor, Matrix2 a) => new(factor * a.XX, factor * a.XY, factor * a.YX, factor * a.YY);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Matrix2 operator +(Matrix2 a, Matrix2 b) => new(a.XX + b.XX, a.XY + b.XY, a.YX + b.YX, a.YY + b.YY);

    public Matrix2 Transposed() => new(XX, YX, XY, YY);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Matrix2 Inverse() => 1 / Determinant * new Matrix2(YY, -XY, -YX, XX);
}
