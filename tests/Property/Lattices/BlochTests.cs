using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.Backends.Managed;
using KiteVerify.Backends.Petsc;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Spectral;
using KiteVerify.CellMethod.Spectral.Pencils;
using KiteVerify.Problems;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Meshing.Building;
using KiteVerify.Verification.Measuring;

namespace KiteVerify.Tests.Property.Lattices;

/// <summary>What Bloch's theorem demands of the discrete problem, on random periodic meshes.</summary>
public sealed class BlochTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 6)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheAssembledOperatorIsHermitianAndHasTheModesFound(int seed)
    {
        var cell = new RandomCell(seed);
        using var backend = new ManagedBackend(1);
        var discretization = new Discretization(cell.System(cell.Bloch), cell.Element);
        using var operators = new AssembledOperators<Complex>(discretization, backend);
        Complex[] Stiffness(Complex[] x) =>
            operators.ApplyCurl(FieldKind.Electric, operators.Derivative(FieldKind.Magnetic, x));
        var (values, _, vectors) = Eigensolver.Solve(discretization, new LowestEigenvalues(3), backend);
        var random = new Random(seed);
        Complex[] Noise() => [.. Enumerable.Range(0, vectors[0].Length / 2)
            .Select(_ => new Complex(random.NextDouble(), random.NextDouble()))];
        var (x, y) = (Noise(), Noise());
        Complex product = VectorMath.Dot<Complex>(x, Stiffness(y));
        Assert.InRange((product - VectorMath.Dot<Complex>(Stiffness(x), y)).Magnitude, 0, 1e-12 * product.Magnitude);
        foreach (var (value, vector) in values.ZipExactly(vectors))
        {
            Complex[] mode = Scalars.FromParts<Complex>(vector.AsSpan()).ToArray();
            Assert.All(
                Stiffness(mode).ZipExactly(operators.ApplyMass(FieldKind.Magnetic, mode)),
                pair => Assert.InRange((pair.First - value * pair.Second).Magnitude, 0, 1e-8));
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void TheSpectrumKeepsToItsSymmetries(int seed)
    {
        var cell = new RandomCell(seed);
        double[] expected = cell.Lowest(cell.System(cell.Bloch));
        AssertSame(expected, cell.Lowest(cell.System(-1 * cell.Bloch)));
        AssertSame(expected, cell.Lowest(cell.System(cell.Bloch + new Point(1, -2))));
        AssertSame(expected, cell.Lowest(cell.System(cell.Bloch, shift: 1)));
        AssertSame(expected, cell.Lowest(cell.System(cell.Bloch), form: FieldKind.Electric));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ADoubledCellFoldsTheBands(int seed)
    {
        var cell = new RandomCell(seed);
        foreach (Point bloch in (Point[])[cell.Bloch, default])
        {
            double[] both =
                [.. cell.Lowest(cell.System(bloch)), .. cell.Lowest(cell.System(bloch + new Point(0.5, 0)))];
            AssertSame([.. both.Order().Take(6)], cell.Lowest(cell.System(bloch with { X = 2 * bloch.X }, copies: 2)));
        }
    }

    [Theory]
    [InlineData(4)]
    [InlineData(5)]
    public void TheBackendsAgree(int seed)
    {
        var cell = new RandomCell(seed);
        using var petsc = new PetscBackend();
        AssertSame(cell.Lowest(cell.System(cell.Bloch)), cell.Lowest(cell.System(cell.Bloch), backend: petsc));
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void ASymmetricCellJoinsTheSpectraOfItsHalfBetweenMirrors(int seed)
    {
        var cell = new RandomCell(seed);
        var random = new Random(seed);
        Point[] nodes = [new(0, 0), new(1, 0), new(1, 1.3), new(0, 0.8), new(0.2 + 0.6 * random.NextDouble(), 0.4)];
        Mesh Build(bool whole)
        {
            var builder = new MeshBuilder();
            int[] right = Array.ConvertAll(nodes, builder.AddNode);
            int[] left = [.. nodes.Select(
                (node, index) => node.X == 0 ? index : builder.AddNode(node with { X = -node.X }))];
            foreach (int[] half in whole ? [right, left] : (int[][])[right])
            {
                Enumerable.Range(0, 4).ToList()
                    .ForEach(side => builder.AddCell([half[side], half[(side + 1) % 4], half[4]]));
            }

            return builder.Build();
        }

        double[] Half(Wall middle, Wall end)
        {
            WaveSystem half = WaveSystem.Uniform(Build(whole: false), Wall.Electric);
            (half.Walls[3 * 3], half.Walls[1 * 3]) = (middle, end);
            return cell.Lowest(half);
        }

        WaveSystem joined =
            WaveSystem.Uniform(PeriodicSides.Join(Build(whole: true), new Lattice(new Point(2, 0))), Wall.Electric);
        var (even, odd) = (Wall.Electric, Wall.Magnetic);
        AssertSame([.. Half(even, even).Concat(Half(odd, odd)).Order().Take(6)], cell.Lowest(joined));
        AssertSame([.. Half(even, odd).Concat(Half(odd, even)).Order().Take(6)],
            cell.Lowest(joined with { Bloch = new(0.5, 0) }));
    }

    [Theory]
    [InlineData(Spaces.Standard)]
    [InlineData(Spaces.Swapped)]
    public void TheLowestModeOfVacuumIsAPlaneWaveAlongK(Spaces spaces)
    {
        using var backend = new ManagedBackend(1);
        var problem = new Problem(MeshShapes.Rectangle(1, 1, 1))
        {
            Order = 7,
            Spaces = spaces,
            Periodic = new() { Vectors = [(1, 0), (0, 1)], K = (0.3, 0.4) },
        };
        var mode = Spectrum.Lowest(problem, 1, backend).Mode(0);
        Complex origin = mode.At("Hz", 0.5, 0.4);
        foreach (var (x, y) in ((double, double)[])[(0.05, 0.1), (0.95, 0.1), (0.9, 0.95), (0.1, 0.95)])
        {
            Complex wave = origin * Complex.FromPolarCoordinates(1, Math.Tau * (0.3 * (x - 0.5) + 0.4 * (y - 0.4)));
            Assert.InRange((mode.At("Hz", x, y) - wave).Magnitude, 0, 1e-4);
            Assert.InRange((mode.At("Ey", x, y) - 0.6 * wave).Magnitude, 0, 1e-4);
            Assert.InRange((mode.At("Ex", x, y) + 0.8 * wave).Magnitude, 0, 1e-4);
        }
    }

    [Fact]
    public void GradingCrossesTheSides()
    {
        // A square hole at the cell's corner or in its middle: the same lattice on the same mesh.
        using var backend = new ManagedBackend(1);
        IReadOnlyList<double> Lowest(int hole)
        {
            var builder = new MeshBuilder();
            Enumerable.Range(0, 16).ToList().ForEach(node => builder.AddNode(new(node % 4, node / 4)));
            foreach (int low in ((int[])[0, 1, 2, 4, 5, 6, 8, 9, 10]).Where(low => low != hole))
            {
                builder.AddCell([low, low + 1, low + 5]);
                builder.AddCell([low, low + 5, low + 4]);
            }

            Periodic periodic = new() { Vectors = [(3, 0), (0, 3)], K = (0.2, 0.1) };
            return Spectrum.Lowest(new(builder.Build())
            {
                Order = 1,
                Refine =
                1,
                GradeCorners = 3,
                Periodic = periodic
            }, 3, backend).Eigenvalues;
        }

        AssertSame([.. Lowest(5)], [.. Lowest(0)]);
    }

    private static void AssertSame(double[] expected, double[] actual) =>
        ReferenceSpectrum.AssertClose(expected, actual, 1e-10);
}
