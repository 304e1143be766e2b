using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Factoring;
using KiteVerify.Backends.Managed;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Spectral;
using KiteVerify.CellMethod.Spectral.Pencils;
using KiteVerify.Verification.Measuring;
using static KiteVerify.Tests.Property.Backends.SpectralCases;

namespace KiteVerify.Tests.Property.Backends;

/// <summary>The managed factorization on systems with many fronts.</summary>
public sealed class DissectionTests
{
    /// <summary>The narrowest cut of a box crosses one edge for each square of its short side.</summary>
    [Theory]
    [InlineData(24, 24)]
    [InlineData(200, 3)]
    public void CutsABoxStraightAcross(int columns, int rows)
    {
        var tree = new FrontTree(
            Pattern(Vacuum(Grid(columns, rows, columns, rows), Wall.Electric, 1)), SingleThread.Instance);
        Assert.Equal(4 * rows, tree.Fronts[^1].Size);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(7)]
    public void SolvesWithoutSymmetryAndToTheSameBitsOnThreads(int parts)
    {
        CliquePattern pattern = Pattern(Vacuum(Grid(parts == 1 ? 26 : 5, 20, 1, 1, copies: parts), Wall.Electric, 2));
        var random = new Random(parts);
        Complex Draw() => new(random.NextDouble() - 0.5, random.NextDouble() - 0.5);
        int size = pattern.CliqueSize;
        Complex[][] cliques = [.. Enumerable.Range(0, pattern.Count)
            .Select(_ =>
                Enumerable.Range(0, size * size).Select(i => Draw() + (i % (size + 1) == 0 ? 2 : 0)).ToArray())];
        Complex[] exact = [.. Enumerable.Range(0, pattern.Range.Total).Select(_ => Draw())];
        Complex[] load = new Complex[exact.Length];
        for (int entry = 0; entry < pattern.Count * size * size; entry++)
        {
            var (clique, within) = Math.DivRem(entry, size * size);
            load[pattern[clique][within / size]] += cliques[clique][within] * exact[pattern[clique][within % size]];
        }

        Complex[] Solve(int threads)
        {
            using var backend = new ManagedBackend(threads);
            using ISparseFactor<Complex> factor = backend.AnalyzeGeneral(pattern).Factor(cliques, definite: false);
            Complex[] x = [.. load];
            factor.Solve(x);
            return x;
        }

        Complex[] solved = Solve(1);
        Assert.InRange(solved.ZipExactly(exact, (a, b) => (a - b).Magnitude).Worst(), 0, 1e-10);
        Assert.Equal(solved, Solve(3));
    }

    [Fact]
    [Trait("Speed", "Slow")]
    public void ARestartedSearchOfManyCellsIsTheSameOnThreads()
    {
        // Its vectors are long enough for the basis to restart.
        Discretization box = Vacuum(Grid(40, 30, 4, 3), Wall.Electric, 4);
        using ManagedBackend one = new(1), two = new(2);
        EigenSolution<double> solution = Eigensolver.Solve(box, new LowestEigenvalues(9), one);
        ReferenceSpectrum.AssertClose(Box(4, 3, 0, 9), solution.Values, 1e-10);
        Assert.Equal(solution.Residuals, Eigensolver.Solve(box, new LowestEigenvalues(9), two).Residuals);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(23)]
    public void DiagonalizesAHermitianMatrix(int size)
    {
        var random = new Random(size);
        Complex[] half =
            [.. Enumerable.Range(0, size * size).Select(_ => new Complex(random.NextDouble(), random.NextDouble()))];
        Complex[] matrix = [.. half.Select((entry, i) => entry + Complex.Conjugate(half[i % size * size + i / size]))];
        var (values, vectors) = HermitianForm.Solve<Complex>([.. matrix], size, size);
        for (int k = 0; k < size; k++)
        {
            Complex[] x = Scalars.FromParts<Complex>(vectors.Row(k)).ToArray();
            Assert.Equal(1, VectorMath.Norm(vectors.Row(k)), 1e-13);
            Assert.All(matrix.Chunk(size).Index(), row => Assert.InRange(
                row.Item.Zip(x, Complex.Multiply).Aggregate(-values[k] * x[row.Index], Complex.Add)
                    .Magnitude, 0, 1e-12));
        }
    }

    private static CliquePattern Pattern(Discretization discretization)
    {
        var (range, unknowns) = Multipliers.Number(discretization);
        return new(range, unknowns.Length / discretization.System.Mesh.CellCount, unknowns);
    }
}
