using KiteVerify.Problems;
using KiteVerify.Problems.Exact;
using KiteVerify.Verification.Cases;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Invariants;
using KiteVerify.Verification.Specimens;
using MathNet.Numerics;
using static KiteVerify.Verification.Framework.Bound;

namespace KiteVerify.Verification.Claims;

/// <summary>
/// The checks of <c>kite verify</c> on lossless runs in time: the fields against closed forms, and the drift of the
/// energy through rounding. A subject is the combination of backend, element and integrator under test.
/// </summary>
internal static class TransientClaims
{
    private static readonly Waveguide Pulse = new(WaveguideField.Pulse, Order: 5);

    public static IReadOnlyList<Claim> All { get; } =
    [
        new("waveguide pulse at order 5", AtMost(1e-5), scope => scope.Few<Trial>(1,
        [
            new("time order 4, default step", () => Pulse.Error(scope.Main with { Integrator = Integrator.Fourth })),
            new("leapfrog, step 2e-4", () => Pulse.Error(scope.Main, 2e-4)),
        ])),
        new("energy drift over 100,000 steps", AtMost(1e-11), scope =>
            from subject in scope.Few(1, scope.WithEachIntegrator([scope.Main]))
            select new Trial($"{subject}", () => Drift(subject))),
        new("energy drift a step at orders 1 to 12", AtMost(1e-16), scope =>
            from order in scope.Few(4, Enumerable.Range(1, Math.Min(12, scope.Main.Variant.HighestOrder)))
            select new Trial($"{scope.Main}, order {order}", () => DriftPerStep(scope.Main, order))),
        new("energy drift a step at order 0", AtMost(3e-16), scope =>
            [new Trial($"{scope.Main}", () => DriftPerStep(scope.Main, 0))]),
        new("a mode of the square runs true at order 4", AtMost(1e-4), scope =>
            from subject in scope.Few(3, scope.Subjects(4))
            from physics in subject == scope.Main ? Physics.All : [Physics.Ez]
            select new Trial($"{subject}, {physics.Name}", () => ModeError(subject, physics))),
        new("a mode of the curved disk runs true at order 4", AtMost(1e-4), scope =>
            from subject in scope.Few(
                1, scope.Subjects(4).Where(subject => subject.Variant.Shape == CellShape.Triangle))
            select new Trial(
                $"{subject}",
                () => HalfPeriodError(subject, Cavity.DiskEz, (at, k) => SpecialFunctions.BesselJ(0, k * at.Length)))),
        new("a mode in smooth materials runs true at order 4", AtMost(1e-4), scope =>
            from subject in scope.FewSubjects(4)
            select new Trial($"{subject}",
                () => HalfPeriodError(subject, RateClaims.SmoothCavity(subject.Rectangle(1, 1, 0.25)), (at, _) =>
                    Math.Sqrt(RateClaims.SmoothMedium.Epsilon(at)) * Math.Sin(Math.PI * at.X)
                        * Math.Sin(Math.PI * at.Y)))),
    ];

    /// <summary>Returns the relative drift of the energy over 100,000 steps, on a small random problem.</summary>
    private static double Drift(Subject subject)
    {
        using var specimen = new Specimen(
            subject, new(Seed: 1, Order: 2, Columns: 2, Rows: 2, Holes: 0, Slivers: 0, Spokes: 2, Sheets: 0));
        using ITimeStepper stepper = subject.Stepper(specimen.Discretization);
        stepper.Start(stepper.SafeStep, specimen.RandomFields());
        return stepper.BalanceError(advances: 100, steps: 1000);
    }

    /// <summary>
    /// Returns the relative drift of the energy in one step. A smooth mode meets the same rounding errors of the
    /// element's tables at every step, so its drift is linear in time.
    /// </summary>
    private static double DriftPerStep(Subject subject, int order)
    {
        const int Steps = 2000;
        Mesh mesh = subject.Variant.Shape == CellShape.Triangle
            ? Embedded.Mesh("square.msh")
            : subject.Rectangle(1, 1, 0.2);
        using ITimeStepper stepper =
            subject.Stepper(subject.Discretize(WaveSystem.Uniform(mesh, Wall.Electric), order));
        stepper.Start(stepper.SafeStep, at => new(0, 0, Math.Cos(Math.PI * at.X) * Math.Cos(Math.Tau * at.Y)));
        return stepper.BalanceError(advances: 1, Steps) / Steps;
    }

    private static double ModeError(Subject subject, Physics physics)
    {
        var mode = KnownSolution.SquareMode(subject.Rectangle(1, 1, 1.0 / 6), physics, 4);
        using Experiment experiment = mode.Prepare(subject);
        return experiment.Error(0.3, mode.Fields, step: 2e-3);
    }

    /// <summary>
    /// Runs a cavity's lowest mode for half a period, after which the mode must be its own negative. The function
    /// <c>shape</c> gives the mode's scalar field from the position and ω.
    /// </summary>
    private static double HalfPeriodError(Subject subject, Cavity cavity, Func<Point, double, double> shape)
    {
        double omega = Math.Sqrt(cavity.Exact(1)[0]);
        Problem problem = cavity.Problem with
        {
            Initial = [new(cavity.Problem.Physics.ScalarName, (x, y) => shape(new(x, y), omega))],
        };
        using var experiment = new Experiment(subject, problem);
        return experiment.Error(Math.PI / omega, (at, _) => [0, 0, -shape(at, omega)], step: 0.01 / omega);
    }
}
