namespace KiteVerify.Abstractions.Meshes;

/// <summary>
/// The lattice of a periodic problem: one or two translations a₁ and a₂ of the plane, in mesh units, under which the
/// problem repeats.
/// </summary>
internal sealed class Lattice
{
    private readonly Matrix3 toFractions;

    public Lattice(params Point[] vectors)
    {
        Vectors = vectors;
        Point first = vectors[0], second = vectors.Length > 1 ? vectors[1] : new(-first.Y, first.X);
        toFractions = Matrix3.FromColumns(first, second).Inverse();
    }

    public IReadOnlyList<Point> Vectors { get; }

    /// <summary>The length of the longest vector.</summary>
    public double Size => Vectors.Max(vector => vector.Length);

    /// <summary>Returns the translation m a₁ + n a₂.</summary>
    public Point Translation(LatticeStep step) =>
        step.M * Vectors[0] + (Vectors.Count > 1 ? step.N * Vectors[1] : default);

    /// <summary>
    /// Returns a vector's coordinates along the lattice vectors. With only one lattice vector, the second coordinate is
    /// 0.
    /// </summary>
    public Point Fractions(Point vector) => PeriodicPart(toFractions * vector);

    /// <summary>
    /// Returns the Cartesian wave vector k of a Bloch vector given in the reciprocal basis: k·aᵢ = 2π blochᵢ.
    /// </summary>
    public Point WaveVector(Point bloch) => Math.Tau * (toFractions.Transposed() * PeriodicPart(bloch));

    /// <summary>The inverse of <see cref="WaveVector"/>.</summary>
    public Point Bloch(Point waveVector) => 1 / Math.Tau * new Point(
        waveVector.Dot(Vectors[0]), Vectors.Count > 1 ? waveVector.Dot(Vectors[1]) : 0);

    /// <summary>
    /// Returns the same lattice spanned by its two shortest vectors, at an angle of 90° or less (Lagrange's reduction).
    /// </summary>
    public Lattice Reduced()
    {
        if (Vectors is not [var a, var b])
        {
            return this;
        }

        while (true)
        {
            if (b.Length < (1 - 1e-9) * a.Length)
            {
                (a, b) = (b, a);
            }

            double share = a.Dot(b) / a.Dot(a);
            if (Math.Abs(share) <= 0.5 + 1e-9)
            {
                return new(a, share < -1e-9 ? -1 * b : b);
            }

            b -= Math.Round(share) * a;
        }
    }

    private Point PeriodicPart(Point pair) => Vectors.Count > 1 ? pair : new(pair.X, 0);
}

/// <summary>The translation m a₁ + n a₂ by whole multiples of the lattice vectors.</summary>
internal readonly record struct LatticeStep(int M, int N)
{
    public static LatticeStep operator -(LatticeStep step) => new(-step.M, -step.N);

    public static LatticeStep operator +(LatticeStep a, LatticeStep b) => new(a.M + b.M, a.N + b.N);

    /// <summary>
    /// Returns the Bloch phase exp(ik·R) of this translation R, for a Bloch vector in the reciprocal basis. It is exact
    /// at multiples of 90°.
    /// </summary>
    public System.Numerics.Complex Phase(Point bloch)
    {
        var (sin, cos) = double.SinCosPi(2 * (M * bloch.X + N * bloch.Y));
        return new(cos, sin);
    }
}
