using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Fields;
using KiteVerify.CellMethod.Harmonic;
using KiteVerify.Problems.Gratings;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Monitoring;

namespace KiteVerify.Problems.Steady;

/// <summary>
/// Solves the time-harmonic equations of a <see cref="SteadyPlan"/> at one frequency after another, on one backend. For
/// each frequency it factors the system, builds the loads (the right-hand side), solves, and reads off the powers and
/// the monitored fields. Every MPI rank of the backend must make each call.
/// </summary>
internal sealed class SteadySolver : IDisposable
{
    private readonly SteadyPlan plan;
    private readonly HarmonicLoads loader;
    private readonly FieldSampler sampler;
    private readonly PortTraces? traces;

    public SteadySolver(SteadyPlan plan, Backend backend)
    {
        this.plan = plan;
        System = new(plan.System, plan.Model.Element, backend, sweeps: plan.Frequencies.Count > 1);
        loader = new(System);
        traces = plan.Model.Ports is { } ports ? new(System, ports) : null;
        sampler = new(System.Discretization, plan.Places);
    }

    public HarmonicSystem System { get; }

    private IncidentWave? Incident => plan.Model.Incident;

    private Grating? Grating => plan.Model.Grating;

    /// <summary>
    /// Solves at the frequency with this index. Returns the fields and what is read from them. With an incident plane
    /// wave the fields are the scattered ones, except on a grating.
    /// </summary>
    public (Amplitudes Fields, SteadyReading Reading) Solve(int frequency)
    {
        double omega = Math.Tau * plan.Frequencies[frequency] / plan.Model.Scales.Frequency;
        Point bloch = Grating?.Bloch(omega) ?? Bloch(omega);
        using var factor = new HarmonicFactor(System, omega, plan.Layer.Times(1 / omega), bloch);
        Amplitudes loads = new(System), fields = new(System);
        foreach (SeparableSource source in plan.Sources)
        {
            loader.AddSource(loads, source, factor.Mesh, bloch);
        }

        foreach (var (sheet, turn) in plan.Model.Beams.SelectMany(beam => beam.Steady(omega)))
        {
            Amplitudes part = new(System);
            new HarmonicLoads(System).AddSource(part, sheet, factor.Mesh, bloch);
            VectorMath.AddScaled<Complex>(loads.Values, turn, part.Values);
        }

        Amplitudes? total = Incident is null ? null : AddIncident(loads, Incident, omega);
        RayleighBoundary? sides = Grating is null ? null : new(Grating, System, omega, 1 / plan.Model.Fields[2].Scale);
        sides?.AddLoads(loads, factor);
        var (waves, excess) = traces is null ? ([], 0) : new PortSolver(traces, factor).Complete(loads);
        double error = factor.SolveChecked(loads, fields).Error;

        // The materials absorb from the total field, which includes an incident wave.
        PowerAccount own = new(System, omega, factor.Mesh, fields), whole = own;
        if (total is not null)
        {
            VectorMath.AddScaled<Complex>(total.Values, 1, fields.Values);
            whole = new(System, omega, factor.Mesh, total);
        }

        double Absorbed(int[]? cells) => whole.Loss(LossCause.Conductivity, cells)
            + whole.Loss(LossCause.LossTangent, cells) + whole.Loss(LossCause.Dispersion, cells);
        Complex work = System.Sum(position => HarmonicSystem.Fields.Aggregate(
            Complex.Zero, (sum, field) =>
                sum + VectorMath.Dot<Complex>(fields[field, position], loads[field, position])));
        SteadyReading reading = new(
            Error: error,
            Gain: factor.Gain(fields),
            Energy: own.Energy(),
            Supplied: work.Real / 2 + excess,
            Radiated: own.Loss(LossCause.Layer) + own.Loss(LossCause.AbsorbingWalls) + excess,
            Absorbed: [Absorbed(Grating?.Inner), .. plan.Absorbers.Select(region => Absorbed(Inner(region.Cells)))],
            Ports: waves,
            Samples: [.. Sample(fields, 1), .. Sample(fields, -Complex.ImaginaryOne)]);
        if (sides is not null)
        {
            OrderReading orders = sides.Read(fields, Absorbed(null));
            reading = reading with
            {
                Supplied = sides.Incident,
                Radiated = sides.Incident * orders.Orders.Sum(order => order.Efficiency),
                Orders = orders.Pack(),
            };
        }

        return (fields, reading);
    }

    public void Dispose() => System.Dispose();

    private int[] Inner(int[] cells) => Grating is null ? cells : [.. cells.Intersect(Grating.Inner)];

    /// <summary>
    /// Returns the Bloch vector. A plane wave imposes its own on a lattice; otherwise it is the problem's.
    /// </summary>
    private Point Bloch(double omega)
    {
        if (Incident is not { } wave || System.System.Mesh.Seams is not { Lattice: var lattice })
        {
            return System.System.Bloch;
        }

        double Slowness(int axis) => wave.Delay(Point.Along(axis)) - wave.Delay(default);
        return lattice.Bloch(omega * new Point(Slowness(0), Slowness(1)));
    }

    /// <summary>
    /// Adds the loads by which a plane wave drives the scattered field: iω (M − M₀) times the wave, where M and M₀ are
    /// the mass matrices of the actual and of the surrounding medium, and minus the wave on the scatterer's walls.
    /// Returns the wave's projection onto the scatterer's cells.
    /// </summary>
    private Amplitudes AddIncident(Amplitudes loads, IncidentWave incident, double omega)
    {
        Surroundings around = incident.Around;
        double size = 1 / plan.Model.Fields[2].Scale;
        var wave = new ComplexField(incident.Amplitude, at =>
            Complex.FromPolarCoordinates(size, omega * incident.Delay(at)));
        HashSet<int> cells = [.. around.Cells];
        Amplitudes projection = loader.Project(wave, cells);
        System.ForEach(position =>
        {
            int cell = System.Cells[position];
            foreach (FieldKind field in cells.Contains(cell) ? HarmonicSystem.Fields : [])
            {
                double outside = field == FieldKind.Electric ? around.Permittivity : around.Permeability;
                Span<Complex> x = projection[field, position], load = loads[field, position];
                System.Masses(field).At(cell, omega, mesh: null, walls: false).AddProduct(new(0, omega), x, load);
                System.Masses(field).Plain(cell).AddProduct(new(0, -omega * outside), x, load);
            }
        });
        foreach (int edge in around.Walls.Concat(around.Conductors))
        {
            loader.Prescribe(loads, edge, wave with { Factor = at => -wave.Factor(at) });
        }

        return projection;
    }

    /// <summary>
    /// Returns the real part of turn × the fields at the monitored points, followed by that of turn × the plane wave as
    /// one more point. So turn = 1 gives the real parts, and turn = −i the imaginary parts.
    /// </summary>
    private double[] Sample(Amplitudes fields, Complex turn)
    {
        var values = new FieldValue[sampler.Count + 1];
        sampler.Sample(fields.RealPart(turn, turn), System.Backend.Communicator, values);
        values[^1] = new(0, 0, turn.Real / plan.Model.Fields[2].Scale);
        int length = plan.Points.ValuesPerPoint;
        double[] packed = new double[values.Length * length];
        for (int point = 0; point < values.Length; point++)
        {
            values[point].Pack(packed.AsSpan(point * length, length));
        }

        return packed;
    }
}

/// <summary>
/// What is read from the steady state at one frequency, in the solver's units. Powers are means over a period.
/// </summary>
/// <param name="Error">The last correction of the iterative refinement, relative to the solution.</param>
/// <param name="Gain">About ω over its distance from the nearest resonance that the solution holds.</param>
/// <param name="Absorbed">The absorbed power in all, and then in each of <see cref="SteadyPlan.Absorbers"/>.</param>
/// <param name="Ports">The ports' waves and S, as <see cref="PortSolver.Complete"/> returns them.</param>
/// <param name="Samples">The fields at the monitored points, laid out as <see cref="Transforms"/> takes them.</param>
internal sealed record SteadyReading(
    double Error, double Gain, double Energy, double Supplied, double Radiated, double[] Absorbed,
    double[] Ports, double[] Samples)
{
    /// <summary>A grating's <see cref="OrderReading"/> in packed form, or empty.</summary>
    public double[] Orders { get; init; } = [];

    /// <summary>The length of the array that <see cref="Pack"/> returns.</summary>
    public int Length => 5 + Lists.Sum(list => 1 + list.Length);

    private double[][] Lists => [Absorbed, Ports, Samples, Orders];

    /// <summary>
    /// Restores a reading from the start of an array that begins with the numbers of <see cref="Pack"/>.
    /// </summary>
    public static SteadyReading Unpack(double[] x)
    {
        int at = 5;
        double[] NextList()
        {
            int start = at + 1;
            at = start + (int)x[at];
            return x[start..at];
        }

        double[] absorbed = NextList();
        double[] ports = NextList();
        double[] samples = NextList();
        double[] orders = NextList();
        return new(x[0], x[1], x[2], x[3], x[4], absorbed, ports, samples) { Orders = orders };
    }

    /// <summary>
    /// Returns the reading as plain numbers that MPI ranks can exchange: the five single values, and then each list
    /// preceded by its length.
    /// </summary>
    public double[] Pack() =>
        [Error, Gain, Energy, Supplied, Radiated, .. Lists.SelectMany(list => list.Prepend(list.Length))];
}
