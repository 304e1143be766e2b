using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Krylov;

namespace KiteVerify.CellMethod.Spectral.Filtered;

/// <summary>
/// One Krylov sequence of a filter, orthogonal to the pairs found so far. It sees one copy of each
/// eigenvalue, and ends when those that matter have converged and no other is likely to be hidden.
/// </summary>
/// <param name="reach">Up to where eigenvalues are needed, if the given ones are all there are.</param>
internal sealed class FilteredRun(
    SymmetricCurlCurl curlCurl, RitzPairs found, ChebyshevFilter filter, Func<List<double>, double> reach)
{
    /// <summary>
    /// Rounding brings the kernel of B back now and then, as a Ritz value that sinks to zero.
    /// Below this share of the filter's top an eigenvalue counts as static.
    /// </summary>
    private const double Static = 1e-11;

    /// <summary>Leaves residuals ‖B x − λ x‖ / λ near 1e-8, and λ at rounding.</summary>
    private const double Tolerance = 2e-9;

    /// <summary>A mode is missed if the start holds less of it than this share of the usual.</summary>
    private const double Risk = 1e-4;

    private RitzValue[] ritz = [];
    private int steps;

    /// <summary>The run gives up beyond this, as it would be slow there.</summary>
    public required double Ceiling { get; init; }

    /// <summary>About how many eigenvalues it has to find.</summary>
    public required int Missing { get; init; }

    /// <summary>Told the degree of each application of the filter.</summary>
    public required Action<int> Applied { get; init; }

    /// <summary>Upper bounds of the lowest eigenvalues outside the pairs that were known at the start.</summary>
    public List<double> Estimates { get; private set; } = [];

    /// <summary>Those of them that have converged.</summary>
    public List<double> Converged { get; } = [];

    /// <summary>Up to here the run has seen every distinct eigenvalue. 0 if it was broken off.</summary>
    public double Seen { get; private set; }

    public static double MostSteps(double missing) => 3 * missing + 90;

    /// <summary>The converged vectors, and the unfinished ones that were needed. Collective.</summary>
    public (List<double[]> Converged, List<double[]> Unfinished) Run(IFilteredIteration iteration, double[] start)
    {
        MassProduct<double> product = curlCurl.Product;
        var problem = new FilteredProblem(
            product.Range, product.Communicator, product.Threads, Apply, Missing + Missing / 2 + 10, Enough);
        List<double[]> converged = [], unfinished = [];
        foreach (var (vector, pair) in iteration.Run(problem, start).Zip(ritz).Where(both => !IsStatic(both.Second)))
        {
            if (HasConverged(pair))
            {
                converged.Add(vector);
                Converged.Add(filter.Invert(pair.Value));
            }
            else if (filter.Invert(pair.Value) > Seen)
            {
                unfinished.Add(vector);
            }
        }

        return (converged, unfinished);
    }

    private void Apply(ReadOnlySpan<double> x, Span<double> y)
    {
        x.CopyTo(y);
        curlCurl.Apply(filter, y);
        if (found.Vectors.Count > 0)
        {
            VectorMath.Scale(y, curlCurl.Product.Orthonormalize(y, found.Vectors));
        }

        steps++;
        Applied(filter.Degree);
    }

    private int? Enough(RitzValue[] values, bool exhausted)
    {
        ritz = values;
        if (values[0].Value > 1.001)
        {
            throw new ComputationException(
                "The eigensolver underestimated the highest eigenvalue, so no result is given.");
        }

        // A value that is much nearer to the kernel's than its residual may still sink into it.
        var modes = values.Where(
            pair => pair.Value > filter.Ripple && !IsStatic(pair) && pair.Residual < 2 * (1 - pair.Value));
        Estimates = [.. modes.Select(pair => filter.Invert(pair.Value))];
        List<double> all = [.. found.Values.Concat(Estimates).Order()];
        double needed = reach(all), cut = Math.Min(needed, Ceiling);

        // B gave the start less of the low modes, and until one is known they may be nearly static.
        // A run that falls short is not the last one.
        double lowest = all.Count > 0 && all[0] <= cut ? all[0] / filter.Top : Static / Risk;
        double risk = needed > Ceiling ? 0.1 : Risk * Math.Min(1, 30 * lowest);
        int open = Array.FindIndex(values, pair => !IsStatic(pair) && !HasConverged(pair));
        bool done = open >= 0 ? Excludes(open, cut, risk)
            : exhausted || values.Length == steps || filter.Invert(values[^1].Value) > cut;
        if (!(done || exhausted || open < 0 || steps >= MostSteps(Missing)))
        {
            return null;
        }

        Seen = done ? cut : 0;
        return Array.FindLastIndex(values, pair => HasConverged(pair) || filter.Invert(pair.Value) <= cut) + 1;
    }

    /// <summary>
    /// A mode below the cut would have grown faster than the first open Ritz pair. Either that pair
    /// holds too little of one, or by Chebyshev's bound the steps would have lifted one above it.
    /// </summary>
    private bool Excludes(int open, double cut, double risk)
    {
        var (value, residual) = ritz[open];
        double level = filter.At(cut), edge = Math.Max(filter.Ripple, value + residual);
        double gain = level > edge ? Math.Acosh(1 + 2 * (level - edge) / (edge + filter.Ripple)) : 0;

        // The pair that sets the cut is itself wanted, and rounding alone may give it a gap.
        return filter.Invert(value) > cut
            && (residual < risk * (level - value) || (steps - open) * gain >= Math.Log(30 / risk));
    }

    private bool IsStatic(RitzValue pair) => filter.Invert(pair.Value) <= Static * filter.Top;

    private bool HasConverged(RitzValue pair) => pair.Value > filter.Ripple
        && pair.Residual <= Math.Max(Tolerance * pair.Value * filter.Invert(pair.Value) / filter.Top, 1e-15);
}
