using System.Numerics;
using KiteVerify.Algebra.Krylov;

namespace KiteVerify.Algebra.Search;

/// <summary>
/// Finds eigenpairs of A x = λ M x and proves that none is missing. It runs a shift-invert Krylov method until the
/// pairs found in a "window", an interval around the answer, are as many as Sylvester's law of inertia counts there. A
/// single Krylov sequence sees only one copy of a repeated eigenvalue, so each further run starts afresh, orthogonal to
/// the known eigenvectors.
/// </summary>
internal sealed class SpectrumSearch<T>
    where T : unmanaged, INumberBase<T>
{
    /// <summary>The search fails after this many runs in a row that find nothing new in the window.</summary>
    private const int MostSetbacks = 8;

    private readonly IPencil<T> pencil;
    private readonly IEigenIteration<T> iteration;
    private readonly FoundPairs<T> found;
    private readonly Inertia<T> inertia;
    private Action? makeRoom;

    /// <summary>
    /// The relative distance that a window's ends keep from the values found, so that rounding cannot change the count.
    /// </summary>
    private double margin = 1e-5;

    public SpectrumSearch(IPencil<T> pencil, IEigenIteration<T>? iteration)
    {
        this.pencil = pencil;
        this.iteration = iteration ?? new Lanczos<T>();
        found = new(pencil);
        inertia = new(pencil, () => makeRoom?.Invoke());
    }

    public Inertia<T> Inertia => inertia;

    /// <summary>
    /// Returns the <paramref name="count"/> eigenpairs nearest to a target. A target of zero or less gives the lowest.
    /// </summary>
    public EigenSolution<T> Nearest(int count, double target)
    {
        target = target > 0 ? inertia.Clamp(target) : -pencil.Scale.Lowest;
        Complete(target, () => found.Count < count ? new(count - found.Count) : ShortfallAround(target, count));
        return found.All.Nearest(count, target);
    }

    /// <summary>
    /// Returns the <paramref name="count"/> lowest eigenpairs, and any further ones that follow within a relative
    /// distance.
    /// </summary>
    public EigenSolution<T> WholeClusters(int count, double distance)
    {
        margin = Math.Max(margin, distance);
        Nearest(count, 0);
        return found.All.Take(0, found.CountBelow(ClearOf(found[count - 1], 1)));
    }

    /// <summary>Returns all eigenpairs in an interval, ends included.</summary>
    public EigenSolution<T> Between(double low, double high)
    {
        high = inertia.Clamp(high);
        if (low > high)
        {
            return found.All.Take(0, 0);
        }

        Complete(ShiftFor(ClearOf(low, -1), ClearOf(high, 1)), () => ShortfallIn(ClearOf(low, -1), ClearOf(high, 1)));
        return found.All.Between(low, high);
    }

    /// <summary>
    /// Returns all eigenpairs of a slice of the spectrum. An end that lies too near an eigenvalue moves outward.
    /// </summary>
    public SlicePairs<T> Within(Slice slice)
    {
        inertia.Remember(slice.Low, slice.BelowLow);
        inertia.Remember(slice.High, slice.BelowHigh);
        double Low() => ClearFrom(slice.Low, -1);
        double High() => ClearFrom(slice.High, 1);
        Complete(ShiftFor(slice.Low, slice.High), () => ShortfallIn(Low(), High()));
        return new(inertia.Below(Low()), found.All.Take(found.CountBelow(Low()), CountIn(Low(), High())));
    }

    /// <summary>
    /// Returns an end for a window that lies beyond a value, upward (+1) or downward (−1), and keeps its margin from
    /// all values found.
    /// </summary>
    public double ClearOf(double value, int direction) => ClearFrom(value + direction * Step(value), direction);

    /// <summary>
    /// Returns the middle of a window or, if no eigenvalue lies below the window, a shift below zero, where A − θ M is
    /// definite.
    /// </summary>
    private double ShiftFor(double low, double high) =>
        inertia.Below(low) == 0 ? -pencil.Scale.Lowest : (low + high) / 2;

    /// <summary>
    /// Runs the Krylov method again and again, until <paramref name="measure"/> reports that no eigenvalue is missing.
    /// </summary>
    private void Complete(double firstShift, Func<Shortfall> measure)
    {
        using var shift = new MovingShift<T>(pencil, firstShift);
        makeRoom = shift.ReleaseIfLarge;
        bool stalled = false;
        for (int run = 1, setbacks = 0; measure() is { Missing: not 0 } shortfall; run++)
        {
            if (setbacks == MostSetbacks)
            {
                throw Failure(shortfall);
            }

            int before = found.Count, insideBefore = CountIn(shortfall.Low, shortfall.High);
            int needed = Math.Min(shortfall.Missing, pencil.Dimension - before);
            if (needed > 0)
            {
                SearchMemory.RequireRoom(pencil.Mass, needed);
                if (stalled)
                {
                    shift.Approach(found.Vectors, run);
                }

                // Asking for at least two more saves a run when the count cuts through a cluster.
                int wanted = Math.Min(needed + (2 << setbacks), pencil.Dimension - before);
                Iterate(shift, wanted, run);
            }

            stalled = found.Count - before < needed;
            setbacks = CountIn(shortfall.Low, shortfall.High) > insideBefore ? 0 : setbacks + 1;

            // If the iteration did its part and the count still differs, an eigenvalue may lie within
            // rounding of an end.
            if (setbacks > 0 && !stalled)
            {
                margin = Math.Min(margin * 7, 1e-2);
            }
        }
    }

    /// <summary>Runs the Krylov method once, and keeps the candidates that pass the residual test.</summary>
    private void Iterate(MovingShift<T> shift, int wanted, int run)
    {
        // Each stage leaves as much garbage as the next one needs.
        SearchMemory.Reclaim(pencil.Mass);
        IShiftInverse<T> inverse = shift.Inverse;
        var problem = new ShiftedProblem<T>(
            pencil.Mass.Matrix, pencil.Mass.Communicator, pencil.Dimension, pencil.Scale.Lowest, inverse.Shift,
            pencil.ApplyStiffness, inverse.Solve, inverse.Factor)
        {
            Threads = pencil.Mass.Threads,
            Block = inverse as IBlockInverse<T>,
        };
        SearchMemory.Reclaim(pencil.Mass);
        List<T[]> candidates = iteration.Run(problem, found.Vectors, wanted, run);
        SearchMemory.Reclaim(pencil.Mass);
        found.Admit(candidates, inverse, Math.Clamp(100 * iteration.Tolerance, 1e-8, 1e-5));
    }

    /// <summary>
    /// Counts the eigenvalues missing from the window that is centred on the target and holds the
    /// <paramref name="count"/> nearest values found.
    /// </summary>
    private Shortfall ShortfallAround(double target, int count)
    {
        int first = found.FirstOfNearest(count, target);
        double radius = Math.Max(target - found[first], found[first + count - 1] - target);
        double low = target - radius, high = Math.Max(target + radius, found[first + count - 1]);
        Shortfall shortfall = ShortfallIn(ClearOf(low, -1), ClearOf(high, 1));
        if (shortfall.Missing <= count + 16)
        {
            return shortfall;
        }

        // The count cuts a huge cluster, as in a mesh of many equal parts. Any of its copies will do,
        // if none is missing inside it.
        double inset = 1e-10 * (high + pencil.Scale.Lowest);
        int missingInside = radius <= inset ? 0 : ShortfallIn(low + inset, high - inset).Missing;
        return shortfall with { Missing = missingInside == 0 ? 0 : count };
    }

    private Shortfall ShortfallIn(double low, double high) =>
        new(inertia.Below(high) - inertia.Below(low) - CountIn(low, high), low, high);

    private int CountIn(double low, double high) => found.CountBelow(high) - found.CountBelow(low);

    private double Step(double value) => margin * (Math.Abs(value) + pencil.Scale.Lowest);

    /// <summary>Moves a value in a direction until no value found lies within half a margin of it.</summary>
    private double ClearFrom(double value, int direction)
    {
        double step = Step(value);
        while (CountIn(value - step / 2, value + step / 2) > 0)
        {
            value += direction * step;
        }

        return value;
    }

    private ComputationException Failure(Shortfall shortfall)
    {
        int inside = CountIn(shortfall.Low, shortfall.High);
        int expected = inside + shortfall.Missing;
        string count = double.IsFinite(shortfall.High)
            ? FormattableString.Invariant(
                $"inertia counts {expected} between {Math.Max(0, shortfall.Low):G9} and {shortfall.High:G9}")
            : FormattableString.Invariant($"{expected} were asked for");
        string refused = double.IsNaN(found.RefusedResidual)
            ? ""
            : FormattableString.Invariant(
                $" Other pairs were refused, the best with a residual of {found.RefusedResidual:G2}.");
        return new(FormattableString.Invariant(
            $"The eigensolver found {inside} eigenvalues, but {count}, so no result is given.{refused}"));
    }

    /// <summary>How many eigenvalues are yet to be found in a window.</summary>
    private sealed record Shortfall(
        int Missing, double Low = double.NegativeInfinity, double High = double.PositiveInfinity);
}

/// <summary>
/// The entry point of the eigenvalue search. It answers a request with a single search or, if many eigenvalues are
/// wanted, with one for each "slice" (subinterval) of the spectrum.
/// </summary>
internal static class SpectrumSearch
{
    /// <summary>
    /// Returns the eigenpairs that a request asks for. A count above the number of eigenvalues is cut to that number.
    /// Every MPI rank must call this.
    /// </summary>
    /// <param name="iteration">The Krylov method, or null for the built-in Lanczos method.</param>
    /// <param name="share">
    /// Searches the slices side by side. If it is null or returns null, they are searched in turn on this pencil.
    /// </param>
    public static EigenSolution<T> Solve<T>(
        IPencil<T> pencil, EigenRequest request, IEigenIteration<T>? iteration,
        Func<List<Slice>, SlicePairs<T>[]?>? share = null)
        where T : unmanaged, INumberBase<T>
    {
        var search = new SpectrumSearch<T>(pencil, iteration);
        var cutter = new SpectrumSlices<T>(pencil, search.Inertia);
        return request switch
        {
            LowestEigenvalues(var count) => Nearest(Math.Min(count, pencil.Dimension), 0),
            NearestEigenvalues(var count, var target) => Nearest(Math.Min(count, pencil.Dimension), target),
            EigenvaluesInInterval(var low, var high) => Between(Math.Max(low, -pencil.Scale.Lowest), high),
            _ => throw new ArgumentOutOfRangeException(nameof(request)),
        };

        EigenSolution<T> Nearest(int count, double target) => cutter.Around(count, target) is { } slices
            ? Search(slices).Nearest(count, search.Inertia.Clamp(target))
            : search.Nearest(count, target);

        EigenSolution<T> Between(double low, double high)
        {
            double top = search.Inertia.Clamp(high);
            return low <= top && cutter.Between(search.ClearOf(low, -1), search.ClearOf(top, 1)) is { } slices
                ? Search(slices).Between(low, high)
                : search.Between(low, high);
        }

        EigenSolution<T> Search(List<Slice> slices)
        {
            SearchMemory.RequireRoom(pencil.Mass, slices[^1].BelowHigh - slices[0].BelowLow);
            return SpectrumSlices.Join(share?.Invoke(slices)
                ?? [.. slices.Select(slice => new SpectrumSearch<T>(pencil, iteration).Within(slice))]);
        }
    }
}
