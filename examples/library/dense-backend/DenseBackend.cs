using KiteVerify;
using KiteVerify.Abstractions.Backends;
using KiteVerify.Abstractions.Operators;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Complex = System.Numerics.Complex;

namespace DenseExample;

/// <summary>A backend on Math.NET's dense solvers, which it keeps small by nested dissection.</summary>
public sealed class DenseBackend : Backend
{
    public override string Name => "dense";

    public override IOperator CreateMatrix(SparseRows rows) => new Product(rows);

    public override ISparseSolver<double> Analyze(CliquePattern pattern) => new Solver<double>(pattern);

    public override ISparseSolver<Complex> AnalyzeGeneral(CliquePattern pattern) => new Solver<Complex>(pattern);

    private sealed class Product(SparseRows rows) : IOperator
    {
        private readonly Matrix<double> matrix = Matrix<double>.Build.SparseFromCompressedSparseRowFormat(
            rows.Rows.Total, rows.Columns.Total, rows.Values.Length, rows.RowStarts, rows.ColumnIndices, rows.Values);

        public IndexRange Rows => rows.Rows;

        public IndexRange Columns => rows.Columns;

        public void Apply(ReadOnlySpan<double> x, Span<double> y) =>
            matrix.Multiply(CreateVector.Dense(x.ToArray())).ToArray().CopyTo(y);

        public void ApplyTransposed(ReadOnlySpan<double> x, Span<double> y) =>
            matrix.TransposeThisAndMultiply(CreateVector.Dense(x.ToArray())).ToArray().CopyTo(y);

        public void Dispose() { }
    }

    private sealed class Solver<T>(CliquePattern pattern) : ISparseSolver<T>
        where T : struct, System.Numerics.INumberBase<T>
    {
        public int? CountNegative(IEnumerable<T[]> cliques) => new Factors<T>(pattern, cliques).Negative;

        public ISparseFactor<T> Factor(IEnumerable<T[]> cliques, bool definite) => new Factors<T>(pattern, cliques);
    }

    /// <summary>Block elimination: each half of the cliques leaves a Schur complement D − C A⁻¹ B.</summary>
    private sealed class Factors<T> : ISparseFactor<T>
        where T : struct, System.Numerics.INumberBase<T>
    {
        private readonly List<(int[] Inner, int[] Outer, Matrix<T> A, LU<T> Lu, Matrix<T> C, Matrix<T> W)> steps = [];
        private readonly (int[] Unknowns, Matrix<T> Matrix)[] cliques;
        private readonly ILookup<int, int> holders;

        public Factors(CliquePattern pattern, IEnumerable<T[]> values)
        {
            int n = pattern.CliqueSize;
            cliques =
                [.. values.Select((rows, i) => (pattern[i].ToArray(), Matrix<T>.Build.DenseOfRowMajor(n, n, rows)))];
            holders = pattern.Unknowns.Index().Where(row => row.Item >= 0)
                .ToLookup(row => row.Item, row => row.Index / n);
            Eliminate([.. Enumerable.Range(0, pattern.Count)]);
        }

        // Haynsworth: the inertia is the sum of those of the pivot blocks.
        public int Negative =>
            steps.Sum(step => step.A.Evd(Symmetricity.Symmetric).EigenValues.Count(value => value.Real < 0));

        public void Solve(Span<T> values)
        {
            T[] x = values.ToArray();
            Vector<T> Part(int[] unknowns) => CreateVector.Dense(Array.ConvertAll(unknowns, i => x[i]));
            void Set(int[] unknowns, Vector<T> part) => part.MapIndexedInplace((i, value) => x[unknowns[i]] = value);
            foreach (var (inner, outer, _, lu, c, _) in steps)
            {
                Set(inner, lu.Solve(Part(inner)));
                Set(outer, Part(outer) - c * Part(inner));
            }

            foreach (var (inner, outer, _, _, _, w) in Enumerable.Reverse(steps))
            {
                Set(inner, Part(inner) - w * Part(outer));
            }

            x.CopyTo(values);
        }

        public void Dispose() { }

        private (int[] Unknowns, Matrix<T> Matrix) Eliminate(int[] subset)
        {
            // Seen from the clique that is farthest from some other, the halves have a short border.
            subset = Outward([.. Outward(subset).Reverse()]);
            var parts = subset.Length <= 4
                ? Array.ConvertAll(subset, clique => cliques[clique])
                : [Eliminate(subset[..(subset.Length / 2)]), Eliminate(subset[(subset.Length / 2)..])];
            HashSet<int> members = [.. subset];
            int[] all = [.. parts.SelectMany(part => part.Unknowns).Where(unknown => unknown >= 0).Distinct()];
            int[] inner = [.. all.Where(unknown => holders[unknown].All(members.Contains))];
            int[] outer = [.. all.Except(inner)];
            var place = inner.Concat(outer).Index().ToDictionary(entry => entry.Item, entry => entry.Index);
            Matrix<T> sum = Matrix<T>.Build.Dense(all.Length, all.Length);
            foreach (var (unknowns, matrix) in parts)
            {
                int[] at = Array.ConvertAll(unknowns, unknown => unknown < 0 ? -1 : place[unknown]);
                var kept = matrix.EnumerateIndexed().Where(entry => at[entry.Item1] >= 0 && at[entry.Item2] >= 0);
                foreach (var (i, j, value) in kept)
                {
                    sum[at[i], at[j]] += value;
                }
            }

            var (n, m) = (inner.Length, outer.Length);
            if (n == 0)
            {
                return (outer, sum);
            }

            Matrix<T> Block(int row, int rows, int column, int columns) =>
                m > 0 ? sum.SubMatrix(row, rows, column, columns) : Matrix<T>.Build.Dense(rows, columns);
            Matrix<T> a = sum.SubMatrix(0, n, 0, n), b = Block(0, n, n, m), c = Block(n, m, 0, n);
            LU<T> lu = a.LU();
            steps.Add((inner, outer, a, lu, c, m > 0 ? lu.Solve(b) : b));
            return (outer, m > 0 ? Block(n, m, n, m) - c * steps[^1].W : b);
        }

        /// <summary>The cliques by their distance from the first, and then those that it is not connected to.</summary>
        private int[] Outward(int[] subset)
        {
            HashSet<int> left = [.. subset[1..]];
            List<int> reached = [subset[0]];
            for (int i = 0; i < reached.Count; i++)
            {
                reached.AddRange([.. cliques[reached[i]].Unknowns.SelectMany(row => holders[row]).Where(left.Remove)]);
            }

            return [.. reached, .. left];
        }
    }
}
