using System.Collections.Concurrent;
using System.Numerics;
using KiteVerify.Problems.Definition;
using MathNet.Numerics.Integration;

namespace KiteVerify.Problems.Models;

/// <summary>
/// The solver's sources for a user's <see cref="GaussianBeam"/>, in the plane. If the beam has the scalar field f and
/// the vector field u, then the current sheets j = −f t and m = −u·t on a curve with the unit tangent t make the beam
/// in front of the curve and nothing behind it (the equivalence principle). The beam is a sum of plane waves, so it
/// solves Maxwell's equations however narrow it is.
/// </summary>
/// <remarks>
/// In a run in time, each point of the curve carries the signal with its own delay, which is the beam's phase there
/// divided by the central angular frequency ω. So direction and focus hold across the band. The signal is interpolated
/// between delays on an even grid, which makes each term separable: a fixed shape times a function of time.
/// </remarks>
internal sealed class Beam
{
    // The grid of delays has this many nodes in a period, and the interpolation uses Stencil of them at a time.
    private const int NodesPerPeriod = 12;
    private const int Stencil = 8;

    private readonly GaussianBeam beam;
    private readonly Model model;
    private readonly SourceSupport support;
    private readonly Point[] outline;
    private readonly Point axis, focus, normal;
    private readonly (Medium Medium, Point At) around;

    public Beam(GaussianBeam beam, Model model)
    {
        this.beam = beam;
        this.model = model;
        Name = beam.Origin.Locate("the beam");
        support = model.Trace(beam.Curve, beam.Origin) is { } traced
            ? new TracedSupport(traced.Points)
            : new CurveSupport(model.Mesh.CurveEdges(beam.Curve, beam.Origin));
        outline = [.. Outlines.Pieces(model, beam.Curve, beam.Origin).SelectMany(piece => piece)];
        Point chord = outline[^1] - outline[0];
        axis = new(double.CosPi(beam.Angle / 180), double.SinPi(beam.Angle / 180));
        focus = beam.Focus ?? outline[0] + 0.5 * chord;

        // The curve's unit normal points to the side into which the beam travels.
        normal = (axis.CrossZ(chord) > 0 ? 1 : -1) / chord.Length * new Point(chord.Y, -chord.X);
        if (!(normal.Dot(axis) > 0.05)
            || outline.Any(at => Math.Abs(normal.Dot(at - outline[0])) > 1e-6 * chord.Length))
        {
            throw beam.Origin.Error(
                "a beam needs a straight curve across its way. Its angle counts from +x toward +y.");
        }

        if (support is CurveSupport drawn && drawn.Edges.Any(edge => model.System.Across(edge.Edge) < 0))
        {
            throw beam.Origin.Error("a beam's curve must not lie on a wall. Move it into the mesh, in front of a PML.");
        }

        IReadOnlyList<double>? monitored = model.Problem.Monitors?.Frequencies;
        double frequency =
            beam.Frequency ?? (monitored is { Count: > 0 } ? (monitored.Min() + monitored.Max()) / 2 : 0);
        Omega = frequency > 0 && beam.Waist > 0 && double.IsFinite(frequency + beam.Waist + focus.Length)
            ? Math.Tau * frequency / model.Scales.Frequency
            : throw beam.Origin.Error("a beam needs a positive waist and a positive frequency. Give both.");
        Point crossing = outline.MinBy(at => Math.Abs(axis.CrossZ(at - focus)));
        int cell = model.Locate(crossing, "the beam", beam.Origin)[0].Cell;
        around = (model.System.Media[cell].Interpolated(), crossing);
        Sources = [.. InTime()];
    }

    public string Name { get; }

    /// <summary>The sources that launch the beam in a run in time.</summary>
    public IReadOnlyList<Source> Sources { get; }

    /// <summary>The central angular frequency, in the solver's units.</summary>
    private double Omega { get; }

    /// <summary>
    /// Returns the sheets of a steady state at the angular frequency omega, each as its real and its imaginary part
    /// with the factor 1 or i. The beam's phase is 0 at the focus.
    /// </summary>
    public IEnumerable<(SeparableSource Source, Complex Factor)> Steady(double omega)
    {
        Func<Point, Complex[]> profile = Profile(omega);
        double size = 1 / model.Fields[2].Scale;
        return from field in Enum.GetValues<FieldKind>()
               from factor in new[] { Complex.One, Complex.ImaginaryOne }
               select (Sheet(field, at => size * (profile(at)[(int)field] / factor).Real, _ => 1), factor);
    }

    /// <summary>Returns warnings if the beam is cut off, starts in more than one medium, or is too narrow.</summary>
    public IEnumerable<string> Doubts()
    {
        Func<Point, Complex[]> profile = Profile(Omega);
        PlainMedium medium = Medium(Omega);
        Point[] open = [.. outline.Where(at => !(model.Layer?.Depth(at) > 0.01))];
        double Size(Point at) => profile(at)[0].Magnitude;
        double peak = open.Select(Size).DefaultIfEmpty().Max();
        bool TouchesMirror(CornerPoint place) => model.System.Walls
            .AsSpan(place.Cell * model.Mesh.Shape.Corners, model.Mesh.Shape.Corners).Contains(Wall.Electric);

        // A curve may end on the beam's axis if a plane of symmetry lies there.
        bool OnMirror(Point at) => Math.Abs(axis.CrossZ(at - focus)) < 1e-6 * beam.Waist
            && model.Locate(at, Name, default).Any(TouchesMirror);
        IEnumerable<Point> ends = open.Take(1).Concat(open.TakeLast(1));
        foreach (Point end in ends.Where(end => Size(end) >= 0.01 * peak && !OnMirror(end)).Take(1))
        {
            yield return $"{Name} is cut off at {end}, by the end of its curve or the PML, at over 1% of its "
                + "amplitude, and diffracts there. Lengthen the curve, or centre it on the beam.";
        }

        bool InOtherMedium(Point at) => model.Locate(at, Name, default)
            .Any(place => !PlainMedium.Of(model.System.Media[place.Cell].Interpolated(), at, Omega).IsLike(medium));
        foreach (Point at in open.Where(at => Size(at) > 0.01 * peak && InOtherMedium(at)).Take(1))
        {
            yield return $"{Name} starts in more than one medium, as at {at}, so it "
                + "is no Gaussian beam. Move its curve.";
        }

        if (Omega * medium.Index * beam.Waist < 3.6)
        {
            yield return $"{Name} has a waist under 0.57 wavelengths, to which no beam focuses: it comes out "
                + "wider and weaker. The waist is in mesh units.";
        }
    }

    /// <summary>
    /// Returns the weight of an integer node in Lagrange interpolation on the nodes nearest to a point.
    /// </summary>
    private static double Lagrange(int node, double at)
    {
        int first = (int)Math.Floor(at) - Stencil / 2 + 1;
        double value = node >= first && node < first + Stencil ? 1 : 0;
        for (int other = first; other < first + Stencil && value != 0; other++)
        {
            value *= other == node ? 1 : (at - other) / (node - other);
        }

        return value;
    }

    private PlainMedium Medium(double omega) =>
        PlainMedium.Of(around.Medium, around.At, omega) is { IsTransparent: true } medium
        ? medium
        : throw beam.Origin.Error(
            $"a beam must start in an isotropic, lossless medium, but there is another at {around.At}.");

    /// <summary>Returns the sheet j = −size t for the electric field, or m = −size for the magnetic one.</summary>
    private SeparableSource Sheet(FieldKind field, Func<Point, double> size, Func<double, double> signal)
    {
        Point unit = field == FieldKind.Electric ? new(-normal.Y, normal.X) : Point.Along(2);
        return new(Name, support, field, at => FieldValue.Of(field, -size(at) * unit), signal);
    }

    /// <summary>
    /// Returns the beam's complex f and u·t as a function of position. It sums plane waves at the angles θ to the axis,
    /// with the weights exp(−(k w sin θ / 2)²) d(sin θ), where k is the wavenumber and w the waist.
    /// </summary>
    private Func<Point, Complex[]> Profile(double omega)
    {
        PlainMedium medium = Medium(omega);
        double k = omega * medium.Index;
        double width = k * beam.Waist;
        double widest = Math.Asin(Math.Min(1, 12 / width));
        double count = 60 + k * widest * outline.Max(at => (at - focus).Length);
        GaussLegendreRule rule = count < 2e4 ? new(-widest, widest, (int)count) : throw beam.Origin.Error(
            "the beam's curve reaches thousands of wavelengths from its focus. Check "
                + "the units of both, and of the frequency.");
        (Point Way, double Weight)[] waves =
        [
            .. rule.Abscissas.Zip(rule.Weights, (angle, weight) => (
                Math.Cos(angle) * axis + Math.Sin(angle) * new Point(-axis.Y, axis.X),
                weight * Math.Cos(angle) * width / Math.Sqrt(4 * Math.PI)
                    * Math.Exp(-Math.Pow(width * Math.Sin(angle) / 2, 2)))),
        ];
        Complex[] At(Point at)
        {
            Complex scalar = 0, along = 0;
            foreach (var (way, weight) in waves)
            {
                Complex wave = Complex.FromPolarCoordinates(weight, k * way.Dot(at - focus));
                scalar += wave;
                along += way.Dot(normal) * wave;
            }

            return [scalar, medium.VectorPerScalar * along];
        }

        var known = new ConcurrentDictionary<Point, Complex[]>();
        return at => known.GetOrAdd(at, At);
    }

    /// <summary>Returns one separable source for each field and each node of the grid of delays.</summary>
    private IEnumerable<Source> InTime()
    {
        Func<Point, Complex[]> profile = Profile(Omega);
        double k = Omega * Medium(Omega).Index, rayleigh = k * beam.Waist * beam.Waist / 2;

        // This gives the delay in steps of the grid. The profile has the phase only modulo 2π, so the wavefront of a
        // source at a complex point, which is nearly a Gaussian beam, tells which turn it is.
        double Delay(Point at, FieldKind field)
        {
            Complex ahead = new(axis.Dot(at - focus), -rayleigh);
            double guess = k * (ahead * Complex.Sqrt(1 + Math.Pow(axis.CrossZ(at - focus), 2) / (ahead * ahead))).Real;
            return (guess + Math.IEEERemainder(profile(at)[(int)field].Phase - guess, Math.Tau)) / Math.Tau
                * NodesPerPeriod;
        }

        Point[] all = [.. outline, .. Outlines.Of(model.Mesh, support)];
        double faint = 1e-7 * all.Max(at => profile(at)[0].Magnitude);
        double[] delays = [.. all.Where(at => profile(at)[0].Magnitude >= faint)
            .SelectMany(_ => Enum.GetValues<FieldKind>(), Delay)];
        double first = delays.Min();
        double span = delays.Max() - first;
        double step = Math.Tau / Omega / NodesPerPeriod;
        double Signal(double time) => time < 0 ? 0 : beam.Signal(time * model.Scales.Time) / model.Fields[2].Scale;
        return from field in Enum.GetValues<FieldKind>()
               from node in Enumerable.Range(1 - Stencil / 2, (int)span + Stencil)
               select Sheet(
                   field,
                   at => profile(at)[(int)field].Magnitude
                       * Lagrange(node, Math.Clamp(Delay(at, field) - first, 0, span)),
                   time => Signal(time - (node + Stencil / 2) * step));
    }
}
