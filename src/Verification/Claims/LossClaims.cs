using KiteVerify.Problems;
using KiteVerify.Problems.Definition;
using KiteVerify.Verification.Cases;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Invariants;
using KiteVerify.Verification.Measuring;
using static KiteVerify.Verification.Framework.Bound;

namespace KiteVerify.Verification.Claims;

/// <summary>
/// The checks of <c>kite verify</c> on runs that lose energy through conductivity, absorbing walls or a perfectly
/// matched layer (PML). They are tried for both polarizations, Hz and Ez. A subject is the combination of backend,
/// element and integrator under test.
/// </summary>
internal static class LossClaims
{
    private static readonly Physics[] Polarizations = [Physics.Hz, Physics.Ez];

    public static IReadOnlyList<Claim> All { get; } =
    [
        new("a lossy mode follows its closed form", AtMost(1e-4),
            scope => EachPolarization(scope.FewSubjects(4), LossyModeError)),
        new("the energy balance closes with sources and losses", AtMost(1e-12),
            scope => EachPolarization(scope.Subjects(2), BalanceError)),
        new("growth at the lossless step, sigma up to 1e12", AtMost(1.1),
            scope => EachPolarization(scope.FewSubjects(2), GrowthInConductor)),

        // At the angle of incidence θ, a first-order absorbing wall reflects the amplitude tan²(θ / 2).
        new("absorbing wall: reflection against its closed form", AtMost(1e-3),
            scope => Waves(scope, [0, 45], (wave, subject) =>
                Math.Abs(wave.OffAbsorbingWall(subject) - Math.Pow(Math.Tan(wave.Degrees * Math.PI / 360), 2)))),
    ];

    public static IReadOnlyList<Claim> MatchedLayer { get; } =
    [
        new("PML: reflection from 0 to 60 degrees", AtMost(1e-4), scope =>
            Waves(scope, [0, 60, 15, 30, 45], (wave, subject) => wave.OffMatchedLayer(subject))),
        new("PML: no growth at the default step", AtMost(1e-2),
            scope => EachPolarization(scope.FewSubjects(2), GrowthInLayer)),
    ];

    private static IEnumerable<Trial> EachPolarization(
        IEnumerable<Subject> subjects, Func<Subject, Physics, double> measure) =>
            from subject in subjects
            from physics in Polarizations
            select new Trial($"{subject}, {physics.Name}", () => measure(subject, physics));

    /// <summary>
    /// Returns trials with waves at the given angles of incidence, in degrees. The two polarizations take turns at the
    /// angles. A thorough run adds the other pairs of angle and polarization, and normal incidence for each family of
    /// elements.
    /// </summary>
    private static IEnumerable<Trial> Waves(
        TestScope scope, double[] angles, Func<ObliqueWave, Subject, double> measure) =>
            from shift in scope.Few(1, [0, 1])
            from angle in scope.Few(2, angles.Index())
            from subject in angle.Item == 0 && shift == 0 ? scope.FewSubjects(4) : [scope.Main]
            let wave = new ObliqueWave(Polarizations[(angle.Index + shift) % 2], angle.Item)
            select new Trial($"{subject}, {wave.Physics.Name}, {wave.Degrees} degrees", () => measure(wave, subject));

    private static double LossyModeError(Subject subject, Physics physics)
    {
        var mode = KnownSolution.SquareMode(subject.Rectangle(1, 1, 1.0 / 6), physics, 4, sigma: 1.5);
        using Experiment experiment = mode.Prepare(subject);
        return experiment.Error(0.4, mode.Fields, step: 2e-3);
    }

    /// <summary>Returns how far the energy differs from the sources' work minus the losses, relatively.</summary>
    private static double BalanceError(Subject subject, Physics physics)
    {
        Problem problem = new(subject.Rectangle(1, 1, 1.0 / 3))
        {
            Order = 2,
            Physics = physics,
            Materials = [new("default") { Sigma = MaterialValue.Varying((x, y) => 2 * x + y) }],
            Boundaries =
                [new("top", "absorbing"),
                    new("left", "driven") { Value = Excitation.Uniform(Signals.RampedSine(1, 0.5)) }],
            Sources = [.. physics.Currents.Where(current => current.Slot != Slot.Tangent).Select(current =>
                Current.AtPoint(0.4, 0.55, current.Name, Excitation.Uniform(Signals.GaussianPulse(1, 0.2))))],
        };
        using var experiment = new Experiment(subject, problem);
        return experiment.Stepper.BalanceError(advances: 8, experiment.Start(0.25));
    }

    /// <summary>
    /// Returns the ratio of final to initial energy after 500 steps with a PML. The layer covers all corners of the
    /// domain, so the fastest modes live in it, and rough initial fields excite them.
    /// </summary>
    private static double GrowthInLayer(Subject subject, Physics physics)
    {
        var rough = new InitialField(physics.ScalarName, (x, y) => Math.Sin(90 * x * x + 70 * y * y));
        using var experiment = new Experiment(
            subject,
            new(subject.Rectangle(1.5, 1.5, 0.25)) { Order = 2, Physics = physics, Pml = new(0.5), Initial = [rough] });
        return Growth(experiment.Stepper, experiment.Start(500 * experiment.Stepper.SafeStep));
    }

    private static double Growth(ITimeStepper stepper, long steps)
    {
        double initial = stepper.MeasureEnergy().Field;
        stepper.Advance(steps, wholeField: true);
        return stepper.MeasureEnergy().Field / initial;
    }

    /// <summary>
    /// Returns the largest ratio of final to initial energy with a good conductor, at the lossless problem's time step.
    /// Half of the square conducts, so that the other half keeps ringing at the limit of stability. The energy of the
    /// fields swings about the energy that the scheme conserves, so the ratio may pass 1 by a little.
    /// </summary>
    private static double GrowthInConductor(Subject subject, Physics physics)
    {
        var mode = KnownSolution.SquareMode(subject.Rectangle(1, 1, 0.25), physics, 2);
        using Experiment lossless = mode.Prepare(subject);
        double[] conductivities = [1e2, 1e6, 1e12];
        return conductivities.Select(sigma =>
        {
            Material half = new("default") { Sigma = MaterialValue.Varying((x, _) => x < 0.5 ? sigma : 0) };
            using Experiment lossy =
                (mode with { Problem = mode.Problem with { Materials = [half] } }).Prepare(subject);
            return Growth(lossy.Stepper, lossy.Start(500 * lossless.Stepper.SafeStep, lossless.Stepper.SafeStep));
        }).Worst();
    }
}
