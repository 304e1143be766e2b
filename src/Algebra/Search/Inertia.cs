using System.Numerics;

namespace KiteVerify.Algebra.Search;

/// <summary>
/// Counts eigenvalues without computing them, by Sylvester's law. Each count is one factorization, and is remembered.
/// </summary>
/// <param name="makeRoom">Called before a factorization.</param>
internal sealed class Inertia<T>(IPencil<T> pencil, Action? makeRoom = null)
    where T : unmanaged, INumberBase<T>
{
    private readonly List<Count> known = [];

    public void Remember(double bound, int below) => known.Add(new(bound, below));

    public int Below(double bound)
    {
        if (bound <= 0)
        {
            return 0;
        }

        if (known.Find(count =>
            count.Bound == bound || (count.Bound < bound && count.Below == pencil.Dimension)) is { } remembered)
        {
            return remembered.Below;
        }

        makeRoom?.Invoke();
        for (int attempt = 0; attempt < 4; attempt++)
        {
            // A pivot that is exactly zero is a coincidence, which a slightly different bound avoids.
            double below = pencil.CountBelow(bound * (1 + attempt * 1e-9));
            if (!double.IsNaN(below))
            {
                Remember(bound, (int)below);
                return (int)below;
            }
        }

        throw new ComputationException(
            FormattableString.Invariant(
                $"The eigenvalues below {bound:G6} could not be counted: the factorization broke down."));
    }

    /// <summary>
    /// The value itself, or, if it lies far above the whole spectrum, a bound that is only a little above.
    /// </summary>
    public double Clamp(double value)
    {
        double bound = pencil.Scale.Spacing * Math.Max(1, pencil.Dimension);
        while (bound < value && Below(bound) < pencil.Dimension)
        {
            bound *= 3;
        }

        return Math.Min(bound, value);
    }

    private sealed record Count(double Bound, int Below);
}
