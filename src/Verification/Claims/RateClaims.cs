using KiteVerify.CellMethod.Fields;
using KiteVerify.Problems;
using KiteVerify.Problems.Exact;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Studies;
using KiteVerify.Verification.Cases;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;
using static KiteVerify.Verification.Framework.Bound;

namespace KiteVerify.Verification.Claims;

/// <summary>
/// The checks of <c>kite verify</c> on orders of convergence. Each halves the mesh size or the time step, and divides
/// the observed rate by the rate that theory states. That rate is 2p for eigenvalues at the polynomial order p (2 at
/// order 0), and the integrator's order in time. Other claims bound the errors themselves.
/// </summary>
internal static class RateClaims
{
    /// <summary>The observed rate must reach 90% of the stated one.</summary>
    public static Bound FullRate { get; } = AtLeast(0.9);

    public static ExponentialMedium SmoothMedium { get; } = new(new(1.2, -0.7));

    public static Claim Driven { get; } =
        InTime("sources and driven walls: rate in time over its order", KnownSolution.Manufactured, exactInSpace: true);

    public static IReadOnlyList<Claim> All { get; } =
    [
        InSpace("square: eigenvalue rate over 2p", Cavity.SquarePec.On, number: 4),
        InSpace("two materials: eigenvalue rate over 2p",
            square => Cavity.TwoMaterials.On(Cavity.Halved(square)), number: 4),
        InSpace("smooth materials: eigenvalue rate over 2p", SmoothCavity, number: 1),
        InTime("free mode: rate in time over its order",
            square => KnownSolution.SquareMode(square, Physics.Hz, 2), exactInSpace: false),
        Driven,
    ];

    /// <summary>Returns a square cavity whose ε and μ vary exponentially, and whose spectrum is known.</summary>
    public static Cavity SmoothCavity(Mesh square)
    {
        var material = new Material("default")
        {
            Epsilon = MaterialValue.Varying((x, y) => SmoothMedium.Epsilon(new(x, y))),
            Mu = MaterialValue.Varying((x, y) => SmoothMedium.Mu(new(x, y))),
        };
        return new("smooth materials",
            new(square) { Materials = [material], Boundaries = [new("default", "pmc")] }, SmoothMedium.Lowest);
    }

    /// <summary>Returns a claim on the rate in the mesh size of one eigenvalue, counted from 1.</summary>
    private static Claim InSpace(string name, Func<Mesh, Cavity> cavity, int number) => new(name, FullRate, scope =>
        from order in scope.Few(2, [2, 0, 1, 3])
        from subject in scope.Subjects(order)
        let h = order < 2 ? 0.125 : 0.25
        select new Trial(
            $"{subject}, order {order}",
            () => RateInSpace(subject, cavity(subject.Rectangle(1, 1, h)).With(order), number)
                / RateFit.OfEigenvalues(order)));

    private static double RateInSpace(Subject subject, Cavity coarse, int number)
    {
        double coarseError = coarse.ErrorOf(subject, number);
        double fineError = coarse.On(Refinement.Uniform(coarse.Problem.Mesh)).ErrorOf(subject, number);
        return Math.Log2(coarseError / fineError);
    }

    private static Claim InTime(string name, Func<Mesh, KnownSolution> solution, bool exactInSpace) =>
        new(name, FullRate, scope =>
            from subject in scope.WithEachIntegrator(scope.FewSubjects(2))
            let square = subject.Rectangle(1, 1, 0.5)
            select new Trial(
                $"{subject}", () => RateInTime(subject, solution(square), exactInSpace) / subject.Integrator.Order));

    /// <summary>
    /// Returns the observed order of convergence in time. If the solution is not exact in space, the difference between
    /// runs with the steps τ and τ / 2 stands in for the error in time.
    /// </summary>
    public static double RateInTime(Subject subject, KnownSolution solution, bool exactInSpace)
    {
        const double End = 0.5;
        using Experiment experiment = solution.Prepare(subject);
        var quadrature = new FieldQuadrature(experiment.Stepper.Discretization);
        double step = End / Math.Ceiling(4 * End / experiment.Stepper.StableStep);
        double Error(double tau) => exactInSpace
            ? experiment.Error(End, solution.Fields, tau)
            : quadrature.Distance(CellFields.CopyOf(experiment.Run(End, tau)), experiment.Run(End, tau / 2));
        return Math.Log2(Error(step) / Error(step / 2));
    }
}
