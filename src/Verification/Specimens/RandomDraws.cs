namespace KiteVerify.Verification.Specimens;

/// <summary>Draws the random numbers, vectors and material tensors from which random test problems are built.</summary>
internal static class RandomDraws
{
    /// <summary>Returns a uniformly distributed number between −1 and 1.</summary>
    public static double NextSigned(this Random random) => 2 * random.NextDouble() - 1;

    public static Point NextPoint(this Random random, int dimension = 2) =>
        new(random.NextSigned(), random.NextSigned(), dimension == 3 ? random.NextSigned() : 0);

    public static double[] NextVector(this Random random, long length) =>
        [.. Enumerable.Range(0, (int)length).Select(_ => random.NextSigned())];

    /// <summary>Returns a number between 1/4 and 4 whose logarithm is uniformly distributed.</summary>
    public static double NextFactor(this Random random) => Math.Pow(4, random.NextSigned());

    public static Matrix3 NextRotation(this Random random, int dimension = 2)
    {
        var (sin, cos) = double.SinCosPi(random.NextSigned());
        if (dimension == 2)
        {
            return new(cos, -sin, sin, cos);
        }

        // Rodrigues' formula.
        Point axis = random.NextPoint(3);
        Matrix3 cross = Matrix3.Crossing(1 / axis.Length * axis);
        return Matrix3.Identity + sin * cross + (1 - cos) * (cross * cross);
    }

    /// <summary>
    /// Returns a symmetric positive definite tensor with random axes and eigenvalues between 1/4 and 4.
    /// </summary>
    public static Matrix3 NextTensor(this Random random, int dimension = 2) => new Matrix3(
            Point.Along(0, random.NextFactor()),
            Point.Along(1, random.NextFactor()),
            Point.Along(2, dimension == 3 ? random.NextFactor() : 1))
        .Rotated(random.NextRotation(dimension));

    /// <summary>Returns R T Rᵀ for the tensor T and the rotation R, made symmetric to the last bit.</summary>
    public static Matrix3 Rotated(this Matrix3 tensor, Matrix3 rotation)
    {
        var (x, y, z) = rotation * tensor * rotation.Transposed();
        return new(x, new(x.Y, y.Y, y.Z), new(x.Z, y.Z, z.Z));
    }
}
