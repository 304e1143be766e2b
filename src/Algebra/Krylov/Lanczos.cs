using System.Numerics;
using static KiteVerify.Algebra.Dense.Scalars;

namespace KiteVerify.Algebra.Krylov;

/// <summary>
/// The shift-invert Lanczos method with full reorthogonalization, for the eigenpairs of A x = λ M x nearest a shift. It
/// is the default iteration of the eigenvalue search. It works on blocks of vectors where the problem solves for
/// several at once. A basis that grows too large restarts from its leading Ritz vectors (thick-restart Lanczos). If the
/// method stalls, it returns what has converged and the search moves the shift.
/// </summary>
internal sealed class Lanczos<T> : IEigenIteration<T>
    where T : unmanaged, INumberBase<T>
{
    public double Tolerance { get; init; } = 1e-11;

    public List<T[]> Run(ShiftedProblem<T> problem, IReadOnlyList<T[]> locked, int count, int seed)
    {
        int width = problem.Block?.Width ?? 1;
        int mostSolves = (int)Math.Min(int.MaxValue, (2L + width) * count + 80 + 20 * width);
        if (problem.Dimension - locked.Count < mostSolves + 2 * width)
        {
            // One vector at a time can fill the whole space.
            width = 1;
            mostSolves = (int)Math.Min(3L * count + 100, problem.Mass.Rows.Total - locked.Count);
        }

        int capacity =
            Math.Min(mostSolves, Lanczos.BasisSize(count, (double)PartCount<T>() * problem.Mass.Rows.Total));
        capacity -= capacity % width;
        var basis = new LanczosBasis<T>(problem, locked, width, seed);
        for (int solved = width, nextTest = count + count / 2 + 4; ; solved += width)
        {
            basis.Expand();
            bool last = solved >= mostSolves, full = basis.Size + width > capacity;
            if (last || full || solved >= nextTest)
            {
                List<int> converged = Converged(basis, basis.Ritz(whole: false), count);
                if (last || converged.Count == count)
                {
                    return basis.Vectors(basis.Ritz(whole: true), converged);
                }

                nextTest = solved + Math.Max(3, count - converged.Count);
            }

            if (full)
            {
                Ritz ritz = basis.Ritz(whole: true);

                // A restart drops whole blocks: about two thirds of the vectors beyond those that are wanted.
                int dropped = Math.Max(1, (capacity - count) * 2 / 3 / width) * width;
                basis.Restart(ritz, ritz.Largest(capacity - dropped));
            }
        }
    }

    /// <summary>
    /// Returns the indices of those of the <paramref name="count"/> largest Ritz values that meet the tolerance.
    /// </summary>
    private List<int> Converged(LanczosBasis<T> basis, Ritz ritz, int count) =>
        ritz.Largest(count).FindAll(index => basis.Residual(ritz, index) < Tolerance * Math.Abs(ritz.Values[index]));
}

/// <summary>Chooses the size of a Lanczos basis, for the method itself and for estimates of its memory.</summary>
internal static class Lanczos
{
    /// <summary>A basis that holds no more numbers than this is not worth a restart.</summary>
    private const double SmallBasis = 4e6;

    /// <summary>
    /// Returns how many vectors the basis may hold when <paramref name="count"/> eigenvalues are sought and each vector
    /// has <paramref name="length"/> real numbers.
    /// </summary>
    public static int BasisSize(double count, double length)
    {
        double least = Math.Max(2 * count + 4, count + 24);
        double affordable = Math.Min(6 * count + 160, SmallBasis / length);
        return (int)Math.Min(1e9, Math.Max(least, affordable));
    }
}
