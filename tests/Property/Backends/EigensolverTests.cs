using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Krylov;
using KiteVerify.Backends.Managed;
using KiteVerify.Backends.Petsc;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Fields;
using KiteVerify.CellMethod.Planar;
using KiteVerify.CellMethod.Spectral;
using KiteVerify.CellMethod.Spectral.Pencils;
using KiteVerify.Problems.Meshing;
using static KiteVerify.Tests.Property.Backends.SpectralCases;
using static KiteVerify.Tests.ReferenceSpectrum;

namespace KiteVerify.Tests.Property.Backends;

public sealed class ManagedEigensolverTests() : EigensolverTests(new ManagedBackend());

public sealed class PetscEigensolverTests() : EigensolverTests(new PetscBackend());

/// <summary>What the eigensolver of every backend must do.</summary>
public abstract class EigensolverTests(Backend backend) : IDisposable
{
    public static TheoryData<int> References => [.. Enumerable.Range(0, All.Count)];

    [Theory]
    [MemberData(nameof(References))]
    public void MatchesTheReferenceSpectra(int index)
    {
        ReferenceSpectrum reference = All[index];
        Discretization discretization = Of(reference);
        Assert.Equal(reference.Number("scalar_dofs"), discretization.Unknowns(FieldKind.Magnetic));
        Assert.Equal(reference.Number("vector_dofs"), discretization.Unknowns(FieldKind.Electric));
        AssertClose(
            reference.Eigenvalues, Solve(discretization, new LowestEigenvalues(reference.Eigenvalues.Length)), 1e-9);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(5)]
    [InlineData(11)]
    [InlineData(19)]
    public void TheVectorFormHasTheNonzeroSpectrum(int index)
    {
        double[] nonzero = [.. All[index].Eigenvalues.Where(value => value > 0)];
        Discretization discretization = Of(All[index]);
        AssertClose(
            nonzero, Solve(discretization, new LowestEigenvalues(nonzero.Length) { Form = FieldKind.Electric }), 1e-9);
        AssertClose(nonzero[..3], Solve(
            discretization, new EigenvaluesInInterval(0, nonzero[2] * 1.0001) { Form = FieldKind.Electric }), 1e-9);
        AssertClose(nonzero[5..6],
            Solve(discretization, new NearestEigenvalues(1, nonzero[5]) { Form = FieldKind.Electric }), 1e-9);
    }

    [Fact]
    public void FindsEveryCopyWhereverTheCountCuts()
    {
        Discretization yee = Vacuum(Grid(8, 8, 1, 1, triangles: false), Wall.Electric, 0);
        foreach (int count in (int[])[1, 2, 3, 5, 7, 12, 38, 63, 64])
        {
            AssertClose(Yee(8)[..count], Solve(yee, new LowestEigenvalues(count)), 1e-13);
        }

        AssertClose(Yee(8)[1..], Solve(yee, new LowestEigenvalues(63) { Form = FieldKind.Electric }), 1e-13);
    }

    [Theory]
    [InlineData(3, 0.0)]
    [InlineData(3, -5.0)]
    [InlineData(1, 1e-9)]
    [InlineData(6, 300.0)]
    [InlineData(11, 576.0)] // An eigenvalue with 11 copies, at which the cells' own matrices are nearly singular too.
    [InlineData(4, 1152.0)]
    [InlineData(3, 1e300)]
    public void FindsThoseNearestATarget(int count, double target)
    {
        double[] nearest = [.. Yee(12).OrderBy(value => Math.Abs(value - Math.Min(target, 1e4))).Take(count).Order()];
        AssertClose(
            nearest,
            Solve(Vacuum(Grid(12, 12, 1, 1, triangles: false), Wall.Electric, 0),
                new NearestEigenvalues(count, target)), 1e-13);
    }

    [Theory]
    [InlineData(0.0, 0.0)]
    [InlineData(-3.0, 100.0)]
    [InlineData(1e-12, 50.0)]
    [InlineData(1.0, 2.0)]
    [InlineData(576.0, 576.0)]
    [InlineData(200.0, 576.0)]
    [InlineData(1000.0, 1e300)]
    [InlineData(1e200, 1e300)]
    public void FindsAllInAClosedInterval(double low, double high)
    {
        double[] inside = [.. Yee(12).Where(value => value >= low * (1 - 1e-14) && value <= high * (1 + 1e-14))];
        AssertClose(
            inside,
            Solve(Vacuum(Grid(12, 12, 1, 1, triangles: false), Wall.Electric, 0), new EigenvaluesInInterval(low, high)),
            1e-13);
    }

    [Theory]
    [InlineData(5, 17)]
    [InlineData(100, 6)]
    public void EqualPartsRepeatEveryEigenvalue(int copies, int count)
    {
        Mesh mesh = Grid(1, 1, 1, 1, copies: copies);
        double[] Repeated(int first) =>
            [.. Box(1, 1, first, count).SelectMany(value => Enumerable.Repeat(value, copies)).Take(count)];
        AssertClose(Repeated(0), Solve(Vacuum(mesh, Wall.Electric, 5), new LowestEigenvalues(count)), 1e-3);
        AssertClose(Repeated(1), Solve(Vacuum(mesh, Wall.Magnetic, 5), new LowestEigenvalues(count)), 1e-3);
    }

    [Theory]
    [InlineData(1e-9, 12)]
    [InlineData(1e3, 9)]
    public void WorksAtAnyScaleAndHighOrder(double size, int order) =>
        AssertClose(Box(size, size, 0, 8),
            Solve(Vacuum(Grid(2, 2, size, size), Wall.Electric, order), new LowestEigenvalues(8)), 1e-13);

    [Fact]
    public void SeparatesTheTightClusterOfAThinStrip() =>
        AssertClose(
            Box(600, 1, 1, 4),
            Solve(Vacuum(Grid(300, 1, 600, 1, triangles: false), Wall.Magnetic, 5), new LowestEigenvalues(4)), 1e-7);

    /// <summary>
    /// As ε grows on the left, the lowest modes tend to those of that half alone with f = 0 at the interface.
    /// </summary>
    [Theory]
    [InlineData(1e10)]
    [InlineData(1e-10)]
    public void SurvivesHighContrast(double epsilon)
    {
        Mesh mesh = Grid(4, 4, 1, 1);
        WaveSystem system = WaveSystem.Uniform(mesh, Wall.Magnetic) with
        {
            Media = [.. Enumerable.Range(0, mesh.CellCount)
                .Select(cell => mesh.Centre(cell).X < 0.5
                    ? new Medium(Matrix3.Isotropic(epsilon), Matrix3.Identity)
                    : Medium.Vacuum)],
        };
        var element = Elements.Standard(mesh.Shape, 7);
        double slowest = Math.Min(1, 1 / epsilon);
        AssertClose([.. Box(0.5, 1, 1, 3).Select(value => value * slowest)],
            Solve(new(system, element), new LowestEigenvalues(3)), 1e-8);

        // Without a pinning wall the fast half floats, which is the ill-conditioned case. The third
        // mode is cos(πx) cos(πy) in the slow half.
        double[] floating =
            Solve(new(system with { Walls = WaveSystem.Uniform(mesh, Wall.Electric).Walls }, element),
                new LowestEigenvalues(3));
        AssertClose([0, 2 * Math.PI * Math.PI * slowest], [floating[0], floating[2]], 1e-8);
    }

    [Theory]
    [InlineData(28, true)]
    [InlineData(16, false)]
    public void KeepsItsAccuracyOnAGradedMesh(int levels, bool scalarForm)
    {
        Mesh graded = CornerGrading.Grade(WaveSystem.Uniform(Example("l-shape"), Wall.Electric), levels).Mesh;
        var request =
            new LowestEigenvalues(scalarForm ? 6 : 5) { Form = scalarForm ? FieldKind.Magnetic : FieldKind.Electric };

        // Dauge's benchmark values, as in tests/reference/exact.json.
        AssertClose([1.47562182408, 3.53403136678, 9.86960440109, 9.86960440109, 11.3894793979],
            Solve(Vacuum(graded, Wall.Electric, 6), request)[^5..], 1e-9);
    }

    [Fact]
    public void SolvesProblemsWithOneOrTwoUnknowns()
    {
        // One square cell at order 0: each wall is half a cell away, so λ = 4 × 2 with f = 0 on it.
        Mesh cell = Grid(1, 1, 1, 1, triangles: false);
        AssertClose([8], Solve(Vacuum(cell, Wall.Magnetic, 0), new LowestEigenvalues(1)), 1e-13);
        AssertClose([0], Solve(Vacuum(cell, Wall.Electric, 0), new LowestEigenvalues(1)), 0);
        AssertClose([0, 2],
            Solve(Vacuum(Grid(2, 1, 2, 1, triangles: false), Wall.Electric, 0), new LowestEigenvalues(2)), 1e-13);
    }

    [Theory]
    [InlineData(4)]
    [InlineData(19)]
    public void ModesAreOrthonormalAndSatisfyTheAssembledEquations(int index)
    {
        Discretization discretization = Of(All[index]);
        using var operators = new AssembledOperators(discretization, backend);
        foreach (FieldKind form in Enum.GetValues<FieldKind>())
        {
            var (values, _, vectors) =
                Eigensolver.Solve(discretization, new LowestEigenvalues(5) { Form = form }, backend);
            Assert.Equal((5, 5), (values.Length, vectors.Length));
            var mass = new MassProduct<double>(operators.Mass(form), backend.Communicator);
            for (int k = 0; k < values.Length; k++)
            {
                Assert.All(vectors.Index(),
                    other => Assert.Equal(other.Index == k ? 1 : 0, mass.Dot(vectors[k], other.Item), 1e-12));
                double[] residual =
                    operators.Derivative(AssembledOperators.Other(form), operators.Derivative(form, vectors[k]));
                VectorMath.AddScaled(residual, -values[k], vectors[k]);
                Assert.InRange(mass.Norm(residual), 0, 1e-9 * values[^1]);
            }
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AModeHasBothFields(bool scalarForm)
    {
        // f = cos(πx/2) on the 2 × 1 box has the norm 1, and u = curl f / ω = (0, sin(πx/2)).
        Discretization box = Vacuum(Grid(4, 2, 2, 1), Wall.Electric, 6);
        FieldKind form = scalarForm ? FieldKind.Magnetic : FieldKind.Electric;
        EigenSolution<double> solution =
            Eigensolver.Solve(box, new NearestEigenvalues(1, 2.5) { Form = form }, backend);
        using var modes = new ModeFields(box, backend);
        FieldValue value = default;
        new FieldSampler(box, [new PointLocator(box.System.Mesh).Locate(new(0.3, 0.4))])
            .Sample(modes.Of(form, solution.Values[0], solution.Vectors[0]), backend.Communicator, new(ref value));
        double sign = Math.Sign(value.Scalar);
        Assert.Equal(Math.Cos(0.15 * Math.PI), sign * value.Scalar, 1e-6);
        Assert.Equal(Math.Sin(0.15 * Math.PI), sign * value.Electric.Y, 1e-6);
        Assert.Equal(0, value.Electric.X, 1e-6);
    }

    [Fact]
    public void RefusesWhatCannotBeMet()
    {
        Discretization yee = Vacuum(Grid(2, 2, 1, 1, triangles: false), Wall.Electric, 0);
        EigenRequest[] requests =
        [
            new LowestEigenvalues(0), new LowestEigenvalues(5), new LowestEigenvalues(4) { Form = FieldKind.Electric },
            new NearestEigenvalues(1, double.NaN), new EigenvaluesInInterval(2, 1),
        ];
        Assert.All(requests, request => Assert.Throws<InputException>(() => Eigensolver.Solve(yee, request, backend)));
        Assert.Throws<InputException>(
            () => Eigensolver.Solve(Vacuum(yee.System.Mesh, Wall.Absorbing, 0), new LowestEigenvalues(1), backend));
    }

    public void Dispose()
    {
        backend.Dispose();
        GC.SuppressFinalize(this);
    }

    private double[] Solve(Discretization discretization, EigenRequest request)
    {
        EigenSolution<double> solution = Eigensolver.Solve(discretization, request, backend);
        Assert.Equal(solution.Values.Length, solution.Residuals.Length);
        Assert.All(solution.Residuals, residual => Assert.InRange(residual, 0, 1e-9));
        return solution.Values;
    }
}
