using KiteVerify.Algebra.Threads;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Spectral;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Review;

namespace KiteVerify.Problems.Lattices;

/// <summary>The lowest bands of a periodic, lossless problem along a path, proved complete at each point.</summary>
public sealed class Bands
{
    private Bands(Model model, IDiscretization discretization, BandPath path, double[][] results)
    {
        (Model, Discretization, Path) = (model, discretization, path);
        double speed = model.Scales.Length / model.Scales.Time;
        double[][][] bands = Array.ConvertAll(results, result => result.Chunk(3).ToArray());
        K = Array.ConvertAll(path.Points, point => (point.Bloch.X, point.Bloch.Y));
        Frequencies =
            Array.ConvertAll(bands, point => Array.ConvertAll(point, band => EigenAdvice.Frequency(model, band[0])));
        GroupVelocities =
            Array.ConvertAll(bands, point => Array.ConvertAll(point, band => (speed * band[1], speed * band[2])));
        Gaps = CommonGaps([this]);
        double[] highest = [.. bands.MaxBy(point => point[^1][0])!.Select(band => band[0])];
        Warnings = [.. EigenAdvice.After(model, new LowestEigenvalues(highest.Length), highest),
            .. DoubtfulGaps.Find(this)];
    }

    /// <summary>The Bloch vectors, in the reciprocal basis.</summary>
    public IReadOnlyList<(double K1, double K2)> K { get; }

    /// <summary>For each of them the ascending frequencies, in Hz with SI units.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Frequencies { get; }

    /// <summary>
    /// dω/dk for each of those, in m/s with SI units. Where bands meet, they are in the order that they have on the
    /// way to the next point; at the last point, to the one before.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<(double X, double Y)>> GroupVelocities { get; }

    /// <summary>The gaps between the bands, at the points of the path.</summary>
    public IReadOnlyList<BandGap> Gaps { get; }

    /// <summary>
    /// What is doubtful in the problem, the bands that the mesh does not resolve, and gaps that may be none.
    /// </summary>
    public IReadOnlyList<string> Warnings { get; }

    internal Model Model { get; }

    internal IDiscretization Discretization { get; }

    internal BandPath Path { get; }

    /// <summary>
    /// Shares the Bloch vectors among the backend's threads and ranks. The problem's own is not used.
    /// </summary>
    public static Bands Solve(Problem problem, BandSettings settings, Backend backend) =>
        Solve(Model.Create(problem), settings, backend);

    /// <summary>
    /// The gaps that all have along one path, such as both polarizations. Their bands are counted together.
    /// </summary>
    public static IReadOnlyList<BandGap> CommonGaps(IReadOnlyList<Bands> all)
    {
        double[][] merged = Merged(all);

        // No band passes through it, and none that was not computed can.
        static bool Clears(Bands one, BandGap gap) =>
            one.Frequencies.Select(point => point.Count(frequency => frequency <= gap.Low))
                .Distinct().ToArray() is [var below]
            && below < one.Frequencies[0].Count;
        return
        [
            .. Enumerable.Range(1, merged[0].Length - 1)
                .Select(band =>
                    new BandGap(band, merged.Max(point => point[band - 1]), merged.Min(point => point[band])))
                .Where(gap => gap.Ratio > BandPoint.Degenerate && gap.Low > 0 && all.All(one => Clears(one, gap))),
        ];
    }

    /// <summary>For each point the frequencies of all, ascending.</summary>
    internal static double[][] Merged(IReadOnlyList<Bands> all) => all.All(one => one.K.SequenceEqual(all[0].K))
        ? [.. all[0].K.Select((_, point) => all.SelectMany(one => one.Frequencies[point]).Order().ToArray())]
        : throw new InputException("bands have common gaps only along one path.");

    /// <summary>Refuses what cannot be solved, at little cost.</summary>
    internal static BandPath PathOf(Model model, BandSettings settings)
    {
        PlanarOnly.Bands.Refuse(model.Mesh);
        Lattice lattice = model.Mesh.Seams?.Lattice ?? throw settings.Origin.Error(
            "bands need a lattice. Add a [periodic] table to the case, with vectors unless the mesh file has them.");
        Eigensolver.Validate(new LowestEigenvalues(settings.Count), new Discretization(model.Closed(), model.Element));
        return new(lattice, settings);
    }

    internal static Bands Solve(Model model, BandSettings settings, Backend backend, Action<double>? progress = null)
    {
        BandPath path = PathOf(model, settings);
        WaveSystem system = model.Closed() with { Bloch = new(0.25, 0.25) };
        var whole = new Discretization(system, model.Element);
        MemoryLimit.Require(whole, (double)Math.Min(backend.Threads.Count, path.Points.Length)
            * EigenMemory.EstimateBytes(whole, new LowestEigenvalues(settings.Count)));
        return new(model, whole, path, SharedJobs.Run(
            backend,
            path.Points.Length,
            alone => new BlochSweep(new Discretization(system, whole.Element), alone),
            (sweep, index) => path.Points[index].Solve(sweep, path.Lattice, settings.Count),
            progress));
    }
}

/// <summary>A range of frequencies that no band reaches.</summary>
public sealed class BandGap
{
    internal BandGap(int aboveBand, double low, double high) => (AboveBand, Low, High) = (aboveBand, low, high);

    /// <summary>The band below it, counted from 1.</summary>
    public int AboveBand { get; }

    /// <summary>The top of that band.</summary>
    public double Low { get; }

    /// <summary>The bottom of the next.</summary>
    public double High { get; }

    /// <summary>The width over the frequency at the middle.</summary>
    public double Ratio => 2 * (High - Low) / (High + Low);
}
