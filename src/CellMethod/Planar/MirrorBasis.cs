using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Bases;
using MathNet.Numerics.LinearAlgebra;

namespace KiteVerify.CellMethod.Planar;

/// <summary>
/// An orthonormal basis of a corner in which traces are diagonal. Even functions come first, then odd ones.
/// The trace on side 0 is fixed by the p + 1 numbers a_k·e, where a_k = α_k even_k + β_k odd_k, and
/// that on side 1 in the same way by b_k = α_k even_k − β_k odd_k. So a_k·b_l = σ_k δ_kl. The last mode
/// is the value at the vertex: σ = 1, and it has no odd part.
/// </summary>
internal sealed class MirrorBasis
{
    private readonly RecurrenceBasis recurrence;
    private readonly DenseMatrix rotation;

    public MirrorBasis(CellShape shape, int order)
    {
        Shape = shape;
        Order = order;
        recurrence = new(shape, order);
        double[][] modes = FindModes();
        List<double[]> even = [.. modes.Select(mode => Part(mode, odd: false))];
        List<double[]> odd = [.. modes[..order].Select(mode => Part(mode, odd: true))];
        (Alpha, Beta, Sigma) = (new double[Modes], new double[Modes], new double[Modes]);
        (Alpha[order], Sigma[order]) = (1, 1);
        for (int k = 0; k < order; k++)
        {
            (Alpha[k], Beta[k], Sigma[k]) = OnUnitCircle(VectorMath.Norm(even[k]), VectorMath.Norm(odd[k]));
        }

        Complete(even, odd: false);
        Complete(odd, odd: true);
        EvenCount = even.Count;
        rotation = DenseMatrix.FromRows(Size, [.. even, .. odd]);
    }

    public CellShape Shape { get; }

    public int Order { get; }

    /// <summary>m = (p + 1)(p + 2) / 2.</summary>
    public int Size => recurrence.Size;

    public int Modes => Order + 1;

    /// <summary>even_k has the index k, and odd_k the index EvenCount + k.</summary>
    public int EvenCount { get; }

    public double[] Alpha { get; }

    public double[] Beta { get; }

    public double[] Sigma { get; }

    /// <summary>The functions that vanish on both sides.</summary>
    public IEnumerable<int> Bubbles =>
        Enumerable.Range(Modes, Size - Modes).Where(i => i < EvenCount || i >= EvenCount + Order);

    /// <summary>The coefficients of even × even_k + odd × odd_k.</summary>
    public double[] Combine(int mode, double even, double odd)
    {
        double[] coefficients = new double[Size];
        coefficients[mode] = even;
        if (mode < Order)
        {
            coefficients[EvenCount + mode] = odd;
        }

        return coefficients;
    }

    /// <summary>a_k for side 0, b_k for side 1.</summary>
    public double[] Trace(int side, int mode) => Combine(mode, Alpha[mode], side == 0 ? Beta[mode] : -Beta[mode]);

    public void Evaluate(Point xi, Span<double> values)
    {
        Span<double> members = stackalloc double[Size];
        recurrence.Evaluate(xi, members);
        rotation.Apply(members, values);
    }

    /// <summary>√weight × value, by point and function, so that AᵀB is the matrix of integrals of products.</summary>
    public DenseMatrix Sample(Quadrature rule, Point? derivativeAlong = null) =>
        SampleRecurrence(rule, derivativeAlong) * rotation.Transposed();

    /// <summary>
    /// The nearby doubles that best keep α² + β² = 1 and α² − β² = σ. The mass inverse assumes both,
    /// and what they lack is gained or lost as energy at every step, always with the same sign.
    /// </summary>
    private static (double Alpha, double Beta, double Sigma) OnUnitCircle(double alpha, double beta)
    {
        const double Ulp = 1.0 / (1L << 53);
        double larger = Math.Max(alpha, beta) / double.Hypot(alpha, beta);
        var (x, y, sigma) = Enumerable.Range(-4, 9).Select(ulps => Through(larger + ulps * Ulp)).MinBy(Defect);
        return alpha >= beta ? (x, y, sigma) : (y, x, -sigma);

        static (double, double, double) Through(double x) =>
            (x, Math.Sqrt(Math.FusedMultiplyAdd(-x, x, 1)), Math.FusedMultiplyAdd(2 * x, x, -1));

        // 2y² = 1 − σ and 2x² = 1 + σ, in an order that leaves little rounding of its own.
        static double Defect((double X, double Y, double Sigma) at) =>
            Math.Abs(Math.FusedMultiplyAdd(2 * at.Y, at.Y, at.Sigma - 1))
            + Math.Abs(2 * at.X * at.X - 1 - at.Sigma + Math.FusedMultiplyAdd(2 * at.X, at.X, -2 * at.X * at.X));
    }

    private DenseMatrix SampleRecurrence(Quadrature rule, Point? derivativeAlong)
    {
        var samples = new DenseMatrix(rule.Count, Size);
        for (int q = 0; q < rule.Count; q++)
        {
            recurrence.Evaluate(rule.Points[q], samples.Row(q));
            if (derivativeAlong is { } direction)
            {
                recurrence.Differentiate(rule.Points[q], direction, samples.Row(q).ToArray(), samples.Row(q));
            }

            VectorMath.Scale(samples.Row(q), Math.Sqrt(rule.Weights[q]));
        }

        return samples;
    }

    // With orthonormal rows T for side 0, side 1 has T·mirror, and the a_k are Tᵀ times the
    // eigenvectors of T·mirror·Tᵀ.
    private double[][] FindModes()
    {
        DenseMatrix samples = SampleRecurrence(Quadrature.OnSide(0, Modes), null);
        DenseMatrix trace = DenseMatrix.FromRows(
            Size, Orthonormal.Span(Enumerable.Range(0, Modes).Select(q => samples.Row(q).ToArray())));
        DenseMatrix overlap =
            trace * DenseMatrix.Create(Size, Modes, (i, k) => recurrence.IsOdd(i) ? -trace[k, i] : trace[k, i]);
        Matrix<double> vectors =
            CreateMatrix.Dense(Modes, Modes, overlap.Values).Evd(Symmetricity.Symmetric).EigenVectors;
        double[][] modes = new double[Modes][];
        for (int k = 0; k < Modes; k++)
        {
            trace.ApplyTransposed(vectors.Column(k).ToArray(), modes[k] = new double[Size]);
            VectorMath.Scale(modes[k], Math.Sign(modes[k].First(value => Math.Abs(value) > 0.0137)));
        }

        return modes;
    }

    private double[] Part(double[] coefficients, bool odd) =>
        [.. coefficients.Select((value, i) => recurrence.IsOdd(i) == odd ? value : 0)];

    private void Complete(List<double[]> functions, bool odd)
    {
        functions.ForEach(function => Orthonormal.Normalize(function));
        DenseMatrix identity = DenseMatrix.Identity(Size);
        IEnumerable<double[]> otherParity =
            Enumerable.Range(0, Size).Where(i => recurrence.IsOdd(i) != odd).Select(i => identity.Row(i).ToArray());
        functions.AddRange(Orthonormal.Complement(Size, [.. otherParity, .. functions]));
    }
}
