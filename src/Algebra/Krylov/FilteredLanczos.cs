using KiteVerify.Algebra.Dense;

namespace KiteVerify.Algebra.Krylov;

/// <summary>
/// The Lanczos method with full reorthogonalization, for the largest eigenvalues of a polynomially filtered operator.
/// The eigenvalue search on tetrahedra uses it. Each product with the operator is costly, so the method never restarts,
/// and asks after every step whether its Ritz values are enough.
/// </summary>
internal sealed class FilteredLanczos : IFilteredIteration
{
    public List<double[]> Run(FilteredProblem problem, double[] start)
    {
        MassProduct<double> product = PlainProduct.Of(problem.Range, problem.Communicator, problem.Threads);
        List<double[]> basis = [start];
        List<double> diagonal = [], offDiagonal = [];
        for (double largest = 0; ;)
        {
            double[] next = new double[start.Length];
            problem.Apply(basis[^1], next);
            double alpha = product.Dot(basis[^1], next);
            VectorMath.AddScaled(next, -alpha, basis[^1]);
            if (basis.Count > 1)
            {
                VectorMath.AddScaled(next, -offDiagonal[^1], basis[^2]);
            }

            double beta = product.Orthonormalize(next, basis);
            if (!double.IsFinite(alpha))
            {
                throw new ComputationException("The eigensolver met a number that is not finite.");
            }

            diagonal.Add(alpha);
            offDiagonal.Add(beta);
            largest = Math.Max(largest, Math.Abs(alpha));
            bool invariant = beta <= 1e-15 * largest || basis.Count == problem.Range.Total;

            // A long run is judged less often, as that costs the square of its length.
            if (invariant || basis.Count % (1 + basis.Count / 100) == 0)
            {
                var ritz = Pairs(diagonal, offDiagonal, entries: 1).Select(pair =>
                    new RitzValue(pair.Value, invariant ? 0 : beta * Math.Abs(pair.Vector[0])));
                if (problem.Enough([.. ritz], invariant) is { } count)
                {
                    var pairs = Pairs(diagonal, offDiagonal, basis.Count).Take(count);
                    return VectorBlocks.Combinations(basis, [.. pairs.Select(pair => pair.Vector)]);
                }
            }

            basis.Add(next);
        }
    }

    /// <summary>
    /// Returns the eigenvalues of the tridiagonal Lanczos matrix, descending, each with the last
    /// <paramref name="entries"/> entries of its eigenvector.
    /// </summary>
    private static IEnumerable<(double Value, double[] Vector)> Pairs(
        List<double> diagonal, List<double> offDiagonal, int entries)
    {
        var (values, vectors) = Tridiagonal.Solve(diagonal, offDiagonal, entries);
        return Enumerable.Range(0, values.Length).OrderByDescending(i => values[i])
            .Select(i => (values[i], vectors.Row(i).ToArray()));
    }
}
