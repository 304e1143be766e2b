using KiteVerify.Problems;
using KiteVerify.Problems.Exact;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;
using static KiteVerify.Verification.Framework.Bound;

namespace KiteVerify.Verification.Claims;

/// <summary>
/// The checks of <c>kite verify</c> on periodic structures. The eigenvalues λ = ω² of a unit cell at a Bloch vector k
/// are compared with closed forms, and must converge at the rate 2p for the polynomial order p.
/// </summary>
internal static class LatticeClaims
{
    private const double Bloch = 0.3;

    public static Claim Empty { get; } = new("the empty lattice at order 8", AtMost(1e-9), scope =>
        from subject in scope.FewSubjects(8)
        select new Trial($"{subject}", () => EmptyError(subject)));

    public static Claim Layers { get; } = new("a lattice of two layers at order 6", AtMost(1e-9), scope =>
        from subject in scope.FewSubjects(6)
        select new Trial($"{subject}", () => LayerError(subject, 6, 0.125)));

    public static Claim Rate { get; } = new("a lattice of two layers: rate over 2p", AtLeast(0.95), scope =>
        from order in (int[])[1, 2, 3]
        from subject in scope.FewSubjects(order)
        select new Trial(
            $"{subject}, order {order}",
            () => Math.Log2(LayerError(subject, order, 1.0 / 16) / LayerError(subject, order, 1.0 / 32))
                / (2 * order)));

    public static IReadOnlyList<Claim> All { get; } = [Empty, Layers, Rate];

    /// <summary>
    /// Returns the error of a square lattice of vacuum, where ω = |k + G| for each reciprocal lattice vector G.
    /// </summary>
    private static double EmptyError(Subject subject)
    {
        var problem = new Problem(subject.Rectangle(1, 1, 0.5))
        {
            Order = 8,
            Periodic = new() { Vectors = [(1, 0), (0, 1)], K = (Bloch, 0.1) },
        };
        IEnumerable<double> exact =
            from m in Enumerable.Range(-2, 5)
            from n in Enumerable.Range(-2, 5)
            select Math.Pow(Math.Tau * double.Hypot(m + Bloch, n + 0.1), 2);
        return Errors.OfSpectrum(subject.Lowest(problem, 6), [.. exact.Order().Take(6)]);
    }

    /// <summary>
    /// Returns the error of alternating layers with ε = 4 and 1, at the mesh size h. The mesh is a strip one cell high,
    /// whose lowest modes do not vary across it.
    /// </summary>
    private static double LayerError(Subject subject, int order, double h)
    {
        var problem = new Problem(subject.Rectangle(1, h, h))
        {
            Order = order,
            Materials = [new("default") { Epsilon = MaterialValue.Varying((x, _) => x < 0.5 ? 4 : 1) }],
            Periodic = new() { Vectors = [(1, 0)], K = (Bloch, 0) },
        };
        return Errors.OfSpectrum(subject.Lowest(problem, 3), new LayeredLattice(2).Lowest(Bloch, 3));
    }
}
