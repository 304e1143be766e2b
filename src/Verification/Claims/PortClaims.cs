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

/// <summary>Modes and S-parameters against closed forms and conservation laws.</summary>
internal static class PortClaims
{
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

    /// <summary>A rectangle whose region "part" holds the cells with their centres in a set.</summary>
    public static Mesh Box(double width, double height, double h, Func<Point, bool> part)
    {
        Mesh mesh = MeshShapes.Rectangle(width, height, h);
        int[] cells = [.. Enumerable.Range(0, mesh.CellCount).Where(cell => part(mesh.Centre(cell)))];
        return (MeshArrays.Of(mesh) with { Regions = new Dictionary<string, int[]> { ["part"] = cells } }).ToMesh();
    }

    /// <summary>A guide of unit width, with a plug from x = 0.5 to 1 of its length 2.</summary>
    public static Problem MetalGuide(Physics physics) => new(Box(2, 1, 0.25, at => at.X is > 0.5 and < 1))
    {
        Order = 6,
        Physics = physics,
        Materials = [new("part") { Epsilon = 2.5 }],
        Ports = [new("in", "left"), new("out", "right")],
        Monitors = new([0.7, 1]),
    };

    /// <summary>A slab of thickness 0.5, with ports that are 1.3 apart and cut through cells.</summary>
    public static Problem OpenGuide(Physics physics) => new(Slab())
    {
        Physics = physics,
        Materials = [new("part") { Epsilon = Core }],
        Pml = new(1),
        Curves = new Dictionary<string, PlainCurve> { ["a"] = Upright(1.6), ["b"] = Upright(2.9) },
        Ports = [new("in", "a") { Pulse = new(0.38, 4) }, new("out", "b")],
        Monitors = new([0.37, 0.38, 0.4]),
    };

    // 4.5 long, around y = 0, with rows that widen away from the core.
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

    // At the frequency 1, a mode that the ports match is at its cut-off.
    private static double PlugError(Subject subject, Physics physics)
    {
        Problem problem =
            MetalGuide(physics) with { Ports = [new("in", "left") { Modes = 2 }, new("out", "right") { Modes = 2 }] };
        Scattering result = subject.SMatrix(problem);
        return (from k in Enumerable.Range(0, 2)
                from number in Enumerable.Range(1, physics == Physics.Hz ? 2 : 1)
                let exact = GuideModes.Plug(physics, 2.5, 0.5, problem.Monitors!.Frequencies[k], physics == Physics.Hz
                    ? number - 1 : number)
                from entry in new[] { ("in", "in", 1, exact.Reflected), ("out", "in", 1.5, exact.Passed),
                    ("out", "out", 2, exact.Reflected) }
                select (result.S($"{entry.Item1}.{number}", $"{entry.Item2}.{number}")[k]
                    - entry.Item4 * Complex.FromPolarCoordinates(1, exact.Beta * entry.Item3)).Magnitude).Worst();
    }

    // A block on one wall mixes all modes. Three half waves fit across the guide, and in Hz the uniform mode too.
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

    private static double IndexError(Subject subject, Physics physics)
    {
        Problem problem =
            OpenGuide(physics) with { Order = 2, Ports = [new("in", "a") { Modes = 3 }], Monitors = new([0.75]) };
        Scattering result = subject.SMatrix(problem);
        return result.Modes.Select((mode, m) =>
            (result.EffectiveIndex(mode)[0] - GuideModes.SlabIndex(physics, Core, 0.5, 0.75, m)).Magnitude).Worst();
    }

    private static double StraightError(Scattering result, Physics physics) =>
        result.Ports.Frequencies.Select((frequency, k) =>
    {
        double phase = Math.Tau * frequency * GuideModes.SlabIndex(physics, Core, 0.5, frequency, 0) * 1.3;
        return Math.Max(
            result.S("in.1", "in.1")[k].Magnitude,
                (result.S("out.1", "in.1")[k] - Complex.FromPolarCoordinates(1, phase)).Magnitude);
    }).Worst();
}
