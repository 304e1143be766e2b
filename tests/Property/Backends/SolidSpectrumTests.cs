using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Krylov;
using KiteVerify.Backends.Managed;
using KiteVerify.Backends.Petsc;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Fields;
using KiteVerify.CellMethod.Planar;
using KiteVerify.CellMethod.Spectral;
using KiteVerify.CellMethod.Spectral.Pencils;
using KiteVerify.CellMethod.Stepping;
using KiteVerify.Problems.Meshing;
using KiteVerify.Tests.Property.Verification;
using MathNet.Numerics.LinearAlgebra;

namespace KiteVerify.Tests.Property.Backends;

/// <summary>The filtered search on tetrahedra, on both backends.</summary>
public sealed class SolidSpectrumTests
{
    // Each misleads Weyl's law, or has static modes or many copies.
    private static readonly Dictionary<string, Func<WaveSystem>> Hard = new()
    {
        ["cube"] = () => WaveSystem.Uniform(MeshShapes.Box(3, 3, 3, 1), Wall.Electric),
        ["long guide"] = () => WaveSystem.Uniform(MeshShapes.Box(30, 1, 1, 1), Wall.Electric),
        ["long line"] = () => Line(MeshShapes.Box(30, 1, 1, 1)),
        ["thin plate"] = () => WaveSystem.Uniform(MeshShapes.Box(5, 4, 0.01, 1), Wall.Electric),
        ["ring"] = () => WaveSystem.Uniform(
            Without(MeshShapes.Box(3, 3, 1, 1), at => Mid(at.X) && Mid(at.Y)), Wall.Magnetic),
        ["two conductors"] = () => WaveSystem.Uniform(
            Without(MeshShapes.Box(3, 3, 3, 1), at => Mid(at.X) && Mid(at.Y) && Mid(at.Z)), Wall.Electric),
        ["five cavities"] = () => WaveSystem.Uniform(
            Without(MeshShapes.Box(14, 2, 1, 1), at => at.X % 3 > 2), Wall.Electric),
        ["dense speck"] = () => Speck(MeshShapes.Box(3, 3, 2, 1), 1e4),
    };

    public static TheoryData<string> HardCases => [.. Hard.Keys];

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void TheReferenceIsMet(int index)
    {
        ReferenceSpectrum reference = ReferenceSpectrum.Solids[index];
        Discretization discretization = SpectralCases.OfSolid(reference);
        Assert.Equal(reference.Number("electric"), discretization.Unknowns(FieldKind.Electric));
        Assert.Equal(reference.Number("magnetic"), discretization.Unknowns(FieldKind.Magnetic));
        OnBoth(backend =>
        {
            EigenSolution<double> solution = Eigensolver.Solve(discretization, new LowestEigenvalues(5), backend);
            ReferenceSpectrum.AssertClose(reference.Eigenvalues, solution.Values, 1e-10);
            Assert.Equal(solution.Values.Length, solution.Residuals.Length);
            Assert.All(solution.Residuals, residual => Assert.InRange(residual, 0, 1e-7));
            using ITimeStepper stepper = TimeSteppers.Create(discretization, backend, new());
            Assert.Equal(1, stepper.StableStep / reference.Entry.GetProperty("stable_step").GetDouble(), 1e-3);
        });
    }

    [Theory]
    [Trait("Speed", "Slow")]
    [MemberData(nameof(HardCases))]
    public void EveryRequestMatchesADenseSolve(string name)
    {
        Discretization discretization = new(Hard[name](), Elements.Standard(CellShape.Tetrahedron, 0));
        double[] all = Dense(discretization);
        double target = 0.7 * all[12] + 0.3 * all[17], low = 0.999 * all[3], high = 1.001 * all[15];
        (EigenRequest Request, double[] Expected)[] requests =
        [
            .. ((int[])[1, 2, 7, 23]).Select(count => ((EigenRequest)new LowestEigenvalues(count), all[..count])),
            (new NearestEigenvalues(4, target), [.. all.OrderBy(value => Math.Abs(value - target)).Take(4).Order()]),
            (new NearestEigenvalues(2, 100 * all[^1]), all[^2..]),
            (new EigenvaluesInInterval(low, high), Array.FindAll(all, value => value >= low && value <= high)),
            (new EigenvaluesInInterval(0, 1.001 * all[0]), Array.FindAll(all, value => value <= 1.001 * all[0])),
            (new EigenvaluesInInterval(-1, all[0] / 2), []),
            (new LowestEigenvalues(all.Length + 1) { FewerWillDo = true }, all),
        ];

        // The dense solve is exact to the rounding of the highest eigenvalue.
        double tolerance = 1e-9 + 1e-15 * all[^1] / all[0];
        OnBoth(backend => Assert.All(requests, pair => ReferenceSpectrum.AssertClose(
            pair.Expected, Eigensolver.Solve(discretization, pair.Request, backend).Values, tolerance)));
    }

    [Fact]
    public void ACountBeyondTheMeshIsRefusedWithWhatItHas()
    {
        Discretization brick = SpectralCases.OfSolid(ReferenceSpectrum.Solids[0]);
        using var backend = new ManagedBackend(1);
        string Refusal(int count) => Assert.Throws<InputException>(
            () => Eigensolver.Solve(brick, new LowestEigenvalues(count), backend)).Message;
        Assert.Contains($"only {Dense(brick).Length} ", Refusal(20), StringComparison.Ordinal);
        Assert.Contains("at most 26", Refusal(27), StringComparison.Ordinal);
    }

    [Fact]
    public void ModesAreOrthonormalAndHaveTheAssembledElectricField()
    {
        Discretization discretization = SpectralCases.OfSolid(ReferenceSpectrum.Solids[1]);
        using var backend = new ManagedBackend(1);
        var (values, _, vectors) = Eigensolver.Solve(discretization, new LowestEigenvalues(2), backend);
        using var operators = new AssembledOperators(discretization, backend);
        var mass = new MassProduct<double>(operators.Mass(FieldKind.Magnetic), backend.Communicator);
        Assert.Equal(1, mass.Norm(vectors[1]), 1e-12);
        Assert.Equal(0, mass.Dot(vectors[0], vectors[1]), 1e-12);

        double[] u = operators.Derivative(FieldKind.Magnetic, vectors[1]);
        VectorMath.Scale(u, 1 / Math.Sqrt(values[1]));
        CellFields expected = CellFields.FromUnknowns(discretization, backend.Communicator, u, vectors[1]);
        using var modes = new ModeFields(discretization, backend);
        CellFields actual = CellFields.CopyOf(modes.Of(FieldKind.Magnetic, values[1], vectors[1]));
        foreach (FieldKind field in (FieldKind[])[FieldKind.Electric, FieldKind.Magnetic])
        {
            Assert.Equal(expected[field, 7].ToArray(), actual[field, 7].ToArray(), (a, b) => Math.Abs(a - b) < 1e-11);
        }
    }

    [Fact]
    public void AnElementWithoutAKernelGoesThroughItsOwnMatrices()
    {
        ReferenceSpectrum reference = ReferenceSpectrum.Solids[3];
        Discretization sound = SpectralCases.OfSolid(reference);
        DenseMatrix curl = sound.Element.Curl;
        var doubled = new Discretization(sound.System, new FaultyElement(sound.Element)
        {
            Curl = DenseMatrix.Create(curl.Rows, curl.Columns, (row, column) => 2 * curl[row, column]),
        });
        OnBoth(backend => ReferenceSpectrum.AssertClose(
            [.. reference.Eigenvalues.Select(value => 4 * value)],
            Eigensolver.Solve(doubled, new LowestEigenvalues(5), backend).Values,
            1e-10));
    }

    [Fact]
    public void ThreadsChangeNoBit()
    {
        // Large enough for a second thread.
        Discretization box = SpectralCases.OfSolid(ReferenceSpectrum.Solids[4]);
        double[] Mode(int threads)
        {
            using var backend = new ManagedBackend(threads);
            return Eigensolver.Solve(box, new LowestEigenvalues(1), backend).Vectors[0];
        }

        Assert.Equal(Mode(1), Mode(2));
    }

    private static void OnBoth(Action<Backend> check)
    {
        using Backend managed = new ManagedBackend(1), petsc = new PetscBackend();
        check(managed);
        check(petsc);
    }

    /// <summary>The eigenvalues of Cᵀ M_μ⁻¹ C u = λ M_ε u that are not zero.</summary>
    private static double[] Dense(Discretization discretization)
    {
        static DenseMatrix Full(SparseRows rows)
        {
            var matrix = new DenseMatrix(rows.Rows.Total, rows.Columns.Total);
            for (int row = 0; row < matrix.Rows; row++)
            {
                for (int entry = rows.RowStarts[row]; entry < rows.RowStarts[row + 1]; entry++)
                {
                    matrix[row, rows.ColumnIndices[entry]] = rows.Values[entry];
                }
            }

            return matrix;
        }

        DenseMatrix curl = Full(discretization.AssembleCurl());
        curl.DivideByRoot(Full(discretization.AssembleMass(FieldKind.Magnetic)));
        curl = curl.Transposed();
        curl.DivideByRoot(Full(discretization.AssembleMass(FieldKind.Electric)));
        double[] all = [.. CreateMatrix.Dense(curl.Rows, curl.Rows, (curl * curl.Transposed()).Values)
            .Evd(Symmetricity.Symmetric).EigenValues.Select(value => value.Real).Order()];
        return Array.FindAll(all, value => value > 1e-13 * all[^1]);
    }

    private static bool Mid(double coordinate) => coordinate is > 1 and < 2;

    private static Mesh Without(Mesh mesh, Func<Point, bool> removed) => new(
        mesh.Shape,
        mesh.Vertices,
        [.. Enumerable.Range(0, mesh.CellCount).Where(cell => !removed(mesh.Centre(cell)))
            .SelectMany(cell => mesh.VerticesOf(cell).ToArray())]);

    /// <summary>Parallel plates, whose TEM modes lie far below all others.</summary>
    private static WaveSystem Line(Mesh mesh)
    {
        WaveSystem system = WaveSystem.Uniform(mesh, Wall.Magnetic);
        bool IsPlate(int facet) => Enumerable.Range(0, 4).Where(corner => corner != facet % 4)
            .Select(corner => mesh.Vertex(facet / 4, corner).Z).Distinct().Count() == 1;
        return system with { Walls = [.. system.Walls.Select((wall, facet) => IsPlate(facet) ? Wall.Electric : wall)] };
    }

    private static WaveSystem Speck(Mesh mesh, double epsilon)
    {
        var dense = new Medium(epsilon * Matrix3.Identity, Matrix3.Identity);
        Medium At(Point at) => Mid(at.X) && Mid(at.Y) && Mid(at.Z) ? dense : Medium.Vacuum;
        return WaveSystem.Uniform(mesh, Wall.Electric) with
        {
            Media = [.. Enumerable.Range(0, mesh.CellCount).Select(cell => At(mesh.Centre(cell)))],
        };
    }
}
