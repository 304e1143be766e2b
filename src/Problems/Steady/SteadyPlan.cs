using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Harmonic;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Monitoring;

namespace KiteVerify.Problems.Steady;

/// <summary>
/// Prepares what the steady (time-harmonic) states of a model share at all frequencies: the equations, the sources, the
/// monitored points and the perfectly matched layer. The constructor refuses all that is wrong with the problem, before
/// anything is factored.
/// </summary>
internal sealed class SteadyPlan
{
    public SteadyPlan(Model model, int ranks)
    {
        PlanarOnly.SteadyStates.Refuse(model.Mesh);
        model = model.Steady;
        Monitors monitors = model.Problem.Monitors ?? throw new InputException(
            "a steady state needs its frequencies. Give them under [monitors], such as frequencies = [0.5].");
        Model = model;
        Points = new(monitors, model);
        var withoutWaves = model.Sources.Except(model.Incident?.Sources ?? model.Ports?.Sources ?? []);
        Sources = [.. withoutWaves.Except(model.Beams.SelectMany(beam => beam.Sources)).OfType<SeparableSource>()];
        Validate(monitors);
        var steady = model.System.Media.Distinct().ToDictionary(medium => medium, medium => medium.Interpolated());
        System = model.System with { Media = Array.ConvertAll(model.System.Media, medium => steady[medium]) };
        if (model.Ports is { } ports)
        {
            System = System with
            {
                Walls = [.. System.Walls.Select((wall, edge) => ports.Edges.Contains(edge) ? Wall.Absorbing : wall)],
            };
        }

        RequireResponses(steady.Values);
        Absorbers = [.. model.Mesh.Regions.DistinctBy(region => region.Label).Where(region =>
            region.Cells.Any(Absorbs))];
        (Layer, Places) = PlaceLayer();
        Bytes = HarmonicSystem.EstimateBytes(model.Mesh, model.Element, vectors: 8);
        BytesPerProcess = MemoryLimit.Require(new Discretization(System, model.Element), Bytes / ranks);
    }

    public Model Model { get; }

    public MonitoredPoints Points { get; }

    public IReadOnlyList<double> Frequencies => Points.Monitors.Frequencies;

    /// <summary>
    /// The model's equations, with tabulated materials interpolated instead of fitted by poles, and with absorbing
    /// walls at the ports on the boundary.
    /// </summary>
    public WaveSystem System { get; }

    /// <summary>
    /// The sources other than the plane wave, the beams and the ports. Only their shapes count, not their signals in
    /// time.
    /// </summary>
    public SeparableSource[] Sources { get; }

    /// <summary>The regions with a material that may absorb.</summary>
    public Region[] Absorbers { get; }

    /// <summary>
    /// The matched layer as a mesh with complex coordinates, for ω = 1. It is scaled for each frequency.
    /// </summary>
    public ComplexMesh Layer { get; }

    /// <summary>
    /// Where each monitored point is sampled. Of the places in the cells that meet at a point, these are the ones whose
    /// fields are the true fields there.
    /// </summary>
    public CornerPoint[][] Places { get; }

    /// <summary>The estimated memory for solving one frequency.</summary>
    public double Bytes { get; }

    public double BytesPerProcess { get; }

    private bool Absorbs(int cell)
    {
        Medium medium = System.Media[cell];
        return medium.IsDispersive || medium.IsLossy(FieldKind.Electric) || medium.IsLossy(FieldKind.Magnetic);
    }

    private void Validate(Monitors monitors)
    {
        HarmonicSystem.Validate(Model.Element);
        if (!Frequencies.All(frequency => frequency > 0 && double.IsFinite(frequency)))
        {
            throw monitors.Origin.Error("a steady state needs a positive frequency. Leave out 0.");
        }

        foreach (var (value, origin) in Model.Problem.Excitations.Where(drive =>
            drive.Value is not { Products.Count: 1, Remainder: null }))
        {
            throw origin.Error("this value is not one shape in x and y times one signal in t, so it has no steady "
                + "amplitude. Give the amplitude as the value, and the rest as `signal`.");
        }

        if (Model.Grating is { } grating)
        {
            grating.Validate(
                Frequencies.Select(frequency => Math.Tau * frequency / Model.Scales.Frequency), Model.Sources);
        }
        else if (Model.Sources.Count == 0 && Model.Incident is null && Model.Ports is null)
        {
            throw new InputException(
                "nothing drives the steady state. Add [[sources]], [[ports]], a driven boundary or a [plane_wave].");
        }

        bool hasPhases = Model.System.HasPhases || Model.Incident is not null;
        if (Array.Find(Sources, source => source.Support is CurveSupport curve
            && curve.Edges.Any(edge => Model.Mesh.Step(edge.Edge) != default)) is { } onSeam && hasPhases)
        {
            throw new InputException(
                $"{onSeam.Name} lies along a periodic side, whose two copies differ in phase. Move it inside.");
        }

        if (Model.Incident is not null && Model.System.HasPhases)
        {
            throw Model.Problem.PlaneWave!.Origin.Error(
                "a plane wave sets the Bloch vector itself. Remove k from [periodic].");
        }
    }

    /// <summary>
    /// Evaluates each dispersive medium at each frequency, so that errors show before any solve. A table refuses a
    /// frequency outside its range, and a pole without damping is infinite at its own frequency.
    /// </summary>
    private void RequireResponses(IEnumerable<Medium> media)
    {
        IEnumerable<double> infinite =
            from medium in media.Where(medium => medium.IsDispersive)
            let centre = Model.Mesh.Centre(Array.IndexOf(System.Media, medium))
            from frequency in Frequencies
            from field in HarmonicSystem.Fields
            let response = medium.Response(field, centre, Math.Tau * frequency / Model.Scales.Frequency)
            where !(Math.Abs(response.Real.XX) + Math.Abs(response.Imaginary.XX) is > 1e-13 and < 1e13)
            select frequency;
        foreach (double frequency in infinite)
        {
            throw Points.Monitors.Origin.Error(
                FormattableString.Invariant($"a material's response is zero or infinite at the frequency {frequency}. ")
                + "Move that, or give its pole a damping.");
        }
    }

    /// <summary>
    /// Builds <see cref="Layer"/> and <see cref="Places"/>. The layer moves the vertices of whole cells into the
    /// complex plane. So a cell that holds a probe or a point source in front of the layer is pinned, which keeps it
    /// from moving. A flux needs no such care: the scalar f and the tangential vector u·t are true on every edge that
    /// stays.
    /// </summary>
    private (ComplexMesh, CornerPoint[][]) PlaceLayer()
    {
        var free = new ComplexMesh(System, Model.Element.Order, []);
        List<int> pinned = [];

        // Returns the places at which to sample a point, and pins their cells if all of them would move.
        CornerPoint[] Keep(Point at, CornerPoint[] places, bool needsAllFields)
        {
            // A point on a periodic side also has places on the opposite side, where the phase is another.
            double nearest = places.Min(place => (Model.Mesh.Map(place).Position - at).Length);
            double slack = Model.Mesh.Seams?.Lattice.Size * 1e-6 ?? double.PositiveInfinity;
            places = Array.FindAll(places, place => (Model.Mesh.Map(place).Position - at).Length <= nearest + slack);
            CornerPoint[] still = needsAllFields ? Array.FindAll(places, place => !free.Moves(place.Cell)) : places;
            if (still.Length == 0 && System.Layer!.Depth(at) <= 1e-6)
            {
                pinned.AddRange(places.Select(place => place.Cell));
            }

            return still.Length > 0 ? still : places;
        }

        CornerPoint[][] kept =
        [
            .. Model.Problem.Probes.Zip(Model.ProbePlaces, (probe, places) =>
                Keep(new(probe.X, probe.Y), places, true)),
            .. from curve in Points.Curves.Values.OrderBy(curve => curve.First)
               from point in curve.Points
               select Keep(point.Position, point.Places,
                   Points.Monitors.Fields.Append(Points.Monitors.FarField).Contains(curve.Name)),
        ];
        foreach (PointSupport point in Sources.Select(source => source.Support).OfType<PointSupport>())
        {
            Keep(point.At, Model.Locate(point.At, "a source", default), true);
        }

        pinned.AddRange(
            from point in Model.Ports?.BrightPoints ?? []
            where point.Places.All(place => free.Moves(place.Cell))
            select point.Places[0].Cell);
        return (new(System, Model.Element.Order, pinned), kept);
    }
}
