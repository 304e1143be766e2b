using KiteVerify.Problems.Exact;
using KiteVerify.Problems.Studies;
using KiteVerify.Verification.Cases;
using KiteVerify.Verification.Framework;
using static KiteVerify.Verification.Framework.Bound;

namespace KiteVerify.Verification.Claims;

/// <summary>
/// The checks of <c>kite verify</c> on tetrahedra: eigenvalues and runs in time against closed forms. The first case of
/// each claim is cheap, and the others are tried only in a thorough run.
/// </summary>
internal static class SolidClaims
{
    public static IReadOnlyList<Claim> All { get; } =
        [.. Spectra().Concat(Runs()).Select(claim => claim.OnTetrahedra())];

    private static Claim[] Spectra() =>
    [
        .. ReferenceClaims.All,

        // The eigenvalues are 5, 6 and 9 times π², so one more or fewer moves a value by a sixth at least.
        ByOrder("no false or lost mode at orders 0 and 2 to 6", AtMost(0.1), [2, 0, 3, 4, 5, 6], (subject, order) =>
        {
            Cavity cell = SolidCavities.Tetrahedron.With(order);
            int refine = order switch { 0 => 3, 2 => 1, _ => 0 };
            return (cell with { Problem = cell.Problem with { Refine = refine } }).Error(subject, 3);
        }),
        SpectrumClaims.Accuracy(
            "sphere against Bessel zeros",
            1e-5,
            (SolidCavities.SphereSector.With(4), 1),
            (SolidCavities.Sphere.With(4), 11)),
        SpectrumClaims.Accuracy(
            "pillbox against Bessel zeros",
            1e-5,
            (SolidCavities.PillboxSector.With(4), 1),
            (SolidCavities.Pillbox.With(4), 6)),
        ByOrder("eigenvalue rate over 2p - 2", RateClaims.FullRate, [2, 0, 3], (subject, order) =>
        {
            double Error(int cubes) => SolidCavities.Line(cubes).With(order).Error(subject, 1);
            return Math.Log2(Error(2) / Error(4)) / RateFit.OfEigenvalues(order, dimension: 3);
        }),
    ];

    /// <summary>
    /// Returns the claims about runs in time. The stepping kernel uses no linear algebra of a backend, so they are
    /// tried only on the first backend, which is the one without a peer.
    /// </summary>
    private static IEnumerable<Claim> Runs() => new[]
    {
        ByOrder("TE10 pulse in a rectangular guide", AtMost(1e-4), [5], (subject, order) =>
            new Waveguide(WaveguideField.Pulse, order).Error(subject with { Integrator = Integrator.Fourth })),
        ByOrder("a lossy mode follows its closed form", AtMost(1e-4), [6], (subject, order) =>
            Error(subject, SolidSolutions.CubeMode(order, sigma: 1.5), end: 0.4)),
        ByOrder("a plane wave leaves through an absorbing wall", AtMost(1e-4), [5], (subject, order) =>
            Error(subject, SolidSolutions.PlaneWave(order), end: 2)),
        new(RateClaims.Driven.Name, RateClaims.FullRate, scope =>
            from order in scope.Few(1, [0, 2])
            from subject in scope.WithEachIntegrator(scope.Subjects(order))
            select new Trial($"{subject}, order {order}", () => 1.0 / subject.Integrator.Order
                * RateClaims.RateInTime(subject, SolidSolutions.Manufactured(order), exactInSpace: true))),
    }.Select(claim => claim with { Trials = scope => scope.Peer is null ? claim.Trials(scope) : [] });

    /// <summary>
    /// Returns a claim with a trial for each polynomial order, or for the first unless the run is thorough.
    /// </summary>
    private static Claim ByOrder(string name, Bound bound, int[] orders, Func<Subject, int, double> measure) =>
        new(name, bound, scope =>
            from order in scope.Few(1, orders)
            from subject in scope.FewSubjects(order)
            select new Trial($"{subject}, order {order}", () => measure(subject, order)));

    private static double Error(Subject subject, KnownSolution solution, double end)
    {
        using Experiment experiment = solution.Prepare(subject);
        return experiment.Error(end, solution.Fields);
    }
}
