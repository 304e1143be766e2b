using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Models;

/// <summary>
/// The sources by which a user's <see cref="PlaneWave"/> drives the scattered field, in the solver's units. The wave
/// has the scalar field f = g(t − d(x)) and the vector field u = √(μ₀/ε₀) f z×k. Here g is its signal, d its delay at
/// the point x, k its direction, and ε₀ and μ₀ belong to the medium around the scatterer. The sources are the currents
/// j = (ε − ε₀) u′ + σ u and m = (μ − μ₀) f′ + ρ f with the conductivities σ and ρ, the currents that the wave drives
/// in dispersive poles, and the values −f or −u·t on the scatterer's walls.
/// </summary>
/// <remarks>
/// The scatterer is cut into strips of cells across the wave. In each strip, g(t − d) is interpolated in the delay as Σ
/// Lₖ(d) g(t − dₖ), with the Lagrange polynomials Lₖ on Chebyshev nodes dₖ. Each term is a shape times a signal, so it
/// is projected onto the elements only once, and the derivative g′ comes from Lₖ′.
/// </remarks>
internal sealed class IncidentWave
{
    // A strip is up to two cells wide, and its interpolation should be far better than the cells'.
    private const int NodesBeyondOrder = 7;

    // On a grid many cells begin just where a strip does. This fraction of its width keeps them in that strip.
    private const double Rounding = 1e-9;

    // Each edge is sampled at these fractions of its length.
    private static readonly double[] Shares = [0, 0.25, 0.5, 0.75, 1];

    private readonly Surroundings around;
    private readonly Point direction;
    private readonly string name;

    // The least k·x on the scatterer, where the delay is 0.
    private readonly double front;

    public IncidentWave(PlaneWave wave, WaveSystem system, Problem problem, Scales scales)
    {
        Mesh mesh = system.Mesh;
        direction = double.IsFinite(wave.Angle)
            ? new(double.CosPi(wave.Angle / 180), double.SinPi(wave.Angle / 180))
            : throw wave.Origin.Error("the angle of a plane wave must be finite.");
        around = Surroundings.Of(system, direction, wave.Origin);
        name = wave.Origin.Locate("the plane wave");
        double scale = scales.Field(problem.Physics.Fields[2]).Scale;
        Signal = time => time < 0 ? 0 : wave.Signal(time * scales.Time) / scale;

        IEnumerable<Point> OnEdge(int edge) =>
            Shares.Select(share => mesh.Map(OrientedCurve.PointOn(mesh, edge, share)).Position);
        IEnumerable<Point> OnCell(int cell) =>
            Enumerable.Range(cell * mesh.Shape.Corners, mesh.Shape.Corners).SelectMany(OnEdge);
        double[] reach = [.. around.Cells.SelectMany(OnCell)
            .Concat(around.Walls.Concat(around.Conductors).SelectMany(OnEdge)).Select(direction.Dot)];
        front = reach.Min();
        double longest = Delay(reach.Max() * direction);
        Signals = [Signal, time => Signal(time - longest)];
        int nodes = problem.Order + NodesBeyondOrder;

        // The cells of each medium carry the currents of its contrast and those of its poles.
        IEnumerable<Source> inCells =
            from cells in around.Cells.GroupBy(cell => system.Media[cell])
            let strips = Strips(cells, OnCell, nodes).ToArray()
            let currents = PoleCurrents(cells.Key, strips.Max(strip => strip.Nodes[0] - strip.Nodes[^1]) / nodes)
            from strip in strips
            from source in InCells(new(strip.Members), cells.Key, strip.Nodes)
                .Concat(currents.SelectMany(current =>
                    Carrying(new RegionSupport(strip.Members), current.Field, 1, strip.Nodes, current.Signal)))
            select source;
        Sources =
        [
            .. inCells,
            .. Strips(around.Walls, OnEdge, nodes).SelectMany(strip =>
                Carrying(new DrivenWallSupport(strip.Members), FieldKind.Magnetic, -1, strip.Nodes, Signal)),
            .. Strips(around.Conductors, OnEdge, nodes).SelectMany(strip =>
                Carrying(new DrivenWallSupport(strip.Members), FieldKind.Electric, -1, strip.Nodes, Signal)),
        ];
        System = system with { Walls = [.. system.Walls] };
        foreach (int edge in around.Walls)
        {
            System.Walls[edge] = Wall.Driven;
        }
    }

    /// <summary>The system of the scattered field, in which the scatterer's walls are driven.</summary>
    public WaveSystem System { get; }

    /// <summary>What scatters, and the medium around it.</summary>
    public Surroundings Around => around;

    /// <summary>The signal g, which is zero before t = 0.</summary>
    public Func<double, double> Signal { get; }

    /// <summary>The wave's signal at the first and at the last point of the scatterer that it meets.</summary>
    public IReadOnlyList<Func<double, double>> Signals { get; }

    public IReadOnlyList<Source> Sources { get; }

    /// <summary>The ratio |u| / f of the wave, so that its intensity is this times f².</summary>
    public double VectorPerScalar => Math.Sqrt(around.Permeability / around.Permittivity);

    /// <summary>The wave's fields u and f where g = 1.</summary>
    public FieldValue Amplitude => new(-VectorPerScalar * direction.Y, VectorPerScalar * direction.X, 1);

    private double Slowness => Math.Sqrt(around.Permittivity * around.Permeability);

    /// <summary>Returns the delay d at a point. A steady wave there is <see cref="Amplitude"/> × exp(iωd).</summary>
    public double Delay(Point at) => (direction.Dot(at) - front) * Slowness;

    /// <summary>
    /// Refuses an oblique wave on a lattice in a run in time. Such a pulse reaches each cell of the lattice at another
    /// time, which no Bloch phase can express.
    /// </summary>
    public void RequireNormalToLattice()
    {
        if (System.HasPhases || (System.Mesh.Seams?.Lattice.Vectors ?? [])
            .Any(vector => Math.Abs(vector.Dot(direction)) > 1e-9 * vector.Length))
        {
            throw new InputException($"{name} must travel at right angles to the lattice vector in a run, with k = 0. "
                + "Change its angle, drive the cell by a source with the phases of k, or use `kite solve`.");
        }
    }

    private static double[] Chebyshev(double low, double high, int count) =>
        [.. Enumerable.Range(0, count)
            .Select(node => (low + high) / 2 + (high - low) / 2 * double.CosPi((node + 0.5) / count))];

    /// <summary>Evaluates the Lagrange polynomial that is 1 at the node <c>own</c>, and its derivative.</summary>
    private static (double Value, double Slope) Lagrange(double[] nodes, double own, double at)
    {
        double value = 1, slope = 0;
        foreach (double node in nodes)
        {
            if (node != own)
            {
                slope = (slope * (at - node) + value) / (own - node);
                value = value * (at - node) / (own - node);
            }
        }

        return (value, slope);
    }

    /// <summary>
    /// Groups cells or edges into strips of similar delay, and returns each strip with its Chebyshev nodes in the
    /// delay.
    /// </summary>
    /// <param name="outline">Gives points on a cell or an edge.</param>
    /// <param name="nodes">The number of nodes in each strip.</param>
    private IEnumerable<(int[] Members, double[] Nodes)> Strips(
        IEnumerable<int> members, Func<int, IEnumerable<Point>> outline, int nodes)
    {
        var parts = members.Select(member => (Member: member, Points: outline(member).ToArray())).ToArray();
        double width =
            parts.Select(part => part.Points.Max(at => (at - part.Points[0]).Length)).DefaultIfEmpty().Max() * Slowness;

        // A wall across the wave has one delay, but the nodes must be distinct.
        return
            from part in parts
            group part by (int)(part.Points.Min(Delay) / width + Rounding) into strip
            let delays = strip.SelectMany(part => part.Points).Select(Delay).ToArray()
            select (strip.Select(part => part.Member).ToArray(),
                Chebyshev(delays.Min(), Math.Max(delays.Max(), delays.Min() + width / 2), nodes));
    }

    /// <summary>
    /// Returns, for each field with poles in this medium, the current that the signal g drives in them.
    /// </summary>
    private (FieldKind Field, Func<double, double> Signal)[] PoleCurrents(Medium medium, double spacing) =>
    [
        .. from field in Enum.GetValues<FieldKind>()
           where medium.Poles(field).Length > 0
           select (field, (Func<double, double>)new PoleCurrent(medium.Poles(field), Signal, spacing / 8).At),
    ];

    /// <summary>
    /// Returns sources that add up to sign × one field of the wave, with the given signal in place of g.
    /// </summary>
    private IEnumerable<Source> Carrying(
        SourceSupport support, FieldKind field, double sign, double[] nodes, Func<double, double> signal) =>
        nodes.Select(node => new SeparableSource(
            name,
            support,
            field,
            at => FieldValue.Of(field, sign * Lagrange(nodes, node, Delay(at)).Value * Amplitude[field]),
            time => signal(time - node)));

    /// <summary>Returns the currents j and m that the wave sets up in one strip of cells of one medium.</summary>
    private IEnumerable<Source> InCells(RegionSupport cells, Medium medium, double[] nodes)
    {
        Point vector = Amplitude.Electric;
        foreach (double node in nodes)
        {
            FieldValue Shape(Point at)
            {
                var (value, slope) = Lagrange(nodes, node, Delay(at));
                Point j = medium.Conductivity.At(at) * value * vector
                    - slope * (medium.Permittivity.At(at) * vector - around.Permittivity * vector);
                return new(j.X, j.Y, medium.MagneticConductivity.At(at) * value
                    - slope * (medium.Permeability.At(at).ZZ - around.Permeability));
            }

            foreach (FieldKind field in Enum.GetValues<FieldKind>().Where(field => Scatters(medium, field)))
            {
                yield return new SeparableSource(name, cells, field, Shape, time => Signal(time - node));
            }
        }
    }

    private bool Scatters(Medium medium, FieldKind field) => medium.IsLossy(field)
        || medium.Mass(field) != Matrix3.Isotropic(field == FieldKind.Electric
            ? around.Permittivity
            : around.Permeability);
}
