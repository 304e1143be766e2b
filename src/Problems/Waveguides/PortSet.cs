using System.Numerics;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Waveguides;

/// <summary>One mode of one port, which is a row and a column of the scattering matrix S.</summary>
/// <param name="Number">The mode's number within its port, counted from 1.</param>
internal sealed record Channel(Guide Guide, int Number)
{
    public string Name => FormattableString.Invariant($"{Guide.Port.Name}.{Number}");

    public GuidedMode Mode(double omega) => Guide.Modes(omega)[Number - 1];
}

/// <summary>
/// All waveguide ports of a problem, placed on its mesh: their guides, their modes, and the mode that is launched. Both
/// runs in time and steady states take their S-parameters through it. The constructor refuses all that is wrong with
/// the ports.
/// </summary>
internal sealed class PortSet
{
    private readonly Problem problem;

    public PortSet(Problem problem, Scales scales, Survey survey)
    {
        this.problem = problem;
        Scales = scales;
        Validate(survey.System);
        Omegas = [.. Frequencies.Select(frequency => Math.Tau * frequency / scales.Frequency)];
        Guides = [.. problem.Ports.Select(port => new Guide(port, new(port, survey), problem.Physics))];
        Channels = [.. Guides.SelectMany(guide => Enumerable.Range(1, guide.Port.Modes), (guide, number) =>
            new Channel(guide, number))];
        IsOnlyDrive = !problem.Excitations.Any() && problem.Initial.Count + problem.Beams.Count == 0;
        Launched = Array.Find(Channels, channel => channel.Number == channel.Guide.Port.Launch)
            ?? (IsOnlyDrive ? Channels[0] : null);
        HashSet<int> covered = [];
        foreach (Guide guide in Guides.Where(guide => guide.Planes.IsOnBoundary))
        {
            Cover(guide, survey.System, covered);
        }

        Edges = covered;
    }

    public Scales Scales { get; }

    public IReadOnlyList<double> Frequencies => problem.Monitors!.Frequencies;

    /// <summary>The angular frequencies of the monitors, in the solver's units.</summary>
    public double[] Omegas { get; }

    public Guide[] Guides { get; }

    public Channel[] Channels { get; }

    /// <summary>
    /// The mode that is launched. If no port names one, it is the first mode, or null if something else drives the
    /// problem.
    /// </summary>
    public Channel? Launched { get; }

    /// <summary>
    /// Whether the ports alone drive the problem, which then has no other source and no initial field.
    /// </summary>
    public bool IsOnlyDrive { get; }

    /// <summary>The edges of the mesh that the ports on the boundary cover.</summary>
    public IReadOnlySet<int> Edges { get; }

    /// <summary>The currents that launch the pulse of a run.</summary>
    public Source[] Sources => field ??= Launched is { Guide.Planes.IsOnBoundary: false } channel
        ? [.. PortPulse.Sources(channel, Omegas, Scales)]
        : [];

    /// <summary>The points at which a run in time transforms the fields, port by port.</summary>
    public IEnumerable<CurvePoint> Points => Guides.SelectMany(guide => guide.Planes.Reading.Points);

    /// <summary>
    /// The points of the lines on which ports send and read, except those far out in the modes' tails.
    /// </summary>
    public IEnumerable<CurvePoint> BrightPoints =>
        from channel in Channels
        let mode = channel.Mode(Omegas.Max())
        from point in channel.Guide.Planes.Sending.Points.Concat(channel.Guide.Planes.Reading.Points)
        let value = mode.Profile(channel.Guide.Section.Coordinate(point.Position))
        where mode.Propagates && (value.Phi * value.Chi).Magnitude * channel.Guide.Section.Length > 1e-2
        select point;

    /// <summary>Refuses ports that a run in time cannot handle, although a steady state can.</summary>
    public void RequireSteppable()
    {
        if (Array.Find(Guides, guide => guide.Planes.IsOnBoundary) is { } closed)
        {
            throw closed.Port.Error("lies on the boundary, where a run cannot absorb its modes. "
                + "Use `kite solve`, or put the port inside, in front of a [pml].");
        }

        if (Launched is { } channel && Sources.Length == 0)
        {
            throw channel.Guide.Port.Error(
                $"cannot launch {Names.Quote(channel.Name)}, which is below cut-off at all frequencies. Raise "
                    + "them, or widen the guide.");
        }
    }

    /// <summary>Returns the incoming and outgoing wave of each channel at one angular frequency.</summary>
    /// <param name="fields">Gives the complex fields at the point with an index into <see cref="Points"/>.</param>
    public PowerWaves[] Split(double omega, Func<int, (FieldValue Real, FieldValue Imaginary)> fields) =>
        Array.ConvertAll(Channels, channel => Split(channel, omega, fields));

    /// <summary>
    /// Adds the edges of a port on the boundary to <paramref name="covered"/>, and refuses a port that does not have
    /// whole edges of a plain wall to itself.
    /// </summary>
    private static void Cover(Guide guide, WaveSystem system, HashSet<int> covered)
    {
        Mesh mesh = system.Mesh;
        double Length(int edge)
        {
            var (cell, corner) = Math.DivRem(edge, mesh.Shape.Corners);
            return (mesh.Vertex(cell, corner) - mesh.Vertex(cell, mesh.Shape.Next(corner))).Length;
        }

        int[] edges = [.. guide.Planes.Edges()];
        if (!edges.All(covered.Add))
        {
            throw guide.Port.Error("lies on another port. Give each its own curve.");
        }

        if (edges.Any(edge => system.Walls[edge] == Wall.Driven || system.Walls[edge] == Wall.None))
        {
            throw guide.Port.Error("lies on a driven or periodic boundary. Give it a side of its own.");
        }

        if (edges.Sum(edge => Length(edge)) < (1 - 1e-4) * guide.Section.Length)
        {
            throw guide.Port.Error("ends within an edge of the boundary. Let it end at the guide's walls.");
        }
    }

    private PowerWaves Split(Channel channel, double omega, Func<int, (FieldValue Real, FieldValue Imaginary)> fields)
    {
        Guide guide = channel.Guide;
        GuidedMode mode = channel.Mode(omega);
        int first = Guides.TakeWhile(other => other != guide).Sum(other => other.Planes.Reading.Points.Length);

        // These are ∫ χ f ds and ∫ φ u·t ds, with the mode's profiles φ and χ, the scalar f and the vector u.
        Complex scalar = 0, vector = 0;
        foreach (var (index, (phi, chi)) in guide.Profile(mode, guide.Planes.Reading).Index())
        {
            var (real, imaginary) = fields(first + index);
            Point element = guide.Planes.Reading.Points[index].Element;
            scalar += chi * element.Length * new Complex(real.Scalar, imaginary.Scalar);
            vector += phi * new Complex(element.Dot(real.Electric), element.Dot(imaginary.Electric));
        }

        return guide.Split(mode, omega, scalar, vector);
    }

    private void Validate(WaveSystem system)
    {
        foreach (var (index, port) in problem.Ports.Index())
        {
            IEnumerable<Port> earlier = problem.Ports.Take(index);
            string? fault = port switch
            {
                _ when problem.Monitors is not { Frequencies.Count: > 0 } =>
                    "needs frequencies. Give them under [monitors].",
                _ when !Frequencies.All(frequency => frequency > 0 && double.IsFinite(frequency)) =>
                    "needs positive frequencies. Leave out 0.",
                _ when problem.PlaneWave is not null || system.HasPhases =>
                    "cannot be used with a plane wave or a Bloch vector. Remove one.",
                _ when problem.Monitors!.Ports is not null =>
                    "needs no reference run. Remove [transmission], and use `kite solve` or `kite run`.",
                _ when earlier.Any(other => other.Name == port.Name) => "has the name of another. Rename one.",
                _ when earlier.Any(other => other.Curve == port.Curve) =>
                    "lies on another port. Give each its own curve.",
                _ when port.Modes < 1 || port.Modes > Port.MostModes => $"must have 1 to {Port.MostModes} modes.",
                _ when port.Launch < 1 || port.Launch > port.Modes =>
                    "launches a mode that it does not have. Raise its modes.",
                _ when port.Launch is not null && earlier.Any(other => other.Launch is not null) =>
                    "is the second that launches. Keep one: `kite solve` gives all columns of S anyway.",
                _ => null,
            };
            if (fault is not null)
            {
                throw port.Error(fault);
            }
        }
    }
}
