using System.Numerics;
using KiteVerify.Problems;
using KiteVerify.Problems.Exact;
using KiteVerify.Problems.Meshing;
using KiteVerify.Verification.Cases;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;
using static KiteVerify.Verification.Framework.Bound;

namespace KiteVerify.Verification.Claims;

/// <summary>
/// The checks of <c>kite verify</c> on what a run records: Fourier transforms, power flux, and the resonances fitted to
/// a decaying signal (ring-down). Each is compared with a closed form, first alone and then in whole devices. These
/// checks go through the library's entry point for runs.
/// </summary>
internal static class MonitorClaims
{
    private static readonly Physics[] Polarizations = [Physics.Ez, Physics.Hz];
    private static readonly PulseSpectrum Pulse = new(1, 0.5);
    private static readonly double[] Frequencies = [0.6, 1, 1.3];

    public static IReadOnlyList<Claim> All { get; } =
    [
        new("monitors: Fourier transform of a plane pulse", AtMost(1e-4),
            scope => Trials(scope, Polarizations, TransformError)),
        new("monitors: flux of a plane pulse", AtMost(1e-4), scope => Trials(scope, Polarizations, FluxError)),
        new("ring-down: frequency and Q of a lossy mode", AtMost(1e-4),
            scope => Trials(scope, Polarizations, RingDownError)),
        new("device: a slab's T, R and R + T against Airy", AtMost(1e-4), scope => Costly(scope, Devices.SlabError)),
        new("device: a cylinder's scattering against Mie", AtMost(1e-3), scope => Costly(scope, Devices.CylinderError)),
        new("device: a disk's Q, and 10 times its frequency, against Bessel", AtMost(1e-2),
            scope => Costly(scope, Devices.DiskError)),
        new("device: a Drude cylinder's plasmons against Mie", AtMost(1e-3), scope =>
            Trials(scope, scope.Few(scope.Peer is null ? 1 : 0, [Physics.Hz, Physics.Ez]),
                DispersiveDevices.DrudeCylinderError)),
        new("device: a Lorentz slab's T and R against Airy", AtMost(1e-4), scope =>
            Costly(scope, DispersiveDevices.LorentzSlabError)),
    ];

    private static IEnumerable<Trial> Trials(
        TestScope scope, IEnumerable<Physics> polarizations, Func<Subject, Physics, double> measure) =>
            polarizations.Select(physics => new Trial(physics.Name, () => measure(scope.Main, physics)));

    /// <summary>
    /// Returns the trials of a costly claim. Unless the scope is thorough, only the first backend (the one without a
    /// peer) is tried, with one polarization.
    /// </summary>
    private static IEnumerable<Trial> Costly(TestScope scope, Func<Subject, Physics, double> measure) =>
        Trials(scope, scope.Few(scope.Peer is null ? 1 : 0, Polarizations), measure);

    /// <summary>
    /// Sends a plane pulse through a short strip of vacuum. The scalar field is the pulse's signal, delayed by x.
    /// </summary>
    private static Readings PlanePulse(Subject subject, Physics physics)
    {
        Problem problem = new(MeshShapes.Rectangle(0.5, 0.25, 0.25))
        {
            Order = 5,
            Physics = physics,
            Boundaries =
            [
                Devices.Mirrors(physics),
                new("left", "driven") { Value = Excitation.Uniform(Pulse.Signal) },
                new("right", "absorbing"),
            ],
            Probes = [new("probe", 0.3, 0.1)],
            Monitors = new(Frequencies) { Flux = ["left", "right"] },
        };
        return subject.Run(problem, new(5.5) { Step = 1e-3 }).Readings;
    }

    private static double TransformError(Subject subject, Physics physics) =>
        PlanePulse(subject, physics).Fourier("probe", physics.ScalarName)
            .ZipExactly(Frequencies, (value, frequency) => Complex.Abs(value / Pulse.At(frequency, lag: 0.3) - 1))
            .Worst();

    /// <summary>
    /// Compares the outward flux through both ends with ∓2 w |F|², for the strip's width w and the pulse's spectrum F.
    /// </summary>
    private static double FluxError(Subject subject, Physics physics)
    {
        Readings readings = PlanePulse(subject, physics);
        IEnumerable<double> Errors(string curve, int sign) =>
            readings.Flux(curve).ZipExactly(Frequencies, (flux, frequency) =>
                Math.Abs(sign * flux / (2 * 0.25 * Math.Pow(Pulse.At(frequency).Magnitude, 2)) - 1));
        return Errors("left", -1).Concat(Errors("right", 1)).Worst();
    }

    /// <summary>
    /// Checks the frequency and the quality factor Q of the mode cos(πx) in a box with conductivity σ. The mode has the
    /// decay rate σ / 2 and ω² = π² − σ² / 4. Finding any other resonance is a failure.
    /// </summary>
    private static double RingDownError(Subject subject, Physics physics)
    {
        const double Sigma = 0.1;
        Problem problem = new(MeshShapes.Rectangle(1, 0.25, 0.25))
        {
            Physics = physics,
            Materials = [new("default") { Sigma = Sigma }],
            Boundaries = [Devices.Mirrors(physics)],
            Initial = [new(physics.ScalarName, (x, _) => Math.Cos(Math.PI * x))],
            Probes = [new("probe", 0.2, 0.1)],
            RingDown = new(0.1, 0.9),
        };
        Resonance found = subject.Run(problem, new(12) { Step = 4e-3 }).Readings.Resonances.Single();
        double omega = Math.Sqrt(Math.PI * Math.PI - Sigma * Sigma / 4);
        return Math.Max(Math.Abs(Math.Tau * found.Frequency / omega - 1), Math.Abs(found.Q * Sigma / omega - 1));
    }
}
