using System.Numerics;

namespace KiteVerify.Algebra.Search;

/// <summary>
/// Counts the eigenvalues of A x = λ M x below a bound θ without computing them. By Sylvester's law of inertia they are
/// as many as the negative pivots of A − θ M. Each count costs one factorization, and so is remembered. The eigenvalue
/// search uses the counts to prove that it has missed nothing.
/// </summary>
/// <param name="makeRoom">Is called before a factorization, to free memory for it.</param>
internal sealed class Inertia<T>(IPencil<T> pencil, Action? makeRoom = null)
    where T : unmanaged, INumberBase<T>
{
    private readonly List<Count> known = [];

    /// <summary>Records a count that is known already.</summary>
    public void Remember(double bound, int below) => known.Add(new(bound, below));

    /// <summary>Returns the number of eigenvalues below a bound.</summary>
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
    /// Returns the value itself or, if it lies far above the whole spectrum, a bound that lies only a little above.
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
