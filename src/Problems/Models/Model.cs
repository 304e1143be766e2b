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

/// <summary>A problem that has been checked and put into the solver's terms, on its refined and graded mesh.</summary>
internal sealed class Model
{
    private readonly WallAssignment walls;
    private readonly Dictionary<string, TracedCurve> traced = [];
    private readonly InputException? notInTime;
    private readonly Source[] stated;
    private PointLocator? locator;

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

    /// <summary>Those of <see cref="Physics.FieldNames"/>, in the user's names, signs and units.</summary>
    public IReadOnlyList<ScaledField> Fields { get; }

    /// <summary>The one that is shown and fitted unless another is named.</summary>
    public ScaledField LeadingField => Scales.Field(Drives.Leading(Problem));

    /// <summary>As it is stepped in time. Eigenproblems take <see cref="Closed"/>.</summary>
    public WaveSystem System { get; }

    public Mesh Mesh => System.Mesh;

    public IElement Element =>
        field ??= Problem.Element?.Invoke(Problem.Order).CheckedFor(Mesh) ?? (Problem.Basis, Problem.Spaces) switch
        {
            (Basis.Monomial, _) => MonomialElement.Of(Problem.Order),
            (_, Spaces.Swapped) => Elements.Swapped(Mesh.Shape, Problem.Order),
            _ => Elements.Standard(Mesh.Shape, Problem.Order),
        };

    public IReadOnlyList<Source> Sources => field ??= [.. stated, .. Ports?.Sources ?? []];

    /// <summary>Null if it has none.</summary>
    public PortSet? Ports => field ??= Problem.Ports.Count == 0 ? null : new(Problem, Scales, new(
        System,
        (name, origin) =>
            Trace(name, origin)?.Points ?? OrientedCurve.Of(Mesh, name, origin).Points(Mesh, Problem.Order),
        (from, to) =>
            new TracedCurve("", new([Stroke.Segment(from, to)], false), Mesh, Problem.Order, locator!.Locate).Points,
        (locator ??= new(Mesh)).Locate));

    public IReadOnlyList<Beam> Beams { get; }

    public IncidentWave? Incident { get; }

    /// <summary>
    /// Only of <see cref="Steady"/>, where it takes the place of <see cref="Incident"/> and the layer.
    /// </summary>
    public Grating? Grating { get; }

    /// <summary>The model as steady states take it.</summary>
    public Model Steady => field ??= Grating is null && Grating.Describes(Problem, Mesh)
        ? new(Problem, Mesh, asGrating: true) { SingularPoints = SingularPoints, PolygonVertices = PolygonVertices }
        : this;

    public MatchedLayer? Layer => System.Layer;

    public Func<Point, FieldValue>? Initial { get; }

    public IReadOnlyList<CornerPoint[]> ProbePlaces { get; }

    /// <summary>Where the mesh was graded.</summary>
    public IReadOnlyList<SingularPoint> SingularPoints { get; private init; } = [];

    /// <summary>The bends that grading took for a smooth curve.</summary>
    public int PolygonVertices { get; private init; }

    /// <summary>Refuses bad names and values, and a size beyond the memory, before the mesh is refined.</summary>
    /// <param name="gradedAt">The <see cref="SingularPoints"/> of a run that is resumed.</param>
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

    /// <summary>Collective.</summary>
    public IDiscretization Discretize(Backend backend) => new Discretization(System, Element, backend.Partition(Mesh));

    /// <summary>
    /// The system of the eigenproblem, in which a driven boundary is at rest. Refuses losses and open boundaries.
    /// </summary>
    public WaveSystem Closed()
    {
        if (!System.IsClosed && Leak() is var (what, origin))
        {
            throw origin.Error($"an eigenproblem must be closed and lossless, but this one has {what}. "
                + "For resonance frequencies and Q, give `kite eigen` a --frequency to search near.");
        }

        return System with { Walls = Array.ConvertAll(System.Walls, wall => wall == Wall.Driven ? Wall.Magnetic : wall) };
    }

    public SteppingOptions Stepping(TimeSettings time)
    {
        Schedule.Validate(notInTime is null ? time : throw notInTime);
        Ports?.RequireSteppable();
        MediaAssignment.RequireCausal(Problem, System);
        Incident?.RequireNormalToLattice();
        return time.Order > 2 && !System.IsClosed && Leak() is var (what, _)
            ? throw time.OrderOrigin.Error(
                $"order {time.Order} in time needs a closed, lossless problem, but this one has {what}. Use order 2.")
            : new()
            {
                TimeOrder = time.Order,
                Integrator = time.Integrator,
                Sources = Sources,
                Assembled = time.Assembled,
            };
    }

    /// <summary>The corners that hold a point, which must lie in the mesh.</summary>
    public CornerPoint[] Locate(Point point, string what, Origin origin)
    {
        if (double.IsFinite(point.Length) && (locator ??= new(Mesh)).Locate(point) is { Length: > 0 } places)
        {
            return places;
        }

        var (min, max) = Mesh.BoundingBox();
        throw origin.Error($"{what} at {Mesh.Show(point)} is outside the mesh, which spans {Mesh.Show(min)} to "
            + $"{Mesh.Show(max)}. Positions are in mesh units.");
    }

    /// <summary>The same for a point that was given by so many coordinates.</summary>
    public CornerPoint[] Locate(Point point, int coordinates, string what, Origin origin) =>
        coordinates == Mesh.Dimension ? Locate(point, what, origin) : throw origin.Error(Mesh.Dimension == 3
            ? $"{what} has two coordinates, but the mesh is 3D. Give x, y and z."
            : $"{what} has three coordinates, but the mesh lies in the plane. Give x and y.");

    /// <summary>
    /// The plain curve of this name, or null if the mesh has the curve. Refuses a name that neither has.
    /// </summary>
    public TracedCurve? Trace(string name, Origin origin)
    {
        if (Problem.PlainCurve(name, origin) is { } curve && !traced.ContainsKey(name))
        {
            traced[name] = new(name, curve, Mesh, Problem.Order, (locator ??= new(Mesh)).Locate);
        }

        return traced.GetValueOrDefault(name);
    }

    private static void Validate(Problem problem)
    {
        PlanarOnly.Check(problem);
        if (problem is { IsSolid: true, Element: null })
        {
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

    /// <summary>Names the first thing that lets energy out.</summary>
    private (string What, Origin Origin)? Leak()
    {
        if (Problem.Pml is { } pml)
        {
            return ("a PML", pml.Origin);
        }

        if (walls.Applied.FirstOrDefault(wall =>
            wall.Edges.Length > 0 && System.Walls[wall.Edges[0]] == Wall.Absorbing).Boundary is { } open)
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
