using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Krylov;
using KiteVerify.Algebra.Search;
using KiteVerify.Backends.Managed;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Spectral;
using KiteVerify.CellMethod.Spectral.Pencils;
using static KiteVerify.Tests.Property.Backends.SpectralCases;

namespace KiteVerify.Tests.Property.Backends;

/// <summary>The search must make up for, or else expose, an iteration that goes wrong.</summary>
public sealed class SearchTests
{
    private static readonly Discretization Square = Vacuum(Grid(8, 8, 1, 1, triangles: false), Wall.Electric, 0);

    [Fact]
    public void RecoversAPairThatOneRunLoses() =>
        ReferenceSpectrum.AssertClose(
            Yee(8)[..6], Solve((vectors, run) => vectors.RemoveRange(1, run == 1 ? 1 : 0)).Values, 1e-12);

    [Fact]
    public void FailsWhenAPairIsNeverFound()
    {
        double[]? lost = null;
        var failure = Assert.Throws<ComputationException>(() => Solve((vectors, _) =>
        {
            lost ??= vectors[3];
            vectors.RemoveAll(vector => Math.Abs(VectorMath.Dot(vector, lost)) > 0.5 * VectorMath.Dot(lost, lost));
        }));
        Assert.Contains("inertia counts", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void FailsOnVectorsThatAreNotEigenvectors()
    {
        // A unit spike in the first cell, whose area is 1/64.
        var failure = Assert.Throws<ComputationException>(() => Solve((vectors, _) => vectors.ForEach(vector =>
        {
            Array.Clear(vector);
            vector[0] = 8;
        })));
        Assert.Contains("residual", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void GivesTheSameBitsOnAnyNumberOfThreads()
    {
        Discretization discretization = Vacuum(Example("l-shape"), Wall.Electric, 5);
        using ManagedBackend one = new(1), three = new(3);
        var request = new LowestEigenvalues(5);
        Assert.Equal(Eigensolver.Solve(discretization, request, one).Vectors,
            Eigensolver.Solve(discretization, request, three).Vectors);
    }

    [Fact]
    public void TranslatedCellsShareTheirMatricesAndOthersDoNot()
    {
        Assert.Equal(2, new CellClasses(Vacuum(Grid(8, 4, 2, 1), Wall.Electric, 1)).Count);
        Discretization disk = Vacuum(Example("disk"), Wall.Electric, 1);
        var classes = new CellClasses(disk);
        Assert.Contains(disk.Partition.OwnedCells, disk.System.Mesh.IsCurved);
        Assert.All(disk.Partition.OwnedCells.Where(disk.System.Mesh.IsCurved), cell =>
            Assert.Equal(classes.First(classes[cell]), classes.Last(classes[cell])));
    }

    [Fact]
    public void CountsByInertiaBetweenAllEigenvalues()
    {
        using var backend = new ManagedBackend(1);
        using var operators = new AssembledOperators(Square, backend);
        using var pencil = new ScalarPencil<double>(Square, backend, operators);
        Assert.All(Yee(8),
            value => Assert.Equal(Yee(8).Count(other => other < value + 0.01), pencil.CountBelow(value + 0.01)));
    }

    private static EigenSolution<double> Solve(Action<List<double[]>, int> spoil)
    {
        using var backend = new ManagedBackend(1);
        using var operators = new AssembledOperators(Square, backend);
        using var pencil = new ScalarPencil<double>(Square, backend, operators);
        return SpectrumSearch.Solve(pencil, new LowestEigenvalues(6), new Spoilt(spoil));
    }

    private sealed class Spoilt(Action<List<double[]>, int> spoil) : IEigenIteration<double>
    {
        private readonly Lanczos<double> lanczos = new();

        public double Tolerance => lanczos.Tolerance;

        public List<double[]> Run(ShiftedProblem<double> problem, IReadOnlyList<double[]> locked, int count, int seed)
        {
            List<double[]> vectors = lanczos.Run(problem, locked, count, seed);
            spoil(vectors, seed);
            return vectors;
        }
    }
}
