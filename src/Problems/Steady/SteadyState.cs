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
/// The steady states at the frequencies of a problem's <see cref="Monitors"/>. Signals are left out, so each source
/// is Re(its value × exp(−iωt)). Powers are means over a period, per unit length along z.
/// </summary>
public sealed class SteadyState
{
    /// <summary>
    /// Up to so many frequencies, their fields are kept. Beyond, one is solved for again when it is wanted.
    /// </summary>
    internal const int MostKept = 8;

    private readonly Backend backend;
    private readonly SteadyReading[] readings;
    private readonly Complex[]?[] kept;
    private readonly bool isSpread;

    internal SteadyState(SteadyPlan plan, Backend backend)
    {
        (Plan, this.backend) = (plan, backend);
        int count = plan.Frequencies.Count, ranks = backend.Communicator.Size;
        int atOnce = Math.Min(backend.Threads.Count, (count + ranks - 1) / ranks);
        isSpread = count < Math.Max(ranks, 2)
            || backend.Communicator.Max(atOnce * plan.Bytes / MemoryLimit.Available) > 0.5;
        double[] Solve(SteadySolver solver, int index) => solver.Solve(index) is var (fields, reading)
            ? [.. reading.Pack(), .. count <= MostKept ? Scalars.Parts(fields.Values.AsSpan()) : []]
            : [];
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

    /// <summary>The complex amplitudes at the probes, and the mean power through the curves, by frequency.</summary>
    public Readings Readings { get; }

    /// <summary>
    /// Null unless a plane wave falls on a cell with one lattice vector. There all fields are the total ones,
    /// <see cref="Supplied"/> is the incident power, and <see cref="Radiated"/> that of the orders.
    /// </summary>
    public Diffraction? Orders { get; }

    /// <summary>What is doubtful in the problem or in its results.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// What the sources and driven walls give. With a plane wave, it is what drives the scattered field.
    /// </summary>
    public IReadOnlyList<double> Supplied => Power(reading => reading.Supplied);

    /// <summary>What the PML and the absorbing walls take. With a plane wave, that is the scattered power.</summary>
    public IReadOnlyList<double> Radiated => Power(reading => reading.Radiated);

    internal SteadyPlan Plan { get; }

    /// <summary>The relative size of each solve's last correction.</summary>
    internal double[] Errors => Each(reading => reading.Error);

    /// <summary>The index of the frequency at which the fields hold the most energy.</summary>
    internal int Strongest => readings.Index().MaxBy(reading => reading.Item.Energy).Index;

    /// <summary>
    /// Frequencies are shared among threads and ranks. Fewer than ranks, or large ones, are spread over
    /// them.
    /// </summary>
    /// <exception cref="ComputationException">The system is singular at one of the frequencies.</exception>
    public static SteadyState Solve(Problem problem, Backend backend) =>
        new(new(Model.Create(problem, backend.Communicator.Size), backend.Communicator.Size), backend);

    /// <summary>
    /// What the materials absorb outside the PML, in one region or in all. A plane wave's own field counts.
    /// </summary>
    /// <exception cref="InputException">No such region has a lossy material.</exception>
    public IReadOnlyList<double> Absorbed(string? region = null)
    {
        int index = region is null ? 0 : 1
            + Names.IndexOf("lossy region", region, Plan.Absorbers.Select(known => known.Label));
        return Power(reading => reading.Absorbed[index]);
    }

    /// <summary>
    /// The amplitudes at the frequency with this index; with a plane wave, the scattered ones. Collective.
    /// </summary>
    public Mode Field(int index) =>
        Parts(index, -Complex.ImaginaryOne) is var (real, imaginary) ? new(real, imaginary) : null!;

    /// <summary>The real and the imaginary part of f and of vectorFactor × u. Collective.</summary>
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
