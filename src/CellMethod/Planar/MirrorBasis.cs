using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Bases;
using MathNet.Numerics.LinearAlgebra;

namespace KiteVerify.CellMethod.Planar;

/// <summary>
/// An orthonormal basis of the polynomials of degree p on a corner (the part of a cell at one vertex), chosen so that
/// continuity between corners can be imposed one mode at a time. That is what makes the exact inverse mass of the
/// planar elements cheap. The functions are called members.
/// </summary>
/// <remarks>
/// A corner is symmetric about its diagonal, and this mirror exchanges its sides 0 and 1, the two half-edges at the
/// vertex. The members that are even under the mirror come first, then the odd ones. For a polynomial with the
/// coefficients e, the trace on side 0 is fixed by the p + 1 numbers a_k·e, its modes, where a_k = α_k even_k + β_k
/// odd_k. The trace on side 1 is fixed in the same way by b_k = α_k even_k − β_k odd_k. So a_k·b_l = σ_k δ_kl, with
/// σ_k = α_k² − β_k². The last mode is the value at the vertex: it has σ = 1 and no odd part.
/// </remarks>
internal sealed class MirrorBasis
{
    private readonly RecurrenceBasis recurrence;

    // Each row holds one member's coefficients in the recurrence basis.
    private readonly DenseMatrix rotation;

    public MirrorBasis(CellShape shape, int order)
    {
        Shape = shape;
        Order = order;
        recurrence = new(shape, order);
        double[][] modes = FindModes();
        List<double[]> even = [.. modes.Select(mode => Part(mode, odd: false))];
        List<double[]> odd = [.. modes[..order].Select(mode => Part(mode, odd: true))];
        Alpha = new double[Modes];
        Beta = new double[Modes];
        Sigma = new double[Modes];
        Alpha[order] = 1;
        Sigma[order] = 1;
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

    /// <summary>The number of members, (p + 1)(p + 2) / 2.</summary>
    public int Size => recurrence.Size;

    public int Modes => Order + 1;

    /// <summary>
    /// The number of even members. The member even_k has the index k, and odd_k the index EvenCount + k.
    /// </summary>
    public int EvenCount { get; }

    public double[] Alpha { get; }

    public double[] Beta { get; }

    public double[] Sigma { get; }

    /// <summary>The indices of the members that vanish on both sides.</summary>
    public IEnumerable<int> Bubbles =>
        Enumerable.Range(Modes, Size - Modes).Where(i => i < EvenCount || i >= EvenCount + Order);

    /// <summary>Returns the coefficients of even × even_k + odd × odd_k, where k is the mode.</summary>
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

    /// <summary>Returns the coefficients of a_k for side 0, or of b_k for side 1.</summary>
    public double[] Trace(int side, int mode) => Combine(mode, Alpha[mode], side == 0 ? Beta[mode] : -Beta[mode]);

    public void Evaluate(Point xi, Span<double> values)
    {
        Span<double> members = stackalloc double[Size];
        recurrence.Evaluate(xi, members);
        rotation.Apply(members, values);
    }

    /// <summary>
    /// Returns √weight × value, or × derivative, with a row for each quadrature point and a column for each member. For
    /// two such matrices A and B, AᵀB holds the integrals of the products.
    /// </summary>
    public DenseMatrix Sample(Quadrature rule, Point? derivativeAlong = null) =>
        SampleRecurrence(rule, derivativeAlong) * rotation.Transposed();

    /// <summary>
    /// Returns the doubles near α and β that best keep α² + β² = 1 and α² − β² = σ. The mass inverse assumes both
    /// identities, and their rounding error is gained or lost as energy at every step, always with the same sign.
    /// </summary>
    private static (double Alpha, double Beta, double Sigma) OnUnitCircle(double alpha, double beta)
    {
        const double Ulp = 1.0 / (1L << 53);
        double larger = Math.Max(alpha, beta) / double.Hypot(alpha, beta);
        var (x, y, sigma) = Enumerable.Range(-4, 9).Select(ulps => Through(larger + ulps * Ulp)).MinBy(Defect);
        return alpha >= beta ? (x, y, sigma) : (y, x, -sigma);

        static (double, double, double) Through(double x) =>
            (x, Math.Sqrt(Math.FusedMultiplyAdd(-x, x, 1)), Math.FusedMultiplyAdd(2 * x, x, -1));

        // This is the error in 2y² = 1 − σ and 2x² = 1 + σ, summed in an order that adds little rounding of its own.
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

    /// <summary>
    /// Returns the a_k in the recurrence basis. If the orthonormal rows of T span the traces on side 0, those of
    /// T·mirror span the traces on side 1, and the a_k are Tᵀ times the eigenvectors of T·mirror·Tᵀ.
    /// </summary>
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
            modes[k] = new double[Size];
            trace.ApplyTransposed(vectors.Column(k).ToArray(), modes[k]);

            // An eigenvector's sign is arbitrary, so the first coefficient that is clearly not zero is made positive.
            VectorMath.Scale(modes[k], Math.Sign(modes[k].First(value => Math.Abs(value) > 0.0137)));
        }

        return modes;
    }

    /// <summary>Returns the odd or the even part of a polynomial in the recurrence basis.</summary>
    private double[] Part(double[] coefficients, bool odd) =>
        [.. coefficients.Select((value, i) => recurrence.IsOdd(i) == odd ? value : 0)];

    /// <summary>
    /// Normalizes orthogonal functions of one parity, and extends their list to an orthonormal basis of all polynomials
    /// of that parity.
    /// </summary>
    private void Complete(List<double[]> functions, bool odd)
    {
        foreach (double[] function in functions)
        {
            Orthonormal.Normalize(function);
        }

        DenseMatrix identity = DenseMatrix.Identity(Size);
        IEnumerable<double[]> otherParity =
            Enumerable.Range(0, Size).Where(i => recurrence.IsOdd(i) != odd).Select(i => identity.Row(i).ToArray());
        functions.AddRange(Orthonormal.Complement(Size, [.. otherParity, .. functions]));
    }
}
