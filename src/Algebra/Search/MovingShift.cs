using System.Numerics;

namespace KiteVerify.Algebra.Search;

/// <summary>
/// The shift of a search and its factorization: near the place asked for, but never on an eigenvalue.
/// </summary>
internal sealed class MovingShift<T>(IPencil<T> pencil, double wanted) : IDisposable
    where T : unmanaged, INumberBase<T>
{
    private const int Attempts = 7;
    private const int LargeProblem = 200_000;

    private IShiftInverse<T>? inverse;
    private double? released;

    public IShiftInverse<T> Inverse => inverse ??= (released is { } shift ? pencil.Invert(shift) : null)
        ?? InvertNear(wanted, Math.Min(Math.Abs(wanted) + pencil.Scale.Lowest, pencil.Scale.Spacing) / 100);

    /// <summary>
    /// Frees a large factorization, to make room for the one that counts. It is made again if it is needed.
    /// </summary>
    public void ReleaseIfLarge()
    {
        if (inverse is not null && pencil.Mass.Range.Total > LargeProblem)
        {
            released = inverse.Shift;
            Dispose();
            SearchMemory.Reclaim(pencil.Mass);
        }
    }

    /// <summary>
    /// Goes most of the way to the nearest eigenvalue not yet found, which pulls a tight cluster there apart.
    /// </summary>
    public void Approach(IReadOnlyList<T[]> found, int seed)
    {
        double from = Inverse.Shift, offset = OffsetOfNearest(Inverse, found, steps: 24, seed);
        Dispose();
        inverse = InvertNear(from + 0.95 * offset, Math.Abs(offset) / 1000);
    }

    public void Dispose()
    {
        inverse?.Dispose();
        inverse = null;
    }

    /// <summary>
    /// An eigenvalue much nearer than <paramref name="step"/> would drown the others in its rounding errors.
    /// </summary>
    private IShiftInverse<T> InvertNear(double shift, double step)
    {
        step = Math.Max(step, 1e-7 * Math.Abs(shift));
        for (int attempt = 0; attempt < Attempts; attempt++)
        {
            IShiftInverse<T>? candidate = pencil.Invert(shift - (Math.Pow(5.5, attempt) - 1) * step);
            if (candidate is not null
                && (shift <= -step || attempt == Attempts - 1
                    || Math.Abs(OffsetOfNearest(candidate, [], steps: 3, seed: 0)) > step / 10))
            {
                return candidate;
            }

            candidate?.Dispose();
        }

        throw new ComputationException(
            FormattableString.Invariant(
                $"The problem could not be factored accurately at or near the shift {shift:G6}. ")
            + "Its materials, its cells or its basis are too ill-conditioned for double precision.");
    }

    /// <summary>
    /// λ − θ of the nearest eigenvalue outside a span, by power iteration, which can only overestimate the distance.
    /// </summary>
    private double OffsetOfNearest(IShiftInverse<T> shifted, IReadOnlyList<T[]> found, int steps, int seed)
    {
        T[] vector = pencil.Mass.Noise(~seed), next = new T[vector.Length];
        double growth = pencil.Mass.Orthonormalize(vector, found);
        for (int step = 0; step < steps; step++)
        {
            shifted.Solve(pencil.Mass.Times(vector), next);
            growth = pencil.Mass.Orthonormalize(next, found);
            (vector, next) = (next, vector);
        }

        return Math.CopySign(1 / growth, pencil.Mass.Dot(vector, next));
    }
}
