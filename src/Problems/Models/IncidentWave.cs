using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Models;

/// <summary>
/// A plane wave f = g(t − d(x)), u = √(μ₀/ε₀) f z×k as the sources of the field that it scatters, in
/// the solver's units: j = (ε − ε₀) u′ + σ u and m = (μ − μ₀) f′ + ρ f, where ε₀ and μ₀ surround the
/// scatterer, the currents that it drives in poles, and −f or −u·t on the scatterer's walls.
/// </summary>
/// <remarks>
/// In each strip of cells across the wave, g(t − d) is interpolated in the delay d, as Σ Lₖ(d) g(t −
/// dₖ). Each term is separable, so it is projected only once, and g′ comes from Lₖ′.
/// </remarks>
internal sealed class IncidentWave
{
    // A strip is up to two cells wide, and its interpolation should be far better than the cells'.
    private const int NodesBeyondOrder = 7;

    // Of a strip's width. On a grid many cells begin just where a strip does, and they belong to it.
    private const double Rounding = 1e-9;

    private static readonly double[] Shares = [0, 0.25, 0.5, 0.75, 1];

    private readonly Surroundings around;
    private readonly Point direction;
    private readonly string name;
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
        Sources =
        [
            .. from cells in around.Cells.GroupBy(cell => system.Media[cell])
               let strips = Strips(cells, OnCell, nodes).ToArray()
               let currents = PoleCurrents(cells.Key, strips.Max(strip => strip.Nodes[0] - strip.Nodes[^1]) / nodes)
               from strip in strips
               from source in InCells(new(strip.Members), cells.Key, strip.Nodes)
                   .Concat(currents.SelectMany(current =>
                       Carrying(new RegionSupport(strip.Members), current.Field, 1, strip.Nodes, current.Signal)))
               select source,
            .. Strips(around.Walls, OnEdge, nodes).SelectMany(strip =>
                Carrying(new DrivenWallSupport(strip.Members), FieldKind.Magnetic, -1, strip.Nodes, Signal)),
            .. Strips(around.Conductors, OnEdge, nodes).SelectMany(strip =>
                Carrying(new DrivenWallSupport(strip.Members), FieldKind.Electric, -1, strip.Nodes, Signal)),
        ];
        System = system with { Walls = [.. system.Walls] };
        Array.ForEach(around.Walls, edge => System.Walls[edge] = Wall.Driven);
    }

    /// <summary>The system of the scattered field, in which the scatterer's walls are driven.</summary>
    public WaveSystem System { get; }

    /// <summary>What scatters, and the medium around it.</summary>
    public Surroundings Around => around;

    /// <summary>g.</summary>
    public Func<double, double> Signal { get; }

    /// <summary>The wave at the first and at the last point of the scatterer.</summary>
    public IReadOnlyList<Func<double, double>> Signals { get; }

    public IReadOnlyList<Source> Sources { get; }

    /// <summary>|u| / f, so that the intensity is this times f².</summary>
    public double VectorPerScalar => Math.Sqrt(around.Permeability / around.Permittivity);

    /// <summary>u and f for g = 1.</summary>
    public FieldValue Amplitude => new(-VectorPerScalar * direction.Y, VectorPerScalar * direction.X, 1);

    private double Slowness => Math.Sqrt(around.Permittivity * around.Permeability);

    /// <summary>d, so that a steady wave is <see cref="Amplitude"/> × exp(iωd).</summary>
    public double Delay(Point at) => (direction.Dot(at) - front) * Slowness;

    /// <summary>
    /// An oblique pulse reaches each cell of a lattice at another time, which no Bloch phase can say.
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

    private static (double Value, double Slope) Lagrange(double[] nodes, double own, double at)
    {
        double value = 1, slope = 0;
        foreach (double node in nodes)
        {
            if (node != own)
            {
                (value, slope) = (value * (at - node) / (own - node), (slope * (at - node) + value) / (own - node));
            }
        }

        return (value, slope);
    }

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

    private (FieldKind Field, Func<double, double> Signal)[] PoleCurrents(Medium medium, double spacing) =>
    [
        .. from field in Enum.GetValues<FieldKind>()
           where medium.Poles(field).Length > 0
           select (field, (Func<double, double>)new PoleCurrent(medium.Poles(field), Signal, spacing / 8).At),
    ];

    // sign × the wave's field, with another signal in place of g.
    private IEnumerable<Source> Carrying(
        SourceSupport support, FieldKind field, double sign, double[] nodes, Func<double, double> signal) =>
        nodes.Select(node => new SeparableSource(
            name,
            support,
            field,
            at => FieldValue.Of(field, sign * Lagrange(nodes, node, Delay(at)).Value * Amplitude[field]),
            time => signal(time - node)));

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
