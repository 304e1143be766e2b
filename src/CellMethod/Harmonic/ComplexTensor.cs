using System.Numerics;

namespace KiteVerify.CellMethod.Harmonic;

/// <summary>
/// A complex 3 × 3 matrix that consists of a 2 × 2 block for the plane and a factor along z. The frequency domain uses
/// it for Jacobians, materials and the weights of mass matrices.
/// </summary>
internal readonly record struct ComplexTensor(Complex XX, Complex XY, Complex YX, Complex YY, Complex ZZ)
{
    /// <summary>The determinant of the 2 × 2 block.</summary>
    public Complex Determinant => XX * YY - XY * YX;

    public bool IsIsotropic => XY == 0 && YX == 0 && XX == YY;

    public Complex this[int row, int column] =>
        (row, column) switch { (0, 0) => XX, (0, 1) => XY, (1, 0) => YX, (1, 1) => YY, (2, 2) => ZZ, _ => 0 };

    public static ComplexTensor Of(Matrix3 real, Matrix3 imaginary = default) => new(
        new(real.XX, imaginary.XX),
        new(real.XY, imaginary.XY),
        new(real.YX, imaginary.YX),
        new(real.YY, imaginary.YY),
        new(real.ZZ, imaginary.ZZ));

    public static ComplexTensor operator *(Complex factor, ComplexTensor a) =>
        new(factor * a.XX, factor * a.XY, factor * a.YX, factor * a.YY, factor * a.ZZ);

    public static ComplexTensor operator *(ComplexTensor a, ComplexTensor b) => new(
        a.XX * b.XX + a.XY * b.YX,
        a.XX * b.XY + a.XY * b.YY,
        a.YX * b.XX + a.YY * b.YX,
        a.YX * b.XY + a.YY * b.YY,
        a.ZZ * b.ZZ);

    /// <summary>Returns the real and the imaginary part of the product with a real vector.</summary>
    public (Point Real, Point Imaginary) Times(Point vector)
    {
        Complex x = XX * vector.X + XY * vector.Y, y = YX * vector.X + YY * vector.Y, z = ZZ * vector.Z;
        return (new(x.Real, y.Real, z.Real), new(x.Imaginary, y.Imaginary, z.Imaginary));
    }

    public ComplexTensor Inverse() => (1 / Determinant * new ComplexTensor(YY, -XY, -YX, XX, 0)) with { ZZ = 1 / ZZ };

    /// <summary>
    /// Returns the weight det A · A⁻¹ ε A⁻ᵀ of a mass matrix, where A is this Jacobian and ε the material. Nothing is
    /// conjugated.
    /// </summary>
    public ComplexTensor Weight(ComplexTensor material)
    {
        ComplexTensor inverse = Inverse();
        return Determinant * (inverse * material * (inverse with { XY = inverse.YX, YX = inverse.XY }));
    }
}
