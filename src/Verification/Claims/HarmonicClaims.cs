using System.Numerics;
using KiteVerify.Problems;
using KiteVerify.Problems.Exact;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Resonances;
using KiteVerify.Problems.Steady;
using KiteVerify.Verification.Cases;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;
using static KiteVerify.Verification.Framework.Bound;

namespace KiteVerify.Verification.Claims;

/// <summary>
/// The checks of <c>kite verify</c> on the frequency-domain solvers. Steady states and resonances are compared with
/// runs in time, with reciprocity and the balance of power, and with closed forms. Each claim is tried for the
/// polarizations Hz and Ez, which are named after the scalar field. Q is a resonance's quality factor.
/// </summary>
internal static class HarmonicClaims
{
    private static readonly Physics[] Polarizations = [Physics.Hz, Physics.Ez];
    private static readonly PulseSpectrum Pulse = new(1, 0.5);
    private static readonly (double X, double Y)[] Places = [(0.41, 0.13), (1.07, 0.36)];

    public static IReadOnlyList<Claim> All { get; } =
    [
        new("frequency domain: solve against the transform of a run", AtMost(1e-4), scope =>
            Trials(scope, TransformError)),
        new("frequency domain: eigen against ring-down", AtMost(1e-4), scope => Trials(scope, RingDownError)),
        new("frequency domain: reciprocity", AtMost(1e-10), scope => Trials(scope, ReciprocityError)),
        new("frequency domain: balance of power", AtMost(1e-10), scope => Trials(scope, BalanceError)),
        new("frequency domain: a lossy cavity's double mode", AtMost(1e-9), scope => Trials(scope, CavityError)),
        new("frequency domain: a slab's leaky modes", AtMost(1e-9), scope => Costly(scope, SlabError)),
        new("frequency domain: a Drude cylinder against Mie", AtMost(1e-5), scope => Costly(scope, CylinderError)),
    ];

    private static IEnumerable<Trial> Trials(TestScope scope, Func<Subject, Physics, double> measure) =>
        Polarizations.Select(physics => new Trial(physics.Name, () => measure(scope.Main, physics)));

    /// <summary>
    /// Returns fewer trials for a costly claim. The first backend, which has no peer, gets one polarization and the
    /// others get none. A thorough run adds one polarization for each backend.
    /// </summary>
    private static IEnumerable<Trial> Costly(TestScope scope, Func<Subject, Physics, double> measure)
    {
        int count = (scope.Peer is null ? 1 : 0) + (scope.Thorough ? 1 : 0);
        return Trials(scope, measure).Take(count);
    }

    /// <summary>
    /// Returns a box with an absorbing wall and an inhomogeneous, conducting and dispersive medium. A point current
    /// drives the scalar field at the place with the index <c>source</c>, and both places have probes.
    /// </summary>
    private static Problem Box(Physics physics, int source) => new(MeshShapes.Rectangle(1.5, 0.5, 0.25))
    {
        Order = 3,
        Physics = physics,
        Materials =
        [
            new("default")
            {
                Epsilon = MaterialValue.Varying((x, y) => 1 + x * y), Sigma = 2, Lorentz = [new(0.3, 1.2, 0.5)],
            },
        ],
        Boundaries = [new("right", "absorbing")],
        Sources = [Current.AtPoint(
            Places[source].X, Places[source].Y, physics.Currents[^1].Name, Excitation.Uniform(Pulse.Signal))],
        Probes = [.. Places.Select((at, index) => new Probe($"{index}", at.X, at.Y))],
        Monitors = new([0.7, 1.1]),
    };

    /// <summary>
    /// Returns the same box with a loss tangent and a PML, made periodic in y with the given Bloch number.
    /// </summary>
    private static Problem Open(Physics physics, int source, double bloch) => Box(physics, source) with
    {
        Materials = [.. Box(physics, source).Materials, new("default") { LossTangent = 0.05 }],
        Pml = new(0.25) { Sides = ["left"] },
        Periodic = new() { Vectors = [(0, 0.5)], K = (bloch, 0) },
    };

    private static IReadOnlyList<Complex> Steady(Problem problem, string probe, Subject subject) =>
        subject.Steady(problem).Readings.Fourier(probe, problem.Physics.ScalarName);

    /// <summary>
    /// Compares the steady state with a run's Fourier transform, divided by the spectrum of its pulse.
    /// </summary>
    private static double TransformError(Subject subject, Physics physics)
    {
        Problem problem = Box(physics, 0);
        return subject.Run(problem, new(30) { Step = 1e-3 }).Readings.Fourier("1", physics.ScalarName)
            .ZipExactly(Steady(problem, "1", subject), problem.Monitors!.Frequencies)
            .Select(row => Complex.Abs(row.First / Pulse.At(row.Third) / row.Second - 1)).Worst();
    }

    /// <summary>
    /// Compares a resonance's frequency and Q from the eigensolver with those fitted to a run's decaying signal.
    /// </summary>
    private static double RingDownError(Subject subject, Physics physics)
    {
        Problem problem = new(MeshShapes.Rectangle(1, 0.25, 0.25))
        {
            Physics = physics,
            Materials =
                [new("default") { Sigma = MaterialValue.Varying((x, _) => 0.2 * x), Lorentz = [new(0.5, 2, 1)] }],
            Boundaries = [Devices.Mirrors(physics)],
            Initial = [new(physics.ScalarName, (x, _) => Math.Cos(Math.PI * x))],
            Probes = [new("probe", 0.2, 0.1)],
            RingDown = new(0.2, 0.6) { Start = 6 },
        };
        Readings readings = subject.Run(problem, new(50) { Step = 2e-3 }).Readings;
        Resonance line = readings.Resonances.MaxBy(resonance => resonance.Amplitude)
            ?? throw new ComputationException("no resonance was found.");
        ResonantModes modes = subject.Resonances(problem, 1, 0.4);
        return Math.Max(Math.Abs(modes.Frequencies[0] / line.Frequency - 1), Math.Abs(modes.Q[0] / line.Q - 1));
    }

    /// <summary>Checks that source and probe may change places if the Bloch vector changes its sign.</summary>
    private static double ReciprocityError(Subject subject, Physics physics) =>
        Steady(Open(physics, 0, 0.2), "1", subject)
            .ZipExactly(Steady(Open(physics, 1, -0.2), "0", subject), (there, back) => Complex.Abs(there / back - 1))
            .Worst();

    /// <summary>
    /// Compares the absorbed and radiated power with the power −Re(f* m) / 2 of the source. Here m = 1 is the current's
    /// amplitude and f the scalar field at the source.
    /// </summary>
    private static double BalanceError(Subject subject, Physics physics)
    {
        SteadyState state = subject.Steady(Open(physics, 0, 0.2));
        return state.Readings.Fourier("0", physics.ScalarName).ZipExactly(state.Absorbed(), state.Radiated)
            .Select(row => Math.Abs((row.Second + row.Third) / (-row.First.Real / 2) - 1)).Worst();
    }

    /// <summary>
    /// Checks the double mode of a unit square with conductivity σ. One copy varies along x and the other along y, and
    /// both have ω = √(π² − σ² / 4) − iσ / 2.
    /// </summary>
    private static double CavityError(Subject subject, Physics physics)
    {
        const double Sigma = 0.3;
        Problem problem = new(MeshShapes.Rectangle(1, 1, 0.5))
        {
            Order = 6,
            Physics = physics,
            Materials = [new("default") { Sigma = Sigma }],
            Boundaries = [Devices.Mirrors(physics)],
        };
        double omega = Math.Sqrt(Math.PI * Math.PI - Sigma * Sigma / 4);
        return Error(subject.Resonances(problem, 2, 0.5), 2, omega / Math.Tau, omega / Sigma);
    }

    /// <summary>
    /// Checks two leaky modes of a slab. With the index 2 and the thickness 1/2, mode m has ω = mπ − i ln 3.
    /// </summary>
    private static double SlabError(Subject subject, Physics physics)
    {
        Problem problem = new(Embedded.Mesh("slab.msh"))
        {
            Order = 6,
            Physics = physics,
            Materials = [new("slab") { Epsilon = 4 }],
            Boundaries = [Devices.Mirrors(physics)],
            Pml = new(1) { Sides = ["left", "right"] },
        };
        return Enumerable.Range(1, 2)
            .Select(m => Error(
                subject.Resonances(problem, 1, m / 2.0), 1, m / 2.0, m * Math.PI / (2 * Math.Log(3))))
            .Worst();
    }

    /// <summary>Returns the largest relative error of frequency or Q among the first <c>copies</c> modes.</summary>
    private static double Error(ResonantModes modes, int copies, double frequency, double q) =>
        Enumerable.Range(0, copies)
        .Select(mode =>
            Math.Max(Math.Abs(modes.Frequencies[mode] / frequency - 1), Math.Abs(modes.Q[mode] / q - 1))).Worst();

    /// <summary>
    /// Compares a metal cylinder's scattering width with Mie's series. For Hz the frequencies pass through the plasmon
    /// resonances, which lie under 0.3 / √2.
    /// </summary>
    private static double CylinderError(Subject subject, Physics physics)
    {
        double[] frequencies = [0.13, 0.18, 0.22];
        Problem problem = new(Embedded.Mesh("cylinder.msh"))
        {
            Order = 5,
            Physics = physics,
            Materials = [new("cylinder") { Drude = [new(0.3, 0.04)] }],
            Pml = new(1),
            PlaneWave = new(Pulse.Signal) { Angle = 30 },
            Monitors = new(frequencies) { Flux = ["ring"] },
        };
        double Mie(double f) =>
            new DielectricCylinder(1 - 0.09 / new Complex(f * f, 0.04 * f), physics).ScatteringWidth(f);
        return subject.Steady(problem).Readings.CrossSection("ring")
            .ZipExactly(frequencies, (width, frequency) => Math.Abs(width / Mie(frequency) - 1)).Worst();
    }
}
