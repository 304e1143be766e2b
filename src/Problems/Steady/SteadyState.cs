using System.Numerics;
using System.Runtime.InteropServices;
using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Threads;
using KiteVerify.CellMethod.Harmonic;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Gratings;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Monitoring;
using KiteVerify.Problems.Review;
using KiteVerify.Problems.Sampling;

namespace KiteVerify.Problems.Steady;

/// <summary>
/// The steady (time-harmonic) response of a problem in the plane, at each frequency of its <see cref="Monitors"/>.
/// Compute it with <see cref="Solve"/>. The sources' signals in time are left out, so each source acts as Re(its value
/// × exp(−iωt)). Powers are means over a period, per unit length along z, with one value for each frequency.
/// </summary>
public sealed class SteadyState
{
    /// <summary>
    /// The fields are kept if there are at most this many frequencies. With more, a field is solved for again when it
    /// is wanted.
    /// </summary>
    internal const int MostKept = 8;

    private readonly Backend backend;
    private readonly SteadyReading[] readings;
    private readonly Complex[]?[] kept;

    // If this is set, all threads and ranks solve each frequency together. Otherwise each takes its own frequencies.
    private readonly bool isSpread;

    internal SteadyState(SteadyPlan plan, Backend backend)
    {
        Plan = plan;
        this.backend = backend;
        int count = plan.Frequencies.Count, ranks = backend.Communicator.Size;
        int atOnce = Math.Min(backend.Threads.Count, (count + ranks - 1) / ranks);
        isSpread = count < Math.Max(ranks, 2)
            || backend.Communicator.Max(atOnce * plan.Bytes / MemoryLimit.Available) > 0.5;
        double[] Solve(SteadySolver solver, int index)
        {
            var (fields, solved) = solver.Solve(index);
            return [.. solved.Pack(), .. count <= MostKept ? Scalars.Parts(fields.Values.AsSpan()) : []];
        }

        double[][] results;
        if (isSpread)
        {
            using var solver = new SteadySolver(plan, backend);
            results = [.. Enumerable.Range(0, count).Select(index => Solve(solver, index))];
        }
        else
        {
            results = SharedJobs.Run(backend, count, alone => new SteadySolver(plan, alone), Solve);
        }

        readings = Array.ConvertAll(results, SteadyReading.Unpack);
        kept = [.. results.Zip(readings, (result, reading) =>
            count <= MostKept ? MemoryMarshal.Cast<double, Complex>(result.AsSpan(reading.Length)).ToArray() : null)];
        Readings = new(new Transforms(plan.Points, [.. readings.SelectMany(reading => reading.Samples)]))
        {
            Ports = plan.Model.Ports is { } ports ? PortSolver.Gather(ports, readings.Select(reading => reading.Ports))
                : null,
        };
        Orders = plan.Model.Grating is null
            ? null
            : new(plan.Model, [.. readings.Select(r => OrderReading.Unpack(r.Orders))]);
        Warnings =
        [
            .. HarmonicAdvice.ForSteadyStates(plan.Model, plan.Points.Monitors),
            .. HarmonicAdvice.OfSteadyStates(plan.Model, Each(r => r.Error), Each(r => r.Gain), plan.Layer.PinnedDepth),
            .. Readings.Warnings,
            .. GuideAdvice.Of(Readings.Ports, plan.Model, isRun: false),
            .. Orders?.Warnings ?? [],
        ];
    }

    /// <summary>
    /// The complex amplitudes at the probes, the mean power through the curves, and any S-parameters and far field.
    /// </summary>
    public Readings Readings { get; }

    /// <summary>
    /// The diffraction orders of a grating, or null unless a plane wave falls on a cell with one lattice vector. For a
    /// grating all fields are the total ones, <see cref="Supplied"/> is the incident power, and <see cref="Radiated"/>
    /// is the power of the orders.
    /// </summary>
    public Diffraction? Orders { get; }

    /// <summary>Warnings about what is doubtful in the problem or in its results.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// The power that the sources and driven walls supply. With a plane wave, it is the power that drives the scattered
    /// field.
    /// </summary>
    public IReadOnlyList<double> Supplied => Power(reading => reading.Supplied);

    /// <summary>
    /// The power that the perfectly matched layer (PML) and the absorbing walls take. With a plane wave, that is the
    /// scattered power.
    /// </summary>
    public IReadOnlyList<double> Radiated => Power(reading => reading.Radiated);

    internal SteadyPlan Plan { get; }

    /// <summary>The relative size of the last correction in each frequency's iterative refinement.</summary>
    internal double[] Errors => Each(reading => reading.Error);

    /// <summary>The index of the frequency at which the fields hold the most energy.</summary>
    internal int Strongest => readings.Index().MaxBy(reading => reading.Item.Energy).Index;

    /// <summary>
    /// Solves a problem at all frequencies of its monitors. The frequencies are divided among the backend's threads and
    /// MPI ranks. If they are fewer than the ranks, or too large to be held in memory side by side, all work together
    /// on one frequency at a time.
    /// </summary>
    /// <exception cref="ComputationException">The system is singular at one of the frequencies.</exception>
    public static SteadyState Solve(Problem problem, Backend backend) =>
        new(new(Model.Create(problem, backend.Communicator.Size), backend.Communicator.Size), backend);

    /// <summary>
    /// Returns the power that materials absorb outside the PML. With a plane wave it is absorbed from the total field,
    /// which includes the wave itself.
    /// </summary>
    /// <param name="region">The name of a region, or null for all materials together.</param>
    /// <exception cref="InputException">No such region has a lossy material.</exception>
    public IReadOnlyList<double> Absorbed(string? region = null)
    {
        int index = region is null ? 0 : 1
            + Names.IndexOf("lossy region", region, Plan.Absorbers.Select(known => known.Label));
        return Power(reading => reading.Absorbed[index]);
    }

    /// <summary>
    /// Returns the complex fields at the frequency with this index. With a plane wave they are the scattered fields,
    /// except on a grating. Every MPI rank must call this.
    /// </summary>
    public Mode Field(int index)
    {
        var (real, imaginary) = Parts(index, -Complex.ImaginaryOne);
        return new(real, imaginary);
    }

    /// <summary>
    /// Returns the real and the imaginary part of the solver's scalar f and of vectorFactor × its vector u, at the
    /// frequency with this index. Every MPI rank must call this.
    /// </summary>
    internal (FieldSnapshot Real, FieldSnapshot Imaginary) Parts(int index, Complex vectorFactor)
    {
        using Backend? alone = isSpread ? null : backend.Alone();
        using var solver = new SteadySolver(Plan, alone ?? backend);
        Amplitudes fields = kept[index] is null ? solver.Solve(index).Fields : new(solver.System);
        kept[index]?.CopyTo(fields.Values, 0);
        FieldSnapshot Part(Complex turn) =>
            new(Plan.Model, fields.RealPart(vectorFactor * turn, turn), (alone ?? backend).Communicator);
        return (Part(1), Part(-Complex.ImaginaryOne));
    }

    private double[] Each(Func<SteadyReading, double> value) => [.. readings.Select(value)];

    private double[] Power(Func<SteadyReading, double> value) =>
        Each(reading => value(reading) * Plan.Model.Scales.Power);
}
