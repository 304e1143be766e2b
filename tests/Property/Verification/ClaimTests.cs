using KiteVerify.Verification;
using KiteVerify.Verification.Framework;

namespace KiteVerify.Tests.Property.Verification;

/// <summary>The suite's claims about particular problems, in every case and on every backend that matters.</summary>
[Trait("Speed", "Slow")]
public sealed class ClaimTests(Scopes scopes) : IClassFixture<Scopes>
{
    public static TheoryData<string> Names => [.. Suite.Experiments.Select(claim => claim.Name)];

    [Theory]
    [MemberData(nameof(Names))]
    public void Holds(string name)
    {
        Claim claim = Suite.Experiments.Single(claim => claim.Name == name);
        using var watched = new WatchedBackend(scopes.All[0].Backend);
        AssertPassed(claim.Check(scopes.All[0] with { Backend = watched }));

        // The SIMD kernel asks a backend for no algebra, so on another it would do the same again.
        Assert.All(watched.WasUsed ? scopes.All[1..].Select(claim.Check) : [], AssertPassed);

        static void AssertPassed(CheckResult result) => Assert.True(result.Passed, Scopes.Describe(result));
    }
}
