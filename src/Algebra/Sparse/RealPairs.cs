using System.Numerics;
using KiteVerify.Algebra.Krylov;
using static KiteVerify.Algebra.Dense.Scalars;

namespace KiteVerify.Algebra.Sparse;

/// <summary>
/// Runs complex problems on a backend that has only real arithmetic. The complex unknown k becomes the pair of real
/// unknowns (2k, 2k + 1), and a matrix entry a + ib becomes the block [a, −b; b, a]. A Hermitian matrix then turns
/// symmetric, with every eigenvalue twice. Every MPI rank must make the same calls.
/// </summary>
internal static class RealPairs
{
    /// <summary>
    /// Returns the backend's own solver for Hermitian matrices or, if it has none, its real solver working on pairs.
    /// </summary>
    public static ISparseSolver<Complex> AnalyzeComplex(this Backend backend, CliquePattern pattern) =>
        backend.AnalyzeHermitian(pattern) ?? Analyze(pattern, backend.Analyze);

    /// <summary>
    /// Returns a complex solver that works on pairs, with the real solver that <paramref name="analyze"/> makes.
    /// </summary>
    public static ISparseSolver<Complex> Analyze(
        CliquePattern pattern, Func<CliquePattern, ISparseSolver<double>> analyze) =>
        new Solver(pattern.CliqueSize, analyze(new(
            Doubled(pattern.Range),
            2 * pattern.CliqueSize,
            [.. pattern.Unknowns.SelectMany<int, int>(k => k < 0 ? [-1, -1] : [2 * k, 2 * k + 1])])));

    /// <summary>Returns the backend's solver for the scalar type, double or <see cref="Complex"/>.</summary>
    public static ISparseSolver<T> Analyze<T>(this Backend backend, CliquePattern pattern) =>
        IsComplex<T>() ? (ISparseSolver<T>)backend.AnalyzeComplex(pattern) : (ISparseSolver<T>)backend.Analyze(pattern);

    /// <summary>
    /// Returns the operator A + iB on vectors of <see cref="Complex"/>, or A on vectors of double, for which B must be
    /// null.
    /// </summary>
    public static IOperator<T> CreateMatrix<T>(this Backend backend, SparseRows a, SparseRows? b = null) =>
        IsComplex<T>() ? (IOperator<T>)backend.CreateComplexMatrix(a, b)
        : b is null ? (IOperator<T>)backend.CreateMatrix(a)
        : throw new InvalidOperationException("A matrix with Bloch phases needs complex vectors.");

    /// <summary>
    /// Returns the backend's own Krylov method, or null if it has none. If that method is real and the problem complex,
    /// it works on pairs.
    /// </summary>
    public static IEigenIteration<T>? IterationFor<T>(this Backend backend)
    {
        if (backend.CreateIteration<T>() is { } own)
        {
            return own;
        }

        if (IsComplex<T>() && backend.CreateIteration<double>() is { } real)
        {
            return new Iteration(real) as IEigenIteration<T>;
        }

        return null;
    }

    /// <summary>Returns the operator A + iB, stored as a real matrix on pairs.</summary>
    public static IOperator<Complex> CreateComplexMatrix(this Backend backend, SparseRows a, SparseRows? b = null)
    {
        var pairs = new SparseRowsBuilder(Doubled(a.Rows), Doubled(a.Columns));
        for (int row = 0; row < 2 * a.Rows.Count; row++)
        {
            Add(a, row / 2, row % 2, 1);
            Add(b, row / 2, 1 - row % 2, row % 2 == 0 ? -1 : 1);
            pairs.EndRow();
        }

        return new Matrix(a.Rows, a.Columns, backend.CreateMatrix(pairs.Build()));

        void Add(SparseRows? matrix, int row, int part, int sign)
        {
            for (int entry = matrix?.RowStarts[row] ?? 0; entry < matrix?.RowStarts[row + 1]; entry++)
            {
                pairs.Add(2 * matrix.ColumnIndices[entry] + part, sign * matrix.Values[entry]);
            }
        }
    }

    private static IndexRange Doubled(IndexRange range) =>
        new(2 * range.First, 2 * range.Count, checked(2 * range.Total));

    /// <summary>Presents a real operator on pairs as a complex one.</summary>
    private sealed record Matrix(IndexRange Rows, IndexRange Columns, IOperator Real) : IOperator<Complex>
    {
        public void Apply(ReadOnlySpan<Complex> x, Span<Complex> y) => Real.Apply(Parts(x), Parts(y));

        public void ApplyTransposed(ReadOnlySpan<Complex> x, Span<Complex> y) =>
            Real.ApplyTransposed(Parts(x), Parts(y));

        public void Dispose() => Real.Dispose();
    }

    /// <summary>Presents a complex operator as a real one on pairs. It does not own that operator.</summary>
    private sealed class Paired(IOperator<Complex> complex) : IOperator
    {
        public IndexRange Rows => Doubled(complex.Rows);

        public IndexRange Columns => Doubled(complex.Columns);

        public void Apply(ReadOnlySpan<double> x, Span<double> y) =>
            complex.Apply(FromParts<Complex>(x), FromParts<Complex>(y));

        public void ApplyTransposed(ReadOnlySpan<double> x, Span<double> y) =>
            complex.ApplyTransposed(FromParts<Complex>(x), FromParts<Complex>(y));

        public void Dispose()
        {
        }
    }

    /// <summary>
    /// Factors complex matrices by expanding each of their dense blocks (cliques) to a real one of twice the size.
    /// </summary>
    private sealed class Solver(int size, ISparseSolver<double> real) : ISparseSolver<Complex>
    {
        /// <summary>
        /// Halves the real matrix's count. An odd count has split a pair, so the matrix is singular to rounding and the
        /// result is null.
        /// </summary>
        public int? CountNegative(IEnumerable<Complex[]> cliques) =>
            real.CountNegative(cliques.Select(Expand)) is int count && count % 2 == 0 ? count / 2 : null;

        public ISparseFactor<Complex>? Factor(IEnumerable<Complex[]> cliques, bool definite) =>
            real.Factor(cliques.Select(Expand), definite) is { } factor ? new Factors(factor) : null;

        private double[] Expand(Complex[] clique)
        {
            double[] pairs = new double[4 * clique.Length];
            for (int entry = 0; entry < clique.Length; entry++)
            {
                int upper = 4 * size * (entry / size) + 2 * (entry % size), lower = upper + 2 * size;
                (pairs[upper], pairs[upper + 1]) = (clique[entry].Real, -clique[entry].Imaginary);
                (pairs[lower], pairs[lower + 1]) = (clique[entry].Imaginary, clique[entry].Real);
            }

            return pairs;
        }
    }

    private sealed record Factors(ISparseFactor<double> Real) : ISparseFactor<Complex>
    {
        public void Solve(Span<Complex> values) => Real.Solve(Parts(values));

        public void Dispose() => Real.Dispose();
    }

    /// <summary>
    /// Runs a real Krylov method on a complex problem. On pairs, x and ix are two independent eigenvectors. So both are
    /// locked for each known x, and only one of them is proposed for each new one.
    /// </summary>
    private sealed class Iteration(IEigenIteration<double> real) : IEigenIteration<Complex>
    {
        public double Tolerance => real.Tolerance;

        public List<Complex[]> Run(
            ShiftedProblem<Complex> problem, IReadOnlyList<Complex[]> locked, int count, int seed)
        {
            if (problem.Factor is not Factors factor)
            {
                return new Lanczos<Complex>().Run(problem, locked, count, seed);
            }

            var paired = new ShiftedProblem<double>(
                new Paired(problem.Mass), problem.Communicator, 2 * problem.Dimension, problem.Unit, problem.Shift,
                OnPairs(problem.ApplyStiffness), OnPairs(problem.Solve), factor.Real);
            double[][] both =
            [
                .. from vector in locked
                   from unit in (Complex[])[1, Complex.ImaginaryOne]
                   select Parts(Array.ConvertAll(vector, entry => unit * entry).AsSpan()).ToArray(),
            ];
            var product = new MassProduct<Complex>(problem.Mass, problem.Communicator);
            List<Complex[]> proposed = [];
            foreach (double[] candidate in real.Run(paired, both, count, seed))
            {
                Complex[] vector = FromParts<Complex>(candidate.AsSpan()).ToArray();
                if (product.Orthonormalize(vector, proposed) > 0.1)
                {
                    proposed.Add(vector);
                }
            }

            return proposed;
        }

        private static Action<ReadOnlySpan<double>, Span<double>> OnPairs(
            Action<ReadOnlySpan<Complex>, Span<Complex>> map) =>
            (x, y) => map(FromParts<Complex>(x), FromParts<Complex>(y));
    }
}
