using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Krylov;
using KiteVerify.Algebra.Search;
using KiteVerify.CellMethod.Spectral.Pencils;

namespace KiteVerify.CellMethod.Spectral.Filtered;

/// <summary>
/// The eigenvalues of B from the lowest that is not zero up to those asked for, without a
/// factorization and so without a proved count. Runs start from B × noise, which has no part in the
/// kernel, and follow each other until one finds no further copy.
/// </summary>
internal sealed class FilteredSearch(
    SymmetricCurlCurl curlCurl, EigenRequest request, SpectralScale scale, IFilteredIteration iteration)
{
    private const int MostSetbacks = 12;

    /// <summary>Eigenvalues that agree this well are copies of one.</summary>
    private const double Same = 1e-11;

    private readonly RitzPairs found = new(curlCurl);
    private double sweeps;
    private double expectedSweeps;

    /// <summary>Collective. The vectors are those of f, whatever the request's form.</summary>
    public static EigenSolution<double> Solve(IDiscretization discretization, EigenRequest request, Backend backend)
    {
        IFilteredIteration iteration = backend.CreateFilteredIteration() ?? new FilteredLanczos();
        using var curlCurl = new SymmetricCurlCurl(discretization, backend);
        var scale = SpectralScale.Of(discretization.System);
        FilteredCost.RequireTime(discretization, request, scale, curlCurl.Highest);
        return new FilteredSearch(curlCurl, request, scale, iteration).Solve();
    }

    private EigenSolution<double> Solve()
    {
        if (curlCurl.Highest > 0 && Reach([]) > 0)
        {
            Complete();
        }

        var (first, count) = Choose(found.Values);
        if (count < Eigensolver.CountOf(request) && !request.FewerWillDo)
        {
            throw new InputException(
                $"{Eigensolver.CountOf(request)} eigenvalues were asked for, but this problem has only {count} "
                + "that are not zero. Lower the count, or raise the order.");
        }

        List<double[]> vectors = found.Vectors.GetRange(first, count);
        vectors.ForEach(vector => curlCurl.Root.ToUnknowns(vector));
        return new([.. found.Values.GetRange(first, count)], [.. found.Residuals.GetRange(first, count)], [.. vectors]);
    }

    private void Complete()
    {
        var (guess, modes) = FilteredCost.Extent(request, scale, curlCurl.Product.Range.Total);
        guess = Math.Min(guess, curlCurl.Highest);
        expectedSweeps = FilteredCost.Sweeps(guess, modes, curlCurl.Highest);
        double top = guess * Headroom(modes);
        List<double[]> unfinished = [];
        for (int seed = 1, setbacks = 0; setbacks < MostSetbacks; seed++)
        {
            // Each application gains as much at the guess, unless that would drown it in rounding.
            var filter = new ChebyshevFilter(top, curlCurl.Highest, Math.Min(3 / Math.Sqrt(1 - guess / top), 10));
            int before = found.Values.Count;
            var run = new FilteredRun(curlCurl, found, filter, Reach)
            {
                Ceiling = filter.CoversAll ? curlCurl.Highest : (guess + top) / 2,
                Missing = Math.Max((int)modes - before, (int)modes / 4) + setbacks,
                Applied = Count,
            };
            bool fresh = unfinished.Count == 0;
            (List<double[]> converged, unfinished) = Start(filter, unfinished, seed) is { } start
                ? run.Run(filter.CoversAll ? new FilteredLanczos() : iteration, start)
                : ([], []);
            List<double> estimates = [.. found.Values.Concat(run.Estimates).Order()];
            List<double[]> refused = found.Admit(converged);
            double reach = Math.Min(Reach(found.Values), curlCurl.Highest);
            bool nothingNew = refused.Count == 0 && !run.Converged.Exists(value => MayHaveCopies(value, reach));
            if (fresh && nothingNew && (run.Seen >= reach * (1 - 1e-6) || before == curlCurl.Product.Range.Total))
            {
                return;
            }

            unfinished = run.Seen > 0 ? refused : [.. unfinished, .. refused];
            setbacks = found.Values.Count > before || (run.Seen > 0 && refused.Count == 0 && !filter.CoversAll) ? 0 : setbacks + 1;
            (guess, top) = Plan(estimates, run, top);
            modes = Math.Max(modes, estimates.Count(value => value <= guess));
        }

        throw new ComputationException(FormattableString.Invariant(
            $"The eigensolver found {found.Values.Count} eigenvalues and then stalled, so no result is given.")
            + (double.IsNaN(found.RefusedResidual) ? "" : FormattableString.Invariant(
                $" Other pairs were refused, the best with a residual of {found.RefusedResidual:G2}.")));
    }

    /// <summary>
    /// The filter's top over the last eigenvalue wanted. More speeds that one up, but each mode
    /// below the top costs a step.
    /// </summary>
    private static double Headroom(double modes) => 1.25 + 4 / Math.Sqrt(modes);

    /// <summary>The next run's filter, from upper bounds of the lowest eigenvalues.</summary>
    private (double Guess, double Top) Plan(List<double> estimates, FilteredRun run, double top)
    {
        double reach = Math.Min(Reach(estimates), curlCurl.Highest);
        double guess = reach < top || request is EigenvaluesInInterval ? reach
            : Math.Min(reach, run.Converged.Count > 0 || run.Seen == 0 ? run.Ceiling : 4 * run.Ceiling);
        int modes = estimates.Count(value => value <= guess);

        // Where modes crowd above the guess, as above the cut-off of a long guide, the top stays near.
        double crowded = run.Seen == 0 && 2 * modes + 10 < estimates.Count ? estimates[2 * modes + 10] : double.PositiveInfinity;
        return (guess, Math.Clamp(crowded, 1.02 * guess, guess * Headroom(Math.Max(modes, 4))));
    }

    /// <summary>
    /// B × noise or the unfinished vectors, without the high modes, which a far wider filter removes
    /// at little cost. They would stay in the residuals with the weight λ_max / λ.
    /// </summary>
    private double[]? Start(ChebyshevFilter filter, List<double[]> unfinished, int seed)
    {
        MassProduct<double> product = curlCurl.Product;
        double[] start = unfinished.Count == 0 ? product.Noise(seed) : new double[product.Range.Count];
        double ratio = curlCurl.Highest / filter.Top, excess = ratio;
        unfinished.ForEach(vector => VectorMath.AddScaled(start, 1.0, vector));
        if (unfinished.Count == 0)
        {
            VectorMath.Scale(start, 1 / curlCurl.Highest);
            curlCurl.Apply(start);
            excess *= ratio * Math.Sqrt(product.Range.Total) / 100;
        }

        var wide = new ChebyshevFilter(16 * filter.Top, curlCurl.Highest, Math.Log(Math.Max(excess, 2)));
        if (!wide.CoversAll)
        {
            curlCurl.Apply(wide, start);
            Count(wide.Degree);
        }

        return product.Orthonormalize(start, found.Vectors) > 0 ? start : null;
    }

    private void Count(int applications)
    {
        sweeps += applications;
        expectedSweeps = Math.Max(expectedSweeps, 1.1 * sweeps);
        request.Progress?.Invoke(sweeps / expectedSweeps);
    }

    /// <summary>A further copy of this eigenvalue would change the answer.</summary>
    private bool MayHaveCopies(double value, double reach) => request switch
    {
        EigenvaluesInInterval(var low, _) => value >= low * (1 - 1e-6) && value <= reach * (1 + 1e-6),
        NearestEigenvalues { Target: var target } when reach < curlCurl.Highest =>
            Math.Abs(value - target) < reach - target - Same * reach,
        _ => value < reach * (1 - Same),
    };

    /// <summary>Up to where eigenvalues are needed, if these are all there are.</summary>
    private double Reach(List<double> values)
    {
        var (first, count) = Choose(values);
        return request switch
        {
            EigenvaluesInInterval interval => Math.Min(interval.High, curlCurl.Highest),
            _ when count < Eigensolver.CountOf(request) => curlCurl.Highest,
            NearestEigenvalues { Target: var target } =>
                Math.Min(Math.Max(2 * target - values[first], values[first + count - 1]), curlCurl.Highest),
            _ => values[count - 1],
        };
    }

    /// <summary>The answer among ascending values. The ends of an interval belong to it, to rounding.</summary>
    private (int First, int Count) Choose(List<double> values)
    {
        int count = Math.Min(Eigensolver.CountOf(request) ?? 0, values.Count);
        if (request is EigenvaluesInInterval(var low, var high))
        {
            int first = values.Count(value => value < low * (1 - Same));
            return (first, Math.Max(0, values.Count(value => value <= high * (1 + Same)) - first));
        }

        return (request is NearestEigenvalues nearest ? Nearest.First(values, count, nearest.Target) : 0, count);
    }
}
