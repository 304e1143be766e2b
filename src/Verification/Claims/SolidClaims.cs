using KiteVerify.Problems.Exact;
using KiteVerify.Verification.Cases;
using KiteVerify.Verification.Framework;
using static KiteVerify.Verification.Framework.Bound;

namespace KiteVerify.Verification.Claims;

/// <summary>Spectra and runs on tetrahedra against closed forms. The first case of each is cheap.</summary>
internal static class SolidClaims
{
    // The eigenvalues are 5, 6 and 9 times π², so one more or fewer moves a value by a sixth at least.
    public static Claim NoSpuriousModes { get; } = ForEach(
        "no mode is spurious or lost at orders 0 and 2 to 6", AtMost(0.1), [2, 0, 3, 4, 5, 6], (subject, order) =>
        {
            Cavity cell = SolidCavities.Tetrahedron;
            int refine = order switch { 0 => 3, 2 => 1, _ => 0 };
            return (cell with { Problem = cell.Problem with { Order = order, Refine = refine } }).Error(subject, 3);
        });

    public static Claim Driven { get; } = new Claim(
        "sources and driven walls: rate in time over its order", RateClaims.FullRate, scope =>
            from order in scope.Few(1, [0, 2])
            from subject in scope.WithEachIntegrator(scope.Subjects(order))
            select new Trial($"{subject}, order {order}", () =>
                RateClaims.RateInTime(subject, SolidSolutions.Manufactured(order), exactInSpace: true)
                    / subject.Integrator.Order)).OnTetrahedra();

    public static IReadOnlyList<Claim> All { get; } =
    [
        .. ReferenceClaims.All.Select(claim => claim.OnTetrahedra()),
        NoSpuriousModes,
        SpectrumClaims.Accuracy(
            "sphere against Bessel zeros", 1e-5, (SolidCavities.SphereSector.With(4), 1), (SolidCavities.Sphere.With(5), 11))
            .OnTetrahedra(),
        SpectrumClaims.Accuracy(
            "pillbox against Bessel zeros", 1e-5, (SolidCavities.PillboxSector.With(4), 1), (SolidCavities.Pillbox.With(4), 6))
            .OnTetrahedra(),
        ForEach("eigenvalue rate over 2p - 2", RateClaims.FullRate, [2, 0, 3], (subject, order) =>
            Math.Log2(LineError(subject, order, cubes: 2) / LineError(subject, order, cubes: 4)) / Rate(order)),
        ForEach("TE10 pulse in a rectangular guide", AtMost(1e-4), [5], (subject, order) =>
            new Waveguide(WaveguideField.Pulse, order).Error(subject with { Integrator = Integrator.Fourth })),
        ForEach("a lossy mode follows its closed form", AtMost(1e-4), [6], (subject, order) =>
            Error(subject, SolidSolutions.CubeMode(order, sigma: 1.5), end: 0.4)),
        ForEach("a plane wave leaves through an absorbing wall", AtMost(1e-4), [5], (subject, order) =>
            Error(subject, SolidSolutions.PlaneWave(order), end: 2)),
        Driven,
    ];

    /// <summary>Of eigenvalues. The nodes do not integrate the corners' Jacobians, which costs two.</summary>
    public static int Rate(int order) => Math.Max(2, 2 * order - 2);

    public static double LineError(Subject subject, int order, int cubes) =>
        SolidCavities.Line(cubes).With(order).Error(subject, 1);

    private static Claim ForEach(string name, Bound bound, int[] orders, Func<Subject, int, double> measure) =>
        new Claim(name, bound, scope =>
            from order in scope.Few(1, orders)
            from subject in scope.FewSubjects(order)
            select new Trial($"{subject}, order {order}", () => measure(subject, order))).OnTetrahedra();

    private static double Error(Subject subject, KnownSolution solution, double end)
    {
        using Experiment experiment = solution.Prepare(subject);
        return experiment.Error(end, solution.Fields);
    }
}
