using KiteVerify.Backends.Managed;
using KiteVerify.CellMethod.Integrators;
using KiteVerify.CellMethod.Planar;
using KiteVerify.Problems;
using KiteVerify.Problems.Meshing;
using KiteVerify.Verification;

namespace KiteVerify.Tests.Property.Verification;

/// <summary>The suite as a user of the library calls it.</summary>
public sealed class VerifierTests : IDisposable
{
    private static readonly double Theta = 1 / (2 - Math.Cbrt(2));

    private static readonly Splitting ForestRuth =
        new(4, [Theta / 2, (1 - Theta) / 2, (1 - Theta) / 2, Theta / 2], [Theta, 1 - 2 * Theta, Theta]);

    private readonly ManagedBackend backend = new(threads: 1);

    public void Dispose() => backend.Dispose();

    [Theory]
    [InlineData("in time")]
    [InlineData("of the stable step")]
    public void AnIntegratorOfOnesOwnPasses(string only) => AssertPass(Of(ForestRuth), only);

    [Fact]
    public void AnIntegratorThatClaimsTooMuchFails() =>
        Assert.InRange(Assert.Single(Of(ForestRuth with { Order = 6 }).Run("free mode"), check => !check.Passed)
            .Measured, 0.6, 0.72);

    // For Forest and Ruth's scheme the published limit is 1.573.
    [Fact]
    public void TheStabilityLimitFollowsFromTheShares()
    {
        Assert.Equal(2, SplittingScheme.Of(new Splitting(2, [0.5, 0.5], [1])).Limit, 1e-12);
        Assert.Equal(1.573, SplittingScheme.Of(ForestRuth).Limit, 1e-3);
        Assert.All(SplittingScheme.All, known =>
            Assert.Equal(known.Limit, SplittingScheme.Of(new Splitting(known.Order, known.Magnetic, known.Electric))
                .Limit, 1e-9));
    }

    [Fact]
    public void SharesThatAreNoSymmetricSplittingAreRefused() => Assert.All<Splitting>(
        [new(2, [0.3, 0.7], [1]), new(2, [0.5, 0.5], [0.9]), new(2, [1], [1]), new(3, [0.5, 0.5], [1])],
        bad => Assert.Throws<InputException>(() => Of(bad).Run()));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void DimensionsFollowFromThePlacesOfAnElement(bool swapped) => AssertPass(
        new(backend) { Element = swapped ? order => Elements.Swapped(CellShape.Parallelogram, order) : Standard },
        "dimension");

    [Fact]
    public void AnElementIsHeldToTheSpacesThatItClaims()
    {
        var verifier = new Verifier(backend) { Element = order => FaultyElement.WithoutContinuityRow(Standard(order)) };
        Assert.False((verifier with { Spans = Spaces.Standard }).Run("dimension").Single().Passed);
    }

    [Fact]
    public void AnElementOnTetrahedraGetsTheirChecksAlone()
    {
        var verifier = new Verifier(backend)
        {
            Element = order => FaultyElement.WithFlippedSign(Elements.Standard(CellShape.Tetrahedron, order)),
        };
        Assert.True(verifier.Run("skew").Single() is { Passed: true, Name: "tetrahedra: skew-symmetry [managed]" });
        Assert.False(verifier.Run("incidence matrix").Single().Passed);
    }

    [Fact]
    public void TrialsBeyondAnElementAreLeftOut()
    {
        Assert.Empty(new Verifier(backend) { Element = Standard, HighestOrder = 2 }.Run("waveguide pulse"));
        Assert.Empty(new Verifier(backend) { Element = OnParallelograms }.Run("waveguide pulse"));
        Assert.Throws<InputException>(() => new Verifier(backend).Run("no such check"));
    }

    [Fact]
    public void TheComparisonTellsASoundBackendFromAFaultyOne()
    {
        var problem = new Problem(MeshShapes.LShape(2, 2, 1)) { Order = 2 };
        using FaultyBackend sound = new(), faulty = new() { FlipsTransposed = true };
        var checks = new Verifier(sound) { Peer = backend }.Compare(problem);
        Assert.Contains(checks, check => check.Name == "eigenvalues");
        Assert.All(checks, check => Assert.True(check.Passed, check.ToString()));
        Assert.Contains(
            new Verifier(faulty) { Peer = backend }.Compare(problem with { Boundaries = [new("top", "absorbing")] }),
            check => check is { Name: "operator: transposed curl", Passed: false });
    }

    [Fact]
    public void AProblemRunsWithAnElementAndAnIntegratorOfOnesOwn()
    {
        var problem = new Problem(MeshShapes.Rectangle(1, 1, 0.5))
        {
            Order = 6,
            Element = order => Elements.Swapped(CellShape.Triangle, order),
            Initial = [new("Hz", (x, _) => Math.Cos(Math.PI * x))],
            Probes = [new("a", 0.2, 0.3)],
        };
        Assert.Equal(
            Spectrum.Lowest(problem with { Element = null, Spaces = Spaces.Swapped }, 3, backend).Eigenvalues,
            Spectrum.Lowest(problem, 3, backend).Eigenvalues);
        Transient run = Transient.Run(problem, new(0.5) { Integrator = ForestRuth }, backend);
        Assert.Equal(0, run.Signal("a", "Hz")[^1], 1e-6);
        Assert.Equal(1.573 / 2, run.StableStep / Transient.Run(problem, new(0), backend).StableStep, 1e-3);
        Assert.Throws<InputException>(() =>
            Spectrum.Lowest(problem with { Element = OnParallelograms }, 1, backend));
    }

    private static IElement Standard(int order) => Elements.Standard(CellShape.Triangle, order);

    private static IElement OnParallelograms(int order) => Elements.Standard(CellShape.Parallelogram, order);

    private static void AssertPass(Verifier verifier, string only)
    {
        var checks = verifier.Run(only).ToList();
        Assert.NotEmpty(checks);
        Assert.All(checks, check => Assert.True(check.Passed, check.ToString()));
    }

    private Verifier Of(IIntegrator integrator) => new(backend) { Integrator = integrator, Element = Standard };

    private sealed record Splitting(
        int Order, IReadOnlyList<double> MagneticShares, IReadOnlyList<double> ElectricShares) : IIntegrator;
}
