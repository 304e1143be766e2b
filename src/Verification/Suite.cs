using KiteVerify.Verification.Claims;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Invariants;

namespace KiteVerify.Verification;

/// <summary>Everything that <c>kite verify</c> checks. The tests run the same claims.</summary>
internal static class Suite
{
    /// <summary>Claims about particular problems.</summary>
    public static IReadOnlyList<Claim> Experiments { get; } =
    [
        .. LowestOrderClaims.All, .. ReferenceClaims.All, .. SpectrumClaims.All, .. RateClaims.All,
        .. TransientClaims.All, .. LossClaims.All,
        .. MonitorClaims.All, .. PortClaims.All, .. HarmonicClaims.All, .. ScatteringClaims.All,
        .. LatticeClaims.All,
        .. SmallCellClaims.All,
        .. SolidClaims.All,
    ];

    public static IReadOnlyList<Claim> Claims { get; } =
        [.. Invariant.All.Select(invariant => invariant.AsClaim()), .. Experiments];

    /// <summary>One scope for each backend. All but the first must also agree with the first.</summary>
    public static TestScope[] Scopes(IReadOnlyList<Backend> backends, bool thorough) =>
        [.. backends.Select((backend, index) =>
            new TestScope(backend) { Peer = index == 0 ? null : backends[0], Thorough = thorough })];

    /// <summary>Each result as soon as it is known.</summary>
    public static IEnumerable<CheckResult> Run(IEnumerable<Claim> claims, IReadOnlyList<TestScope> scopes) =>
        claims.SelectMany(claim => scopes.Select(claim.Check)).OfType<CheckResult>();
}
