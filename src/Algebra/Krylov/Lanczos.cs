using System.Numerics;
using static KiteVerify.Algebra.Dense.Scalars;

namespace KiteVerify.Algebra.Krylov;

/// <summary>
/// Shift-invert Lanczos with full reorthogonalization, on blocks where the problem solves for several vectors at once.
/// A basis that grows too large restarts from its leading Ritz vectors. When it stalls, the search moves the shift.
/// </summary>
internal sealed class Lanczos<T> : IEigenIteration<T>
    where T : unmanaged, INumberBase<T>
{
    public double Tolerance { get; init; } = 1e-11;

    public List<T[]> Run(ShiftedProblem<T> problem, IReadOnlyList<T[]> locked, int count, int seed)
    {
        int width = problem.Block?.Width ?? 1;
        int limit = (int)Math.Min(int.MaxValue, (2L + width) * count + 80 + 20 * width);
        if (problem.Dimension - locked.Count < limit + 2 * width)
        {
            // One vector at a time can fill the whole space.
            (width, limit) = (1, (int)Math.Min(3L * count + 100, problem.Mass.Rows.Total - locked.Count));
        }

        int capacity = Math.Min(limit, Lanczos.BasisSize(count, (double)PartCount<T>() * problem.Mass.Rows.Total));
        capacity -= capacity % width;
        var basis = new LanczosBasis<T>(problem, locked, width, seed);
        for (int solved = width, nextTest = count + count / 2 + 4; ; solved += width)
        {
            basis.Expand();
            bool last = solved >= limit, full = basis.Size + width > capacity;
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
                basis.Restart(ritz, ritz.Largest(capacity - Math.Max(1, (capacity - count) * 2 / 3 / width) * width));
            }
        }
    }

    private List<int> Converged(LanczosBasis<T> basis, Ritz ritz, int count) =>
        ritz.Largest(count).FindAll(index => basis.Residual(ritz, index) < Tolerance * Math.Abs(ritz.Values[index]));
}

/// <summary>The size of a Lanczos basis.</summary>
internal static class Lanczos
{
    /// <summary>A basis of so many numbers is not worth a restart.</summary>
    private const double SmallBasis = 4e6;

    public static int BasisSize(double count, double length) =>
        (int)Math.Min(
            1e9, Math.Max(Math.Max(2 * count + 4, count + 24), Math.Min(6 * count + 160, SmallBasis / length)));
}
