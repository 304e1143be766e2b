using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Krylov;

namespace KiteVerify.CellMethod.Spectral.Filtered;

/// <summary>
/// One run of a Krylov method within <see cref="FilteredSearch"/>. It works on r(B), where B is the discrete curl curl
/// and the Chebyshev filter r falls from 1 at zero to a small ripple beyond its top. So the largest Ritz values of r(B)
/// belong to the lowest eigenvalues λ of B.
/// The run stays orthogonal to the eigenpairs found so far. It sees one copy of each eigenvalue, and ends when those
/// that matter have converged and no other is likely to be hidden.
/// </summary>
/// <param name="reach">
/// Returns the highest eigenvalue that the request needs, if the given ones are all there are.
/// </param>
internal sealed class FilteredRun(
    SymmetricCurlCurl curlCurl, RitzPairs found, ChebyshevFilter filter, Func<List<double>, double> reach)
{
    /// <summary>
    /// Rounding brings the kernel of B back now and then, as a Ritz value that sinks to zero.
    /// Below this share of the filter's top an eigenvalue counts as static.
    /// </summary>
    private const double Static = 1e-11;

    /// <summary>This tolerance leaves residuals ‖B x − λ x‖ / λ near 1e-8, and λ exact to rounding.</summary>
    private const double Tolerance = 2e-9;

    /// <summary>
    /// A mode can be missed if the start vector holds less of it than this share of the usual amount.
    /// </summary>
    private const double Risk = 1e-4;

    private RitzValue[] ritz = [];
    private int steps;

    /// <summary>The run does not look for eigenvalues above this, since it would be slow there.</summary>
    public required double Ceiling { get; init; }

    /// <summary>About how many eigenvalues the run has to find.</summary>
    public required int Missing { get; init; }

    /// <summary>Is called with the filter's degree after each application of the filter, to report progress.</summary>
    public required Action<int> Applied { get; init; }

    /// <summary>Upper bounds of the lowest eigenvalues, apart from those that were known at the start.</summary>
    public List<double> Estimates { get; private set; } = [];

    /// <summary>The eigenvalues that have converged in this run.</summary>
    public List<double> Converged { get; } = [];

    /// <summary>
    /// The run has seen every distinct eigenvalue up to this bound. It is 0 if the run was broken off.
    /// </summary>
    public double Seen { get; private set; }

    /// <summary>Returns the number of Krylov steps after which a run is broken off.</summary>
    public static double MostSteps(double missing) => 3 * missing + 90;

    /// <summary>
    /// Runs the method. Returns the converged vectors, and those that were needed but have not converged. Every MPI
    /// rank must call this.
    /// </summary>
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

    /// <summary>Sets y to r(B) x without its components along the known eigenvectors.</summary>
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

    /// <summary>
    /// The stopping test. From the Ritz values of r(B), descending, it returns how many Ritz vectors to hand back, or
    /// null to go on.
    /// </summary>
    /// <param name="exhausted">Whether the Krylov method can go no further.</param>
    private int? Enough(RitzValue[] values, bool exhausted)
    {
        ritz = values;
        if (values[0].Value > 1.001)
        {
            throw new ComputationException(
                "The eigensolver underestimated the highest eigenvalue, so no result is given.");
        }

        // The kernel of B has r = 1. A Ritz value that is much nearer to that than its residual may still sink into the
        // kernel.
        var modes = values.Where(
            pair => pair.Value > filter.Ripple && !IsStatic(pair) && pair.Residual < 2 * (1 - pair.Value));
        Estimates = [.. modes.Select(pair => filter.Invert(pair.Value))];
        List<double> all = [.. found.Values.Concat(Estimates).Order()];
        double needed = reach(all);
        double cut = Math.Min(needed, Ceiling);

        // The start is B × noise, which holds less of the low modes, and until one is known they may be nearly static.
        // A run that falls short of what is needed is not the last one, so it may take a greater risk.
        double lowest = all.Count > 0 && all[0] <= cut ? all[0] / filter.Top : Static / Risk;
        double risk = needed > Ceiling ? 0.1 : Risk * Math.Min(1, 30 * lowest);
        int open = Array.FindIndex(values, pair => !IsStatic(pair) && !HasConverged(pair));
        bool done = open >= 0
            ? Excludes(open, cut, risk)
            : exhausted || values.Length == steps || filter.Invert(values[^1].Value) > cut;
        if (!(done || exhausted || open < 0 || steps >= MostSteps(Missing)))
        {
            return null;
        }

        Seen = done ? cut : 0;
        return Array.FindLastIndex(values, pair => HasConverged(pair) || filter.Invert(pair.Value) <= cut) + 1;
    }

    /// <summary>
    /// Tells whether a hidden eigenvalue below the cut can be ruled out, at the given risk. Its mode would have grown
    /// faster than the first open (unconverged) Ritz pair. So it is ruled out if that pair's residual is too small to
    /// hold it, or if by Chebyshev's bound the steps so far would have lifted it above that pair.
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
