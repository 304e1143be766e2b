using System.Numerics;
using KiteVerify.Problems;
using KiteVerify.Problems.Exact;
using KiteVerify.Problems.Gratings;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Monitoring;
using KiteVerify.Verification.Cases;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;
using static KiteVerify.Verification.Framework.Bound;

namespace KiteVerify.Verification.Claims;

/// <summary>
/// The checks of <c>kite verify</c> on the diffraction orders of gratings and on far fields. Each solves a steady state
/// for the polarizations Hz and Ez, and compares it with a closed form. Below, k is the wave number in vacuum.
/// </summary>
internal static class ScatteringClaims
{
    public static IReadOnlyList<Claim> All { get; } =
    [
        new("gratings: Fresnel's formulas from 0 to 80 degrees", AtMost(1e-8), scope => Trials(scope, FresnelError)),
        new("gratings: the efficiencies add up to 1", AtMost(1e-6), scope => Trials(scope, SumError)),
        new("far fields: two line currents", AtMost(1e-5), scope => Trials(scope, PairError)),
        new("far fields: Mie's cylinder", AtMost(1e-5), scope => Trials(scope, CylinderError)),
    ];

    private static IEnumerable<Trial> Trials(TestScope scope, Func<Subject, Physics, double> measure) =>
        new[] { Physics.Hz, Physics.Ez }.Select(physics =>
            new Trial(physics.Name, () => measure(scope.Main, physics)));

    /// <summary>
    /// Returns one period of a grating, lit at an angle in degrees. Glass fills x > 1, and also a ridge with 0.75 &lt;
    /// x &lt; 1 and y &lt; <c>ridge</c>.
    /// </summary>
    private static Problem Cell(Physics physics, double period, double ridge, double angle) =>
        new(MeshShapes.Rectangle(2, period, 0.25))
        {
            Order = 5,
            Physics = physics,
            Materials =
            [
                new("default")
                {
                    Epsilon = MaterialValue.Varying((x, y) => x > 1 || (x > 0.75 && y < ridge) ? 2.25 : 1),
                },
            ],
            Periodic = new() { Vectors = [(0, period)] },
            Pml = new(0.25),
            PlaneWave = new(_ => 1) { Angle = angle },
            Monitors = new([0.8]),
        };

    /// <summary>
    /// Returns the largest error of the complex amplitudes that flat glass reflects and transmits, at five angles.
    /// </summary>
    private static double FresnelError(Subject subject, Physics physics) => Enumerable.Range(0, 5).Select(step =>
    {
        Diffraction orders = subject.Steady(Cell(physics, 0.25, 0, 20 * step)).Orders!;
        var (sin, cos) = double.SinCosPi(step / 9.0);
        double k = Math.Tau * 0.8, inside = Math.Sqrt(2.25 - sin * sin);
        double ratio = inside / cos / (physics == Physics.Hz ? 2.25 : 1);
        double r = (1 - ratio) / (1 + ratio);
        static double Error(DiffractionOrder order, double size, double phase) => Complex.Abs(
            Complex.FromPolarCoordinates(Math.Sqrt(order.Efficiency[0]), double.DegreesToRadians(order.Phase[0]))
            - Complex.FromPolarCoordinates(size, phase));
        return Math.Max(
            Error(orders.Reflected[0], r, 2 * k * cos),
            Error(orders.Transmitted[0], Math.Sqrt(1 - r * r), k * (cos - inside)));
    }).Worst();

    /// <summary>
    /// Returns how far the efficiencies of all orders are from adding up to 1. At the second frequency the reflected
    /// order −1 grazes the surface.
    /// </summary>
    private static double SumError(Subject subject, Physics physics)
    {
        Diffraction orders = subject.Steady(
            Cell(physics, 1, 0.5, 30) with { Order = 4, Monitors = new([1.2, 2 / 3.0]) }).Orders!;
        return Enumerable.Range(0, 2)
            .Select(row => Math.Abs(
                orders.Reflected.Values.Concat(orders.Transmitted.Values).Sum(order => order.Efficiency[row]) - 1))
            .Worst();
    }

    private static Problem Open(Physics physics) => new(Embedded.Mesh("cylinder.msh"))
    {
        Order = 5,
        Physics = physics,
        Pml = new(1),
        Monitors = new([0.3]) { FarField = "ring", FarFieldAngles = 36 },
    };

    /// <summary>
    /// Returns the largest error of the far field over all angles, relative to its largest exact value.
    /// </summary>
    private static double Error(Problem problem, Subject subject, Func<double, Complex> exact)
    {
        FarField far = subject.Steady(problem).Readings.FarField!;
        Complex[] values = [.. far.Angles.Select(angle => exact(double.DegreesToRadians(angle)))];
        return far.Amplitude(0).ZipExactly(values, (a, b) => (a - b).Magnitude).Worst() / values.Worst(Complex.Abs);
    }

    /// <summary>
    /// Checks the far field of two line currents. A unit current at p gives the field −(k / 4) H₀(k |x − p|), where H₀
    /// is the outgoing Hankel function.
    /// </summary>
    private static double PairError(Subject subject, Physics physics)
    {
        (double X, double Y, double Size)[] currents = [(0.4, 0.1, 1), (-0.3, -0.35, -0.6)];
        double k = Math.Tau * 0.3;
        Problem problem = Open(physics) with
        {
            Sources = [.. currents.Select(one =>
                Current.AtPoint(
                    one.X, one.Y, physics.Currents[^1].Name, Excitation.Separable((_, _) => one.Size, _ => 1)))],
        };
        return Error(problem, subject, angle => -Complex.Sqrt(k / new Complex(0, 8 * Math.PI)) * currents
            .Select(one =>
                Complex.FromPolarCoordinates(one.Size, -k * (one.X * Math.Cos(angle) + one.Y * Math.Sin(angle))))
            .Aggregate(Complex.Add));
    }

    /// <summary>
    /// Checks a dielectric cylinder's far field against Mie's series. The incident wave has the phase 0 where it meets
    /// the cylinder, which accounts for the phase factor.
    /// </summary>
    private static double CylinderError(Subject subject, Physics physics) => Error(
        Open(physics) with { Materials = [new("cylinder") { Epsilon = 2.25 }], PlaneWave = new(_ => 1) },
        subject,
        angle => Complex.FromPolarCoordinates(1, Math.Tau * 0.3) * new DielectricCylinder(2.25, physics)
            .FarField(0.3, angle));
}
