using KiteVerify.Verification.Claims;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Invariants;

namespace KiteVerify.Verification;

/// <summary>
/// The list of all claims that <c>kite verify</c> checks, in named groups. A claim is a statement with test cases and a
/// limit. The "invariants" are claims that hold for every problem, and are tried on random ones. The project's tests
/// run the same claims.
/// </summary>
/// <remarks>
/// A user's filter text matches both names and groups. So a group's name must be part of all its checks' names or of no
/// check's name, or else a text that was meant for a few names would bring a whole group with it.
/// </remarks>
internal static class Suite
{
    /// <summary>The claims about particular problems, as opposed to the invariants.</summary>
    public static IReadOnlyList<Claim> Experiments { get; } =
    [
        .. Group("lowest order", LowestOrderClaims.All),
        .. Group("reference values", ReferenceClaims.All),
        .. Group("cavities", SpectrumClaims.All),
        .. Group("convergence", RateClaims.All),
        .. Group("lossless runs", TransientClaims.All),
        .. Group("lossy runs", LossClaims.All),
        .. Group("PML", LossClaims.MatchedLayer),
        .. Group("monitors and devices", MonitorClaims.All),
        .. Group("ports", PortClaims.All),
        .. Group("frequency domain", HarmonicClaims.All),
        .. Group("gratings and far fields", ScatteringClaims.All),
        .. Group("lattices", LatticeClaims.All),
        .. Group("small cells", SmallCellClaims.All),
        .. Group("3D solutions", SolidClaims.All),
    ];

    public static IReadOnlyList<Claim> Claims { get; } =
        [.. Group("2D invariants", Invariants(2)), .. Group("3D invariants", Invariants(3)), .. Experiments];

    /// <summary>
    /// Returns one scope of testing for each backend. All later backends must also agree with the first.
    /// </summary>
    public static TestScope[] Scopes(IReadOnlyList<Backend> backends, bool thorough) =>
        [.. backends.Select((backend, index) =>
            new TestScope(backend) { Peer = index == 0 ? null : backends[0], Thorough = thorough })];

    private static IEnumerable<Claim> Invariants(int dimension) =>
        Invariant.All.Where(invariant => invariant.Dimension == dimension).Select(invariant => invariant.AsClaim());

    private static IEnumerable<Claim> Group(string name, IEnumerable<Claim> claims) =>
        claims.Select(claim => claim with { Group = name });
}
