using KiteVerify.Problems;
using KiteVerify.Problems.Exact;
using KiteVerify.Verification.Cases;
using KiteVerify.Verification.Framework;
using static KiteVerify.Verification.Framework.Bound;

namespace KiteVerify.Verification.Claims;

/// <summary>
/// The checks of <c>kite verify</c> on the eigenvalues λ = ω² of plane cavities. They are compared one to one with
/// those of the continuous problem, so that a spurious or a lost eigenvalue shows too.
/// </summary>
internal static class SpectrumClaims
{
    /// <summary>A value in the gap between the unit square's eigenvalues 10π² and 13π².</summary>
    private const double Gap = 11.5 * Math.PI * Math.PI;

    public static Claim NoSpuriousModes { get; } = new("no spurious modes at orders 0 to 7", AtMost(0), scope =>
        from order in Enumerable.Range(0, 8)
        from subject in scope.FewSubjects(order)
        from cavity in new[] { Cavity.SquarePec, Cavity.SquarePmc }
        select new Trial($"{subject}, {cavity.Name}, order {order}", () => SurplusModes(subject, cavity.With(order))));

    public static IReadOnlyList<Claim> All { get; } =
    [
        NoSpuriousModes,
        Accuracy("square: 80 eigenvalues at order 4", 1e-3, (Cavity.SquarePec, 80), (Cavity.SquarePmc, 80)),
        Accuracy("two materials: 40 eigenvalues at order 4", 1e-4, (Cavity.TwoMaterials, 40)),
        Accuracy("L-shape: 6 eigenvalues at order 6", 1e-3, (Cavity.LShape.With(6), 6)),
        Accuracy("L-shape graded 16 times, at order 6", 1e-9, (Cavity.LShape.With(6, 16), 6),
            (Cavity.LShapeEz.With(6, 16), 10)),
        Accuracy(
            "curved disk: 10 eigenvalues at order 5", 1e-9, (Cavity.Disk.With(5), 11), (Cavity.DiskEz.With(5), 10)),
        Accuracy(
            "two fluids: 10 eigenvalues at order 5",
            1e-7,
            (TwoFluids("hard", ScalarWall.Neumann), 10),
            (TwoFluids("soft", ScalarWall.Dirichlet), 10)),
        new("room: 10 eigenvalues at order 4", AtMost(1e-6), scope =>
            from subject in scope.FewSubjects(4)
            from room in new[]
            {
                Room(subject, "hard", ScalarWall.Neumann), Room(subject, "soft", ScalarWall.Dirichlet),
            }
            select new Trial($"{subject}, {room.Name}", () => room.Error(subject, 10))),
    ];

    /// <summary>
    /// Returns all computed eigenvalues of a square below <c>Gap</c>, on a mesh that is just fine enough to resolve
    /// them at the cavity's order.
    /// </summary>
    public static double[] BelowGap(Subject subject, Cavity square)
    {
        Mesh mesh = subject.Rectangle(
            1, 1, square.Problem.Order switch { 0 => 1.0 / 12, 1 => 1.0 / 6, 2 => 1.0 / 3, _ => 0.5 });
        return subject.Solve(subject.Discretize(square.On(mesh).Problem), new EigenvaluesInInterval(-1, Gap)).Values;
    }

    public static double[] ExactBelowGap(Cavity square) => [.. square.Exact(20).Where(value => value < Gap)];

    private static double SurplusModes(Subject subject, Cavity square) =>
        Math.Abs(BelowGap(subject, square).Length - ExactBelowGap(square).Length);

    /// <summary>
    /// Returns a claim that bounds the relative error of the lowest <c>Count</c> eigenvalues of each cavity. Only a
    /// thorough run goes beyond the first cavity.
    /// </summary>
    public static Claim Accuracy(
        string name, double limit, params (Cavity Cavity, int Count)[] cases) => new(name, AtMost(limit), scope =>
        from item in scope.Few(1, cases)
        from subject in scope.Few(
            1, scope.Subjects(item.Cavity.Problem.Order)
                .Where(subject => subject.Variant.Shape == item.Cavity.Problem.Mesh.Shape))
        select new Trial($"{subject}, {item.Cavity.Name}", () => item.Cavity.Error(subject, item.Count)));

    /// <summary>Returns a rectangular acoustic cavity of 5 × 3.4.</summary>
    private static Cavity Room(Subject subject, string walls, ScalarWall condition)
    {
        const double Speed = 1.7;
        var problem = new Problem(subject.Rectangle(5, 3.4, 0.6))
        {
            Physics = Physics.Acoustics,
            Boundaries = [new("default", walls)],
            Materials = [new("default") { Density = 1.2, SoundSpeed = Speed }],
        };
        return new(
            $"{walls} walls", problem,
            count => [.. BoxSpectrum.Lowest(count, condition, 5, 3.4).Select(value => Speed * Speed * value)]);
    }

    /// <summary>
    /// Returns a square of two fluids, whose densities and sound speeds have the ratios of water to air.
    /// </summary>
    private static Cavity TwoFluids(string walls, ScalarWall condition)
    {
        Problem problem = Cavity.TwoMaterials.With(5).Problem with
        {
            Physics = Physics.Acoustics,
            Boundaries = [new("default", walls)],
            Materials = [new("left") { Density = 830, SoundSpeed = 4.3 }],
        };
        return new(
            $"{walls} walls",
            problem,
            new LayeredBox(LayeredBox.Layer.Fluid(0.5, 830, 4.3), LayeredBox.Layer.Fluid(0.5, 1, 1), 1,
                condition).Lowest);
    }
}
