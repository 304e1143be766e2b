using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Krylov;
using KiteVerify.Algebra.Search;
using KiteVerify.CellMethod.Spectral.Pencils;

namespace KiteVerify.CellMethod.Spectral.Filtered;

/// <summary>
/// The eigensolver on tetrahedra, a Krylov method with a Chebyshev polynomial filter. It finds the eigenvalues λ = ω²
/// of B = M_μ⁻¹ C M_ε⁻¹ Cᵀ, the discrete curl curl of the magnetic field f, from the lowest that is not zero up to
/// those asked for. It factors nothing, and so cannot prove that none is missing.
/// The filter damps all eigenvalues above its "top". The "reach" is the highest eigenvalue that the request needs. One
/// <see cref="FilteredRun"/> sees one copy of each eigenvalue, so runs follow each other until one finds no further
/// copy. They start from B × noise, which has no part in the kernel of B.
/// </summary>
internal sealed class FilteredSearch(
    SymmetricCurlCurl curlCurl, EigenRequest request, SpectralScale scale, IFilteredIteration iteration)
{
    /// <summary>The search gives up after this many runs in a row without progress.</summary>
    private const int MostSetbacks = 16;

    /// <summary>Eigenvalues that agree this well are copies of one.</summary>
    private const double Same = 1e-11;

    private readonly RitzPairs found = new(curlCurl);
    private double sweeps;
    private double expectedSweeps;

    /// <summary>
    /// Returns the requested eigenpairs. The vectors are those of f, whatever the request's form. Every MPI rank must
    /// call this.
    /// </summary>
    public static EigenSolution<double> Solve(IDiscretization discretization, EigenRequest request, Backend backend)
    {
        IFilteredIteration iteration = backend.CreateFilteredIteration() ?? new FilteredLanczos();
        using var curlCurl = new SymmetricCurlCurl(discretization, backend);
        FilteredCost.RequireTime(discretization, request, curlCurl.Highest);
        return new FilteredSearch(curlCurl, request, SpectralScale.Of(discretization.System), iteration).Solve();
    }

    private EigenSolution<double> Solve()
    {
        if (curlCurl.Highest > 0 && Reach([]) > 0)
        {
            Complete();
        }

        var (first, count) = Choose(found.Values);
        if (count < request.CountAsked && !request.FewerWillDo)
        {
            throw new InputException(
                $"{request.CountAsked} eigenvalues were asked for, but this problem has only {count} "
                + "that are not zero. Lower the count, or raise the order.");
        }

        List<double[]> vectors = found.Vectors.GetRange(first, count);
        foreach (double[] vector in vectors)
        {
            curlCurl.Root.ToUnknowns(vector);
        }

        return new([.. found.Values.GetRange(first, count)], [.. found.Residuals.GetRange(first, count)], [.. vectors]);
    }

    /// <summary>
    /// Makes runs until one from fresh noise covers the reach and finds nothing that would change the answer.
    /// </summary>
    private void Complete()
    {
        var (guess, modes) = FilteredCost.Extent(request, scale, curlCurl.Product.Range.Total);
        guess = Math.Min(guess, curlCurl.Highest);
        expectedSweeps = FilteredCost.Sweeps(guess, modes, curlCurl.Highest);
        double top = guess * Headroom(modes);
        double seen = 0;
        int setbacks = 0;
        int mostFound = 0;
        List<double[]> unfinished = [];
        for (int seed = 1; setbacks < MostSetbacks; seed++)
        {
            var filter = new ChebyshevFilter(top, curlCurl.Highest, Gain(modes, guess / top));
            int before = found.Values.Count;
            var run = new FilteredRun(curlCurl, found, filter, Reach)
            {
                Ceiling = filter.CoversAll ? curlCurl.Highest : (guess + top) / 2,
                Missing = Math.Max((int)modes - before, (int)modes / 4) + setbacks,
                Applied = ReportProgress,
            };
            bool fresh = unfinished.Count == 0;
            if (Start(filter, unfinished, seed) is not { } start)
            {
                return;
            }

            // Without a filter the kernel returns so often that it would fill a restarted basis.
            (List<double[]> converged, unfinished) =
                run.Run(filter.CoversAll ? new FilteredLanczos() : iteration, start);
            List<double> estimates = [.. found.Values.Concat(run.Estimates).Order()];
            List<double[]> refused = found.Admit(converged);
            double reach = Math.Min(Reach(found.Values), curlCurl.Highest);
            bool nothingNew = refused.Count == 0 && !run.Converged.Exists(value => MayHaveCopies(value, reach));
            if (fresh && nothingNew && run.Seen >= reach * (1 - 1e-6))
            {
                return;
            }

            unfinished = run.Seen > 0 ? refused : [.. unfinished, .. refused];

            // A Rayleigh–Ritz step may refuse earlier pairs, so only a new record is progress.
            setbacks = found.Values.Count > mostFound || run.Seen > 1.5 * seen ? 0 : setbacks + 1;
            mostFound = Math.Max(mostFound, found.Values.Count);
            seen = Math.Max(seen, run.Seen);
            (guess, top) = Plan(estimates, run, top);
            modes = Math.Max(modes, estimates.Count(value => value <= guess));
        }

        throw new ComputationException(FormattableString.Invariant(
            $"The eigensolver found {found.Values.Count} eigenvalues and then stalled, so no result is given.")
            + (double.IsNaN(found.RefusedResidual) ? "" : FormattableString.Invariant(
                $" Other pairs were refused, the best with a residual of {found.RefusedResidual:G2}.")));
    }

    /// <summary>
    /// Returns the ratio of the filter's top to the last eigenvalue wanted. A larger ratio makes that eigenvalue
    /// converge faster, but each mode below the top costs a Krylov step.
    /// </summary>
    private static double Headroom(double modes) => 1.25 + 6 / Math.Sqrt(modes);

    /// <summary>
    /// Returns the logarithm of the factor by which one application of the filter should favour λ = 0 over the damped
    /// modes. Filters of low degree waste the fewest passes over the mesh, but the work on the Krylov basis grows with
    /// the square of the number of steps. Beyond e¹⁰ rounding would drown the upper modes.
    /// </summary>
    /// <param name="share">The last eigenvalue wanted, divided by the top.</param>
    private static double Gain(double modes, double share) =>
        Math.Min((1.5 + Math.Sqrt(modes) / 5) / Math.Sqrt(Math.Max(1 - share, 0)), 10);

    /// <summary>
    /// Returns the guessed reach and the filter's top for the next run, from upper bounds of the lowest eigenvalues.
    /// </summary>
    private (double Guess, double Top) Plan(List<double> estimates, FilteredRun run, double top)
    {
        double reach = Math.Min(Reach(estimates), curlCurl.Highest);
        if (reach > run.Ceiling)
        {
            double further = Math.Min(reach, (run.Converged.Count > 0 ? 1.5 : 4) * run.Ceiling);
            return (further, further * Headroom(Math.Max(estimates.Count, 4)));
        }

        if (run.Seen > 0)
        {
            return (reach, top);
        }

        // Too many modes lay under the top: the guess was high, or they crowd as in a long guide.
        int modes = estimates.Count(value => value <= reach);
        double Estimate(int index) =>
            estimates.Count < modes + 5 ? top : estimates[Math.Min(index, estimates.Count - 1)];
        double ample = Math.Max(reach * Headroom(modes + 1), Estimate(modes + 3));
        return (reach, Math.Max(1.01 * reach, Math.Min(ample, Estimate(2 * modes + 10))));
    }

    /// <summary>
    /// Returns a run's start vector: B × noise, or the sum of the last run's unfinished vectors. A far wider filter
    /// first removes the high modes at little cost, since they would stay in the residuals with the weight λ_max / λ.
    /// Returns null if the eigenvectors found so far leave nothing of it.
    /// </summary>
    private double[]? Start(ChebyshevFilter filter, List<double[]> unfinished, int seed)
    {
        MassProduct<double> product = curlCurl.Product;
        double[] start = unfinished.Count == 0 ? product.Noise(seed) : new double[product.Range.Count];
        double ratio = curlCurl.Highest / filter.Top;
        double excess = ratio;
        foreach (double[] vector in unfinished)
        {
            VectorMath.AddScaled(start, 1.0, vector);
        }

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
            ReportProgress(wide.Degree);
        }

        return product.Orthonormalize(start, found.Vectors) > 0 ? start : null;
    }

    private void ReportProgress(int applications)
    {
        sweeps += applications;
        expectedSweeps = Math.Max(expectedSweeps, 1.1 * sweeps);
        request.Progress?.Invoke(sweeps / expectedSweeps);
    }

    /// <summary>Tells whether a further copy of this eigenvalue would change the answer.</summary>
    private bool MayHaveCopies(double value, double reach) => request switch
    {
        EigenvaluesInInterval(var low, _) => value >= low * (1 - 1e-6) && value <= reach * (1 + 1e-6),
        NearestEigenvalues { Target: var target } when reach < curlCurl.Highest =>
            Math.Abs(value - target) < reach - target - Same * reach,
        _ => value < reach * (1 - Same),
    };

    /// <summary>Returns the highest eigenvalue that the request needs, if the given ones are all there are.</summary>
    private double Reach(List<double> values)
    {
        var (first, count) = Choose(values);
        return request switch
        {
            EigenvaluesInInterval interval => Math.Min(interval.High, curlCurl.Highest),
            _ when count < request.CountAsked => curlCurl.Highest,
            NearestEigenvalues { Target: var target } =>
                Math.Min(Math.Max(2 * target - values[first], values[first + count - 1]), curlCurl.Highest),
            _ => values[count - 1],
        };
    }

    /// <summary>
    /// Returns which of some ascending eigenvalues answer the request. The ends of an interval belong to it, up to
    /// rounding.
    /// </summary>
    private (int First, int Count) Choose(List<double> values)
    {
        int count = Math.Min(request.CountAsked ?? 0, values.Count);
        if (request is EigenvaluesInInterval(var low, var high))
        {
            int first = values.Count(value => value < low * (1 - Same));
            return (first, Math.Max(0, values.Count(value => value <= high * (1 + Same)) - first));
        }

        return (request is NearestEigenvalues nearest ? Nearest.First(values, count, nearest.Target) : 0, count);
    }
}
