using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Fields;
using KiteVerify.CellMethod.Monomial;
using KiteVerify.CellMethod.Planar;
using KiteVerify.CellMethod.Pml;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Meshing.Building;
using KiteVerify.Problems.Waveguides;

namespace KiteVerify.Problems.Models;

/// <summary>
/// A problem that has been checked and put into the solver's terms and units: the refined and
/// graded mesh, a medium for each cell, a wall for each facet, and the sources. Every analysis begins with
/// <see cref="Create"/> and then discretizes the model's <see cref="System"/>.
/// </summary>
internal sealed class Model
{
    private readonly WallAssignment walls;
    private readonly Dictionary<string, TracedCurve> traced = [];

    // On a grating, the reason why the plane wave cannot drive a run in time. A steady state may still take it.
    private readonly InputException? notInTime;

    // All sources except those of the ports.
    private readonly Source[] stated;

    private Model(Problem problem, Mesh mesh, bool asGrating = false)
    {
        Problem = problem;
        Scales = new(problem.Units, problem.Physics);
        Fields = [.. problem.Physics.Fields.Select(Scales.Field)];
        walls = WallAssignment.Create(problem, mesh);
        System = new(mesh, MediaAssignment.Assign(problem, mesh, Scales), walls.Walls)
        {
            Bloch = problem.Periodic?.Bloch ?? default,
        };
        if (problem.Pml is { } pml)
        {
            MatchedLayer layer = LayerPlacement.Place(pml, problem.Mesh, mesh, problem.Rules == Rules.Format1);
            System = System.WithLayer(layer, problem.Order);
        }

        Initial = Drives.Initial(problem, Scales);
        Grating = asGrating ? new(problem.PlaneWave!, System) : null;
        try
        {
            Incident = problem.PlaneWave is { } wave && !asGrating ? new(wave, System, problem, Scales) : null;
        }
        catch (InputException refusal) when (Grating.Describes(problem, mesh))
        {
            notInTime = new($"{refusal.Message} On a periodic cell, `kite solve` also takes a substrate or a mirror.");
        }

        System = Grating?.System ?? Incident?.System ?? System;
        Beams = [.. problem.Beams.Select(beam => new Beam(beam, this))];
        stated =
        [
            .. walls.Applied.SelectMany(wall => Drives.OfBoundary(wall.Boundary, wall.Edges, problem.Physics, Scales)),
            .. problem.Sources.SelectMany(current => Drives.OfCurrent(current, this)),
            .. Beams.SelectMany(beam => beam.Sources),
            .. Incident?.Sources ?? [],
        ];
        ProbePlaces = [.. problem.Probes.Select(probe =>
            Locate(probe.At, probe.Z is null ? 2 : 3, $"probe {Names.Quote(probe.Name)}", probe.Origin))];
        foreach (Current current in problem.Sources.Where(current => current.At is not null))
        {
            Locate(current.At!.Value, current.Coordinates, $"source {current.Component}", current.Origin);
        }
    }

    public Problem Problem { get; }

    public Scales Scales { get; }

    /// <summary>
    /// The components that <see cref="Physics.FieldNames"/> lists, with the user's names, signs and units.
    /// </summary>
    public IReadOnlyList<ScaledField> Fields { get; }

    /// <summary>The component that is shown and fitted unless the user names another.</summary>
    public ScaledField LeadingField => Scales.Field(Drives.Leading(Problem));

    /// <summary>The equations as they are stepped in time. Eigenproblems use <see cref="Closed"/> instead.</summary>
    public WaveSystem System { get; }

    public Mesh Mesh => System.Mesh;

    /// <summary>The finite element: the user's own, or the one for the problem's order, spaces and basis.</summary>
    public IElement Element =>
        field ??= Problem.Element?.Invoke(Problem.Order).CheckedFor(Mesh) ?? (Problem.Basis, Problem.Spaces) switch
        {
            (Basis.Monomial, _) => MonomialElement.Of(Problem.Order),
            (_, Spaces.Swapped) => Elements.Swapped(Mesh.Shape, Problem.Order),
            _ => Elements.Standard(Mesh.Shape, Problem.Order),
        };

    /// <summary>All sources of a run, those of the ports included.</summary>
    public IReadOnlyList<Source> Sources => field ??= [.. stated, .. Ports?.Sources ?? []];

    /// <summary>
    /// The waveguide ports, or null if the problem has none. They are built when they are first asked for.
    /// </summary>
    public PortSet? Ports => field ??= Problem.Ports.Count == 0 ? null : new(Problem, Scales, new(
        System,
        (name, origin) =>
            Trace(name, origin)?.Points ?? OrientedCurve.Of(Mesh, name, origin).Points(Mesh, Problem.Order),
        (from, to) =>
            new TracedCurve("", new([Stroke.Segment(from, to)], false), Mesh, Problem.Order, Locator.Locate).Points,
        Locator.Locate));

    public IReadOnlyList<Beam> Beams { get; }

    public IncidentWave? Incident { get; }

    /// <summary>
    /// The periodic cell under a plane wave. Only the <see cref="Steady"/> model has one, and there it takes the place
    /// of <see cref="Incident"/> and of the matched layer.
    /// </summary>
    public Grating? Grating { get; }

    /// <summary>
    /// The model for steady states. It differs from this one only for a periodic cell under a plane wave.
    /// </summary>
    public Model Steady => field ??= Grating is null && Grating.Describes(Problem, Mesh)
        ? new(Problem, Mesh, asGrating: true) { SingularPoints = SingularPoints, PolygonVertices = PolygonVertices }
        : this;

    public MatchedLayer? Layer => System.Layer;

    public Func<Point, FieldValue>? Initial { get; }

    /// <summary>
    /// For each probe, its local coordinates in every corner (a cell's part at one vertex) that holds it.
    /// </summary>
    public IReadOnlyList<CornerPoint[]> ProbePlaces { get; }

    /// <summary>The points toward which the mesh was graded.</summary>
    public IReadOnlyList<SingularPoint> SingularPoints { get; private init; } = [];

    /// <summary>
    /// The number of bends that were not graded, because they belong to a polygon that stands for a smooth curve.
    /// </summary>
    public int PolygonVertices { get; private init; }

    private PointLocator Locator => field ??= new(Mesh);

    /// <summary>
    /// Builds the model of a problem. Bad names and values, and a size beyond the memory, are refused before the mesh
    /// is refined.
    /// </summary>
    /// <param name="ranks">The number of MPI processes that will share the unknowns.</param>
    /// <param name="gradedAt">For a run that is resumed, the <see cref="SingularPoints"/> that it began with.</param>
    public static Model Create(Problem problem, int ranks = 1, List<SingularPoint>? gradedAt = null)
    {
        Validate(problem);
        Mesh joined = PeriodicSides.Join(problem.Mesh, problem.Periodic);
        var model = new Model(problem, joined);
        MemoryLimit.BeforeRefining(problem, ranks);
        WaveSystem coarse = model.System;
        model = problem.Refine == 0 ? model : new(problem, Refinement.Uniform(joined, problem.Refine));
        if (problem.GradeCorners == 0)
        {
            return model;
        }

        var corners = new SingularPoints(problem.Rules == Rules.Format1 ? model.System : coarse, problem.Rules);
        var (graded, points) = CornerGrading.Grade(model.Mesh, gradedAt ?? corners.Points, problem.GradeCorners);
        return new(problem, graded) { SingularPoints = points, PolygonVertices = corners.PolygonVertices };
    }

    /// <summary>Partitions the mesh and discretizes this rank's cells. Every MPI rank must call this.</summary>
    public IDiscretization Discretize(Backend backend) => new Discretization(System, Element, backend.Partition(Mesh));

    /// <summary>
    /// Returns the system of the eigenproblem, in which the value on a driven boundary is zero. It refuses losses and
    /// open boundaries.
    /// </summary>
    public WaveSystem Closed()
    {
        if (!System.IsClosed && Leak() is { } leak)
        {
            throw leak.Origin.Error($"an eigenproblem must be closed and lossless, but this one has {leak.What}. "
                + "For resonance frequencies and Q, give `kite eigen` a --frequency to search near.");
        }

        Wall[] atRest = Array.ConvertAll(System.Walls, wall => wall == Wall.Driven ? Wall.Magnetic : wall);
        return System with { Walls = atRest };
    }

    /// <summary>
    /// Checks that this model can be run in time with these settings, and returns the stepper's options.
    /// </summary>
    public SteppingOptions Stepping(TimeSettings time)
    {
        if (notInTime is not null)
        {
            throw notInTime;
        }

        Schedule.Validate(time);
        Ports?.RequireSteppable();
        MediaAssignment.RequireCausal(Problem, System);
        Incident?.RequireNormalToLattice();
        if (time.Order > 2 && !System.IsClosed && Leak() is { } leak)
        {
            throw time.OrderOrigin.Error(
                $"order {time.Order} in time needs a closed, lossless problem, but this one has {leak.What}. "
                + "Use order 2.");
        }

        return new()
        {
            TimeOrder = time.Order,
            Integrator = time.Integrator,
            Sources = Sources,
            Assembled = time.Assembled,
        };
    }

    /// <summary>
    /// Returns a point's local coordinates in every corner that holds it, and refuses a point outside the mesh.
    /// </summary>
    /// <param name="what">The name of the point in that message.</param>
    public CornerPoint[] Locate(Point point, string what, Origin origin)
    {
        if (double.IsFinite(point.Length) && Locator.Locate(point) is { Length: > 0 } places)
        {
            return places;
        }

        var (min, max) = Mesh.BoundingBox();
        throw origin.Error($"{what} at {Mesh.Show(point)} is outside the mesh, which spans {Mesh.Show(min)} to "
            + $"{Mesh.Show(max)}. Positions are in mesh units.");
    }

    /// <summary>Locates a point, and also refuses it if the user gave the wrong number of coordinates.</summary>
    public CornerPoint[] Locate(Point point, int coordinates, string what, Origin origin) =>
        coordinates == Mesh.Dimension ? Locate(point, what, origin) : throw origin.Error(Mesh.Dimension == 3
            ? $"{what} has two coordinates, but the mesh is 3D. Give x, y and z."
            : $"{what} has three coordinates, but the mesh lies in the plane. Give x and y.");

    /// <summary>
    /// Returns the named curve that is given by coordinates, traced through the mesh, or null if the name belongs to a
    /// curve of the mesh. It refuses any other name.
    /// </summary>
    public TracedCurve? Trace(string name, Origin origin)
    {
        if (Problem.PlainCurve(name, origin) is { } curve && !traced.ContainsKey(name))
        {
            traced[name] = new(name, curve, Mesh, Problem.Order, Locator.Locate);
        }

        return traced.GetValueOrDefault(name);
    }

    private static void Validate(Problem problem)
    {
        PlanarOnly.Check(problem);
        if (problem is { IsSolid: true, Element: null })
        {
            // This throws for an order that tetrahedra do not have.
            _ = Elements.Standard(problem.Mesh.Shape, problem.Order);
        }

        string? fault = problem switch
        {
            { IsSolid: false, Physics.Dimension: 3 } => "the mesh lies in the plane, so it needs a polarization.",
            { Order: < 0 or > Elements.HighestOrder } =>
                $"the order must be from 0 to {Elements.HighestOrder}, but is {problem.Order}.",
            { Refine: < 0 } => $"the number of refinements must not be negative, but is {problem.Refine}.",
            { GradeCorners: < 0 or > MeshLimits.MaxGradingLevels } =>
                $"grading takes 0 to {MeshLimits.MaxGradingLevels} levels, not {problem.GradeCorners}.",
            { Basis: Basis.Monomial } when problem.Spaces != Spaces.Standard
                || problem.Mesh.Shape != CellShape.Triangle =>
                "the monomial basis exists for the standard spaces on triangles only. Use the mirror basis.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException(fault);
        }

        if (problem.Probes.GroupBy(probe => probe.Name).SelectMany(same => same.Skip(1))
            .FirstOrDefault() is { } repeated)
        {
            throw repeated.Origin.Error($"two probes are named {Names.Quote(repeated.Name)}. Rename one.");
        }
    }

    /// <summary>
    /// Names the first thing that lets energy out, with the place where the user gave it, or returns null.
    /// </summary>
    private (string What, Origin Origin)? Leak()
    {
        if (Problem.Pml is { } pml)
        {
            return ("a PML", pml.Origin);
        }

        Boundary? open = walls.Applied
            .FirstOrDefault(wall => wall.Edges.Length > 0 && System.Walls[wall.Edges[0]] == Wall.Absorbing).Boundary;
        if (open is not null)
        {
            return ($"the absorbing boundary {Names.Quote(open.Curve)}", open.Origin);
        }

        bool IsLossy(int cell) =>
            System.Media[cell].IsLossy(FieldKind.Electric) || System.Media[cell].IsLossy(FieldKind.Magnetic);
        Material? lossy = Problem.Materials.LastOrDefault(material =>
            material.Sigma is { Value: { Varies: true } or { Constant.XX: not 0 } }
                && Mesh.RegionCells(material.Region, default).Any(IsLossy));
        return lossy is null
            ? MediaAssignment.Dispersive(Problem, System)
            : ($"the conductivity sigma in region {Names.Quote(lossy.Region)}", lossy.Origin);
    }
}
