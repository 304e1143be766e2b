using KiteVerify.Algebra.Threads;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Spectral;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Review;

namespace KiteVerify.Problems.Lattices;

/// <summary>
/// The band diagram of a periodic, lossless problem: its lowest frequencies at each Bloch vector of a path through the
/// Brillouin zone, with their group velocities and the gaps between the bands. At each point, a count of the
/// eigenvalues proves that none is missed. Compute one with <see cref="Solve(Problem, BandSettings, Backend)"/>.
/// </summary>
public sealed class Bands
{
    private Bands(Model model, IDiscretization discretization, BandPath path, double[][] results)
    {
        Model = model;
        Discretization = discretization;
        Path = path;
        double speed = model.Scales.Length / model.Scales.Time;

        // Each band at each point has three numbers: the eigenvalue, and the x and y components of the velocity.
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

    /// <summary>The Bloch vectors of the path, in the basis of the reciprocal lattice.</summary>
    public IReadOnlyList<(double K1, double K2)> K { get; }

    /// <summary>
    /// The frequencies, indexed by the point of <see cref="K"/> and then by the band. They ascend at each point, and
    /// are in Hz with SI units.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> Frequencies { get; }

    /// <summary>
    /// The group velocity dω/dk for each entry of <see cref="Frequencies"/>, in m/s with SI units. Where bands meet,
    /// they are listed in the order that they have on the way to the next point of the path. At the last point, it is
    /// their order on the way to the point before.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<(double X, double Y)>> GroupVelocities { get; }

    /// <summary>The gaps between the bands, judged from the points of the path alone.</summary>
    public IReadOnlyList<BandGap> Gaps { get; }

    /// <summary>
    /// Warnings about what is doubtful in the problem, about bands that the mesh does not resolve, and about gaps that
    /// may really be crossings.
    /// </summary>
    public IReadOnlyList<string> Warnings { get; }

    internal Model Model { get; }

    internal IDiscretization Discretization { get; }

    internal BandPath Path { get; }

    /// <summary>
    /// Computes the bands of a periodic problem. The points of the path are shared among the backend's threads and MPI
    /// ranks. The problem's own Bloch vector is not used.
    /// </summary>
    public static Bands Solve(Problem problem, BandSettings settings, Backend backend) =>
        Solve(Model.Create(problem), settings, backend);

    /// <summary>
    /// Returns the gaps that several band diagrams along one path have in common, such as those of both polarizations.
    /// The bands of all diagrams are numbered together.
    /// </summary>
    /// <exception cref="InputException">The diagrams have different paths.</exception>
    public static IReadOnlyList<BandGap> CommonGaps(IReadOnlyList<Bands> all)
    {
        double[][] merged = Merged(all);

        // A diagram leaves a gap clear if no band passes through it, and no band that was not computed can.
        static bool Clears(Bands diagram, BandGap gap)
        {
            int[] countsBelow =
                [.. diagram.Frequencies.Select(point => point.Count(frequency => frequency <= gap.Low)).Distinct()];
            return countsBelow.Length == 1 && countsBelow[0] < diagram.Frequencies[0].Count;
        }

        return
        [
            .. Enumerable.Range(1, merged[0].Length - 1)
                .Select(band =>
                    new BandGap(band, merged.Max(point => point[band - 1]), merged.Min(point => point[band])))
                .Where(gap => gap.Ratio > BandPoint.Degenerate && gap.Low > 0 && all.All(one => Clears(one, gap))),
        ];
    }

    /// <summary>Returns, for each point of the path, the frequencies of all diagrams in ascending order.</summary>
    internal static double[][] Merged(IReadOnlyList<Bands> all) => all.All(one => one.K.SequenceEqual(all[0].K))
        ? [.. all[0].K.Select((_, point) => all.SelectMany(one => one.Frequencies[point]).Order().ToArray())]
        : throw new InputException("bands have common gaps only along one path.");

    /// <summary>
    /// Returns the path that the settings ask for. It refuses, at little cost, what cannot be solved.
    /// </summary>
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

        // This Bloch vector only makes the fields complex. Each job is solved at its own point of the path.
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

/// <summary>A band gap: a range of frequencies, between two neighbouring bands, that no band reaches.</summary>
public sealed class BandGap
{
    internal BandGap(int aboveBand, double low, double high) => (AboveBand, Low, High) = (aboveBand, low, high);

    /// <summary>The number of the band below the gap, counted from 1.</summary>
    public int AboveBand { get; }

    /// <summary>The gap's lower edge, which is the highest frequency of the band below.</summary>
    public double Low { get; }

    /// <summary>The gap's upper edge, which is the lowest frequency of the band above.</summary>
    public double High { get; }

    /// <summary>The gap's width divided by the frequency at its middle.</summary>
    public double Ratio => 2 * (High - Low) / (High + Low);
}
