using System.Numerics;
using KiteVerify.Algebra.Krylov;
using static KiteVerify.Algebra.Dense.Scalars;

namespace KiteVerify.Algebra.Sparse;

/// <summary>
/// Complex matrices on a backend's real arithmetic. Unknown k becomes the pair (2k, 2k + 1), and an entry a + ib
/// becomes [a, −b; b, a]. A Hermitian matrix turns symmetric, with every eigenvalue twice.
/// </summary>
internal static class RealPairs
{
    /// <summary>The backend's own Hermitian solver, or else its real one on pairs. Collective.</summary>
    public static ISparseSolver<Complex> AnalyzeComplex(this Backend backend, CliquePattern pattern) =>
        backend.AnalyzeHermitian(pattern) ?? Analyze(pattern, backend.Analyze);

    /// <summary>A real solver on pairs. Collective.</summary>
    public static ISparseSolver<Complex> Analyze(
        CliquePattern pattern, Func<CliquePattern, ISparseSolver<double>> analyze) =>
        new Solver(pattern.CliqueSize, analyze(new(
            Doubled(pattern.Range),
            2 * pattern.CliqueSize,
            [.. pattern.Unknowns.SelectMany<int, int>(k => k < 0 ? [-1, -1] : [2 * k, 2 * k + 1])])));

    /// <summary>The solver for double or <see cref="Complex"/>. Collective.</summary>
    public static ISparseSolver<T> Analyze<T>(this Backend backend, CliquePattern pattern) =>
        IsComplex<T>() ? (ISparseSolver<T>)backend.AnalyzeComplex(pattern) : (ISparseSolver<T>)backend.Analyze(pattern);

    /// <summary>A + iB on vectors of double, where there is no B, or of <see cref="Complex"/>. Collective.</summary>
    public static IOperator<T> CreateMatrix<T>(this Backend backend, SparseRows a, SparseRows? b = null) =>
        IsComplex<T>() ? (IOperator<T>)backend.CreateComplexMatrix(a, b)
        : b is null ? (IOperator<T>)backend.CreateMatrix(a)
        : throw new InvalidOperationException("A matrix with Bloch phases needs complex vectors.");

    /// <summary>
    /// The backend's own Krylov method, on pairs if it is real and the problem complex. Null if it has none.
    /// </summary>
    public static IEigenIteration<T>? IterationFor<T>(this Backend backend) => backend.CreateIteration<T>()
        ?? (IsComplex<T>() && backend.CreateIteration<double>() is { } real
            ? new Iteration(real) as IEigenIteration<T> : null);

    /// <summary>The matrix A + iB. Collective.</summary>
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

    private sealed record Matrix(IndexRange Rows, IndexRange Columns, IOperator Real) : IOperator<Complex>
    {
        public void Apply(ReadOnlySpan<Complex> x, Span<Complex> y) => Real.Apply(Parts(x), Parts(y));

        public void ApplyTransposed(ReadOnlySpan<Complex> x, Span<Complex> y) =>
            Real.ApplyTransposed(Parts(x), Parts(y));

        public void Dispose() => Real.Dispose();
    }

    /// <summary>The reverse of <see cref="Matrix"/>. It does not own the operator.</summary>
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

    private sealed class Solver(int size, ISparseSolver<double> real) : ISparseSolver<Complex>
    {
        /// <summary>An odd count has split a pair, so the matrix is singular to rounding.</summary>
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

    /// <summary>On pairs x and ix are two eigenvectors: both are locked, and only one is proposed.</summary>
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
                proposed.AddRange(product.Orthonormalize(vector, proposed) > 0.1 ? [vector] : []);
            }

            return proposed;
        }

        private static Action<ReadOnlySpan<double>,
            Span<double>> OnPairs(Action<ReadOnlySpan<Complex>, Span<Complex>> map) =>
            (x, y) => map(FromParts<Complex>(x), FromParts<Complex>(y));
    }
}
