using System.Numerics;

namespace KiteVerify.Algebra.Search;

/// <summary>
/// Holds the shift θ of a shift-invert search for the eigenvalues λ of A x = λ M x, with the factorization of A − θ M.
/// The shift lies near the place that is wanted, but never on an eigenvalue.
/// </summary>
internal sealed class MovingShift<T>(IPencil<T> pencil, double wanted) : IDisposable
    where T : unmanaged, INumberBase<T>
{
    private const int Attempts = 7;
    private const int LargeProblem = 200_000;

    private IShiftInverse<T>? inverse;

    // This is the shift whose factorization was freed to save memory, if any.
    private double? released;

    /// <summary>The inverse at the current shift. It is factored when it is first needed.</summary>
    public IShiftInverse<T> Inverse
    {
        get
        {
            if (inverse is null && released is { } shift)
            {
                inverse = pencil.Invert(shift);
            }

            inverse ??=
                InvertNear(wanted, Math.Min(Math.Abs(wanted) + pencil.Scale.Lowest, pencil.Scale.Spacing) / 100);
            return inverse;
        }
    }

    /// <summary>
    /// Frees a large factorization, to make room for one that counts eigenvalues. It is made again if it is needed.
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
    /// Moves the shift most of the way to the nearest eigenvalue that has not been found. Inversion then pulls a tight
    /// cluster there apart.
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
    /// Factors at the shift or, if an eigenvalue is too near, at ever greater distances below it. An eigenvalue much
    /// nearer than <paramref name="step"/> would drown the others in its rounding errors.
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
    /// Estimates λ − θ for the nearest eigenvalue whose vector is not among those found. It uses power iteration on the
    /// inverse, which can only overestimate the distance.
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
