using KiteVerify.Backends.Petsc;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.Verification.Claims;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Invariants;

namespace KiteVerify.Tests.Property.Verification;

/// <summary>
/// The suite bites: each fault fails the checks that are about it, by a measured figure, and leaves others alone.
/// </summary>
public sealed class PlantedFaultTests : IDisposable
{
    private readonly FaultyBackend sound = new();

    [Fact]
    public void FlippedSignInTheTemplate()
    {
        TestScope scope = With(
            Variant.Standard with { Element = order => FaultyElement.WithFlippedSign(Variant.Standard.Element(order)) });
        AssertFail(scope, OperatorInvariants.Incidence, OperatorInvariants.VectorPolynomials,
            OperatorInvariants.ScalarPolynomials);
        AssertFail(scope, SteppingInvariants.GaussLaw, SpectralInvariants.ZeroModes, SpectralInvariants.Renumbering);
        AssertFail(scope, LowestOrderClaims.TwoTriangles);
        AssertPass(scope, OperatorInvariants.SkewSymmetry, SpaceInvariants.Dimensions, SteppingInvariants.Energy);
    }

    [Fact]
    public void FlippedSignInATetrahedron()
    {
        TestScope scope = With(Variant.Tetrahedra with
        {
            Element = order => FaultyElement.WithFlippedSign(Variant.Tetrahedra.Element(order)),
        });
        AssertFail(scope, Solid("incidence", "polynomial E", "polynomial H", "Gauss law", "magnetic charge"));
        AssertPass(scope, Solid("skew-symmetry", "dimension", "conserved in time"));
    }

    // The wall is the numbering's to know, so both the kernel and the matrices miss it.
    [Fact]
    public void TetrahedraThatMissTheirSheets()
    {
        static IDiscretization Faulty(WaveSystem system, IElement element, CellPartition partition)
        {
            Wall[] walls = [.. system.Walls.Select((wall, facet) => system.Mesh.Twins[facet] < 0 ? wall : Wall.None)];
            return new Discretization(system with { Walls = walls }, element, partition);
        }

        TestScope scope = With(Variant.Tetrahedra with { Discretize = Faulty });
        AssertFail(scope, Solid("dimension"));
        AssertPass(scope, Solid("continuous", "reversible"));
    }

    [Fact]
    public void InverseJacobianInATetrahedron()
    {
        TestScope scope = With(Variant.Tetrahedra with { Discretize = FaultyDiscretization.WithInverseJacobian });
        AssertFail(scope, Solid("polynomial E", "polynomial H"));
    }

    [Fact]
    public void KernelAndMatricesOfTetrahedraThatDiffer()
    {
        using var faulty = new FaultyBackend { MatrixFactor = 1 + 1e-9 };
        AssertFail(With(Variant.Tetrahedra) with { Backend = faulty, Peer = sound }, Solid("SIMD", "agree on runs"));
    }

    [Fact]
    public void FlippedSignInABackend()
    {
        using var faulty = new FaultyBackend { FlipsTransposed = true };
        TestScope scope = With(Variant.Standard) with { Backend = faulty, Peer = sound };
        AssertFail(scope, OperatorInvariants.SkewSymmetry, OperatorInvariants.Energy, AgreementInvariants.Operators);
        AssertPass(scope, OperatorInvariants.Incidence, SpaceInvariants.Integrals);
    }

    [Fact]
    public void InverseJacobianInTheMasses()
    {
        TestScope scope = With(Variant.Standard with { Discretize = FaultyDiscretization.WithInverseJacobian });
        AssertFail(
            scope,
            SpaceInvariants.Integrals,
            OperatorInvariants.VectorPolynomials,
            SpectralInvariants.Scaling,
            AgreementInvariants.Witness);
        AssertPass(scope, OperatorInvariants.Energy, SpaceInvariants.PositiveDefinite, SpectralInvariants.RigidMotion);
    }

    [Fact]
    public void DroppedContinuityRow()
    {
        TestScope scope = With(
            Variant.Standard with { Element = order => FaultyElement.WithoutContinuityRow(Variant.Standard.Element(order)) });
        AssertFail(scope, SpaceInvariants.Dimensions, SpaceInvariants.Continuity, OperatorInvariants.ScalarPolynomials);
        AssertFail(scope, ReferenceClaims.Sizes);
        AssertPass(scope, OperatorInvariants.SkewSymmetry, SpaceInvariants.BlockDiagonal);
    }

    [Fact]
    public void LostEigenvalue()
    {
        using var faulty = new FaultyBackend { LosesEigenvalue = true };
        TestScope scope = With(Variant.Standard) with { Backend = faulty, Peer = sound };
        AssertFail(scope, SpectralInvariants.Complete, AgreementInvariants.Spectra);
        AssertFail(scope, SpectrumClaims.NoSpuriousModes);
        AssertPass(scope, SpectralInvariants.Renumbering);
    }

    [Fact]
    public void FaultInTheCondensation()
    {
        using var petsc = new PetscBackend();
        TestScope scope = With(Variant.Standard with { Discretize = FaultyDiscretization.WithFaultyCondensation });
        AssertFail(scope with { Backend = petsc, Peer = sound }, AgreementInvariants.Spectra);
        AssertPass(scope with { Backend = petsc, Peer = sound },
            AgreementInvariants.Operators, AgreementInvariants.Runs);

        // Two backends that only search cannot see it.
        AssertPass(scope with { Peer = sound }, AgreementInvariants.Spectra);
    }

    [Fact]
    public void GeometryInTheCurl()
    {
        TestScope scope = With(FaultyDiscretization.Variant(faulty =>
            faulty with { AlterCurl = rows => Scaled(rows, faulty.System.Mesh.CornerFrame(0, 0).Determinant) }));
        AssertFail(scope, OperatorInvariants.Topological, OperatorInvariants.Incidence);
    }

    [Fact]
    public void NegativeMass() =>
        AssertFail(
            With(FaultyDiscretization.Variant(faulty => faulty with { AlterMass = rows => Scaled(rows, -1) })),
            SpaceInvariants.PositiveDefinite);

    [Fact]
    public void MassEntryOutsideItsBlock()
    {
        static SparseRows Strayed(SparseRows rows) => rows with { ColumnIndices = [.. rows.ColumnIndices[..^1], 0] };
        AssertFail(With(FaultyDiscretization.Variant(faulty => faulty with { AlterMass = Strayed })),
            SpaceInvariants.BlockDiagonal);
    }

    [Fact]
    public void IntegratorShortOfItsOrder() =>
        AssertFail(
            With(Variant.Standard) with { Integrators = [Integrator.Leapfrog with { Order = 4 }] }, RateClaims.Driven);

    [Fact]
    public void CounterexampleShrinksToTheSmallestMesh()
    {
        TestScope scope = With(Variant.Standard with { Discretize = FaultyDiscretization.WithInverseJacobian });
        Exception error = Assert.ThrowsAny<Exception>(() =>
            InvariantTests.Search(SpaceInvariants.Integrals, scope, scope.Main, seed: 1, trials: 1));
        Assert.Contains(
            "Order = 0, Columns = 2, Rows = 2, Holes = 0, Slivers = 0, Spokes = 0, Sheets = 0",
            error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void TrialThatThrowsOrGivesNaNFailsItsClaim()
    {
        CheckResult Check(Func<double> second) =>
            new Claim("claim", Bound.AtMost(1), _ =>
                [new("a", () => 0), new("b", second), new("c", () => 0.5)]).Check(new(sound));
        Assert.True(Check(() => 1).Passed);
        Assert.False(Check(() => double.NaN).Passed);
        Assert.True(Check(() => throw new ComputationException("broken")) is { Passed: false, Detail: "b: broken" });
    }

    public void Dispose() => sound.Dispose();

    private static Invariant[] Solid(params string[] names) => Array.ConvertAll(names, name =>
        SolidInvariants.All.Single(invariant => invariant.Name.Contains(name, StringComparison.Ordinal)));

    private static SparseRows Scaled(SparseRows rows, double factor) =>
        rows with { Values = [.. rows.Values.Select(value => factor * value)] };

    private static void AssertFail(TestScope scope, params Invariant[] invariants) =>
        Assert.All(invariants, invariant => AssertFail(scope, invariant.AsClaim()));

    private static void AssertFail(TestScope scope, Claim claim)
    {
        CheckResult result = claim.Check(scope);
        Assert.True(!result.Passed && !double.IsNaN(result.Measured), Scopes.Describe(result));
    }

    private static void AssertPass(TestScope scope, params Invariant[] invariants) =>
        Assert.All(invariants.Select(invariant => invariant.AsClaim().Check(scope)), result =>
            Assert.True(result.Passed, Scopes.Describe(result)));

    private TestScope With(Variant variant) => new(sound) { Variants = [variant], Integrators = [Integrator.Leapfrog] };
}
