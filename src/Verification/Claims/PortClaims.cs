using System.Numerics;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Exact;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Waveguides;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;
using static KiteVerify.Verification.Framework.Bound;

namespace KiteVerify.Verification.Claims;

/// <summary>
/// The checks of <c>kite verify</c> on waveguide ports. The ports' modes and the scattering matrix S are compared with
/// closed forms and conservation laws, for the polarizations Ez and Hz. The name "in.2" means mode 2 of the port "in".
/// </summary>
internal static class PortClaims
{
    /// <summary>The permittivity of the open guide's core.</summary>
    private const double Core = 9;

    private static readonly Physics[] Polarizations = [Physics.Ez, Physics.Hz];

    public static IReadOnlyList<Claim> All { get; } =
    [
        new("ports: S of a plug in a metal guide", AtMost(1e-7), scope => Trials(scope, Polarizations, PlugError)),
        new("ports: a junction's S is unitary and symmetric", AtMost(1e-7), scope =>
            Trials(scope, Polarizations, JunctionError)),
        new("ports: a slab's effective indices", AtMost(1e-9), scope => Trials(scope, Polarizations, IndexError)),
        new("ports: S of a straight open guide, steady", AtMost(1e-4), scope =>
            Trials(scope, Polarizations, (subject, physics) =>
            StraightError(subject.SMatrix(OpenGuide(physics)), physics))),
        new("ports: S of a straight open guide, by a run", AtMost(1e-4), scope =>
            Trials(scope, scope.Few(scope.Peer is null ? 1 : 0, Polarizations), (subject, physics) =>
                StraightError(
                    subject.Run(OpenGuide(physics), new(200) { Decay = 1e-12 }).Readings.Ports!, physics))),
    ];

    /// <summary>
    /// Returns a rectangle with a region "part" that holds the cells whose centres satisfy a condition.
    /// </summary>
    public static Mesh Box(double width, double height, double h, Func<Point, bool> part)
    {
        Mesh mesh = MeshShapes.Rectangle(width, height, h);
        int[] cells = [.. Enumerable.Range(0, mesh.CellCount).Where(cell => part(mesh.Centre(cell)))];
        return (MeshArrays.Of(mesh) with { Regions = new Dictionary<string, int[]> { ["part"] = cells } }).ToMesh();
    }

    /// <summary>Returns a metal guide of width 1 and length 2, with a dielectric plug from x = 0.5 to 1.</summary>
    public static Problem MetalGuide(Physics physics) => new(Box(2, 1, 0.25, at => at.X is > 0.5 and < 1))
    {
        Order = 6,
        Physics = physics,
        Materials = [new("part") { Epsilon = 2.5 }],
        Ports = [new("in", "left"), new("out", "right")],
        Monitors = new([0.7, 1]),
    };

    /// <summary>
    /// Returns a dielectric slab guide of thickness 0.5, with ports that are 1.3 apart and cut through cells.
    /// </summary>
    public static Problem OpenGuide(Physics physics) => new(Slab())
    {
        Physics = physics,
        Materials = [new("part") { Epsilon = Core }],
        Pml = new(1),
        Curves = new Dictionary<string, PlainCurve> { ["a"] = Upright(1.6), ["b"] = Upright(2.9) },
        Ports = [new("in", "a") { Pulse = new(0.38, 4) }, new("out", "b")],
        Monitors = new([0.37, 0.38, 0.4]),
    };

    /// <summary>
    /// Returns the open guide's mesh. It is 4.5 long and centred on y = 0, and its rows are wider outside the core.
    /// </summary>
    private static Mesh Slab()
    {
        double[] rows = [-2.5, -2, -1.5, -0.75, -0.25, 0, 0.25, 0.75, 1.5, 2, 2.5];
        MeshArrays even = MeshArrays.Of(Box(4.5, 2.5, 0.25, at => Math.Abs(at.Y - 1.25) < 0.25));
        Point[] vertices = [.. even.Vertices.Select(at => at with { Y = rows[(int)Math.Round(4 * at.Y)] })];
        return (even with { Vertices = vertices }).ToMesh();
    }

    private static PlainCurve Upright(double x) => new([Stroke.Segment(new(x, -1.5), new(x, 1.5))], IsClosed: false);

    private static IEnumerable<Trial> Trials(
        TestScope scope, IEnumerable<Physics> all, Func<Subject, Physics, double> measure) =>
        all.Select(physics => new Trial(physics.Name, () => measure(scope.Main, physics)));

    /// <summary>
    /// Returns the largest error of the plug's S-parameters against their closed form. The frequency 1 is a hard case,
    /// because a mode that the ports match is then at its cut-off.
    /// </summary>
    private static double PlugError(Subject subject, Physics physics)
    {
        Problem problem =
            MetalGuide(physics) with { Ports = [new("in", "left") { Modes = 2 }, new("out", "right") { Modes = 2 }] };
        Scattering result = subject.SMatrix(problem);

        // The length is the distance that a wave travels in the empty guide, before and after it meets the plug.
        IEnumerable<double> errors =
            from k in Enumerable.Range(0, 2)
            from number in Enumerable.Range(1, physics == Physics.Hz ? 2 : 1)
            let halfWaves = physics == Physics.Hz ? number - 1 : number
            let exact = GuideModes.Plug(physics, 2.5, 0.5, problem.Monitors!.Frequencies[k], halfWaves)
            from entry in new (string To, string From, double Length, Complex Amplitude)[]
            {
                ("in", "in", 1, exact.Reflected),
                ("out", "in", 1.5, exact.Passed),
                ("out", "out", 2, exact.Reflected),
            }
            select (result.S($"{entry.To}.{number}", $"{entry.From}.{number}")[k]
                - entry.Amplitude * Complex.FromPolarCoordinates(1, exact.Beta * entry.Length)).Magnitude;
        return errors.Worst();
    }

    /// <summary>
    /// Returns how far S is from unitary and symmetric for a block on one wall, which mixes all modes. Modes with up to
    /// three half waves across the guide propagate, and in Hz the uniform mode does too.
    /// </summary>
    private static double JunctionError(Subject subject, Physics physics)
    {
        int modes = physics == Physics.Hz ? 4 : 3;
        Problem problem = MetalGuide(physics) with
        {
            Mesh = Box(2, 1, 0.25, at => at.X is > 0.75 and < 1.25 && at.Y < 0.75 - (at.X > 1 ? 0.25 : 0)),
            Ports = [new("in", "left") { Modes = modes }, new("out", "right") { Modes = modes }],
            Monitors = new([1.7]),
        };
        Scattering result = subject.SMatrix(problem);
        Complex S(string to, string from) => result.S(to, from)[0];
        return (from one in result.Modes
                from other in result.Modes
                let product = result.Modes.Aggregate(Complex.Zero, (sum, to) =>
                    sum + Complex.Conjugate(S(to, one)) * S(to, other))
                select Math.Max(
                    (product - (one == other ? 1 : 0)).Magnitude, (S(one, other) - S(other, one)).Magnitude)).Worst();
    }

    /// <summary>Returns the largest error of the effective indices of the slab's first three modes.</summary>
    private static double IndexError(Subject subject, Physics physics)
    {
        Problem problem =
            OpenGuide(physics) with { Order = 2, Ports = [new("in", "a") { Modes = 3 }], Monitors = new([0.75]) };
        Scattering result = subject.SMatrix(problem);
        return result.Modes.Select((mode, m) =>
            (result.EffectiveIndex(mode)[0] - GuideModes.SlabIndex(physics, Core, 0.5, 0.75, m)).Magnitude).Worst();
    }

    /// <summary>
    /// Returns the largest error of a straight guide, which must reflect nothing and only shift the wave's phase.
    /// </summary>
    private static double StraightError(Scattering result, Physics physics) =>
        result.Ports.Frequencies.Select((frequency, k) =>
    {
        double phase = Math.Tau * frequency * GuideModes.SlabIndex(physics, Core, 0.5, frequency, 0) * 1.3;
        double reflected = result.S("in.1", "in.1")[k].Magnitude;
        double passedError = (result.S("out.1", "in.1")[k] - Complex.FromPolarCoordinates(1, phase)).Magnitude;
        return Math.Max(reflected, passedError);
    }).Worst();
}
