using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Krylov;
using KiteVerify.Algebra.Search;
using KiteVerify.Algebra.Sparse;
using KiteVerify.Backends.Managed;
using KiteVerify.Backends.Petsc;
using MathNet.Numerics.LinearAlgebra;
using static KiteVerify.Tests.ReferenceSpectrum;

namespace KiteVerify.Tests.Property.Backends;

/// <summary>
/// The kernels, the factorization and the search on complex scalars, natively and through real pairs.
/// </summary>
public sealed class HermitianTests
{
    public static TheoryData<string> Backends => ["managed", "petsc", "dense"];

    [Fact]
    public void ProductsMatchTheirDefinitionsAtEveryLength()
    {
        var random = new Random(1);
        for (int length = 0; length < 40; length++)
        {
            Complex[] x = Draw(random, length), y = Draw(random, length), sum = [.. y];
            Complex dot = x.Zip(y).Aggregate(Complex.Zero, (total, z) => total + Complex.Conjugate(z.First) * z.Second);
            Assert.InRange((VectorMath.Dot(x, y) - dot).Magnitude, 0, 1e-14);
            VectorMath.AddScaled(sum, dot, x);
            Assert.All(sum.Index(), z => Assert.InRange((z.Item - y[z.Index] - dot * x[z.Index]).Magnitude, 0, 1e-14));
        }
    }

    [Theory]
    [MemberData(nameof(Backends))]
    public void OneAnalysisFactorsAndCountsManyIndefiniteMatrices(string name)
    {
        using Backend backend = Create(name);
        var random = new Random(2);

        // Fronts outgrow a panel, some rows are left out, and some unknowns occur twice in a clique.
        const int Size = 70, Rows = 9;
        var pattern = new CliquePattern(
            IndexRange.Whole(Size), Rows,
                [.. Enumerable.Range(0, Size * Rows).Select(i => i % Rows == 0 ? i / Rows : random.Next(-1, Size))]);
        ISparseSolver<Complex> solver = backend.AnalyzeComplex(pattern);
        for (int trial = 0; trial < 3; trial++)
        {
            Complex[][] cliques = [.. Enumerable.Range(0, pattern.Count)
                .Select(_ => CreateMatrix.Dense(Rows, Rows, Draw(random, Rows * Rows)))
                .Select(half => (half + half.ConjugateTranspose()).ToRowMajorArray())];
            Matrix<Complex> matrix = DenseBackend.Assemble(pattern, cliques);
            Assert.Equal(Eigenvalues(matrix).Count(value => value < 0), solver.CountNegative(cliques));

            Complex[] x = Draw(random, Size);
            var expected = matrix.Solve(CreateVector.DenseOfArray(x));
            using ISparseFactor<Complex> factor = solver.Factor(cliques, definite: false);
            factor.Solve(x);
            Assert.InRange((CreateVector.Dense(x) - expected).L2Norm() / expected.L2Norm(), 0, 1e-9);
        }
    }

    /// <summary>Linear elements on a ring with a Bloch phase. At 0 and π the eigenvalues are double.</summary>
    [Theory]
    [InlineData("managed", 0.0)]
    [InlineData("managed", 0.7)]
    [InlineData("managed", Math.PI)]
    [InlineData("petsc", 0.7)]
    [InlineData("petsc", Math.PI)]
    [InlineData("dense", 0.7)]
    public void TheSearchFindsTheBandsOfARing(string name, double phase)
    {
        using Backend backend = Create(name);
        using var ring = new Ring(backend, phase);
        double[] exact = [.. Enumerable.Range(0, Ring.Cells).Select(k => Math.Cos((Math.Tau * k + phase) / Ring.Cells))
            .Select(cosine => 6 * (1 - cosine) / (2 + cosine)).Order()];
        Matrix<Complex> mass = ring.Dense(0, 1), whiten = mass.Cholesky().Factor.Inverse();
        AssertClose(exact[1..], Eigenvalues(whiten * ring.Dense(1, 0) * whiten.ConjugateTranspose())[1..], 1e-11);

        EigenSolution<Complex> Solve(EigenRequest request) =>
            SpectrumSearch.Solve(ring, request, backend.CreateIteration<Complex>());
        var (values, _, vectors) = Solve(new LowestEigenvalues(8));
        AssertClose(exact[..8], values, 1e-11);
        AssertClose([.. exact.OrderBy(value => Math.Abs(value - 2.5)).Take(5).Order()],
            Solve(new NearestEigenvalues(5, 2.5)).Values, 1e-11);
        AssertClose([.. exact.Where(value => value is > 1 and < 5)],
            Solve(new EigenvaluesInInterval(1, 5)).Values, 1e-11);

        Matrix<Complex> modes = CreateMatrix.DenseOfColumnArrays(vectors);
        Matrix<Complex> spectrum = CreateMatrix.DenseOfDiagonalArray([.. values.Select(value => (Complex)value)]);
        Assert.InRange(
            (modes.ConjugateTranspose() * mass * modes - CreateMatrix.DenseIdentity<Complex>(8)).FrobeniusNorm(), 0,
            1e-12);
        Assert.InRange((ring.Dense(1, 0) * modes - mass * modes * spectrum).FrobeniusNorm(), 0, 1e-9);
    }

    private static Backend Create(string name) => name switch
    {
        "managed" => new ManagedBackend(1),
        "petsc" => new PetscBackend(),
        _ => new DenseBackend(),
    };

    private static Complex[] Draw(Random random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5))];

    private static double[] Eigenvalues(Matrix<Complex> matrix) =>
        [.. matrix.Evd(Symmetricity.Hermitian).EigenValues.Select(value => value.Real).Order()];

    private sealed class Ring : IPencil<Complex>
    {
        public const int Cells = 48;

        private static readonly CliquePattern Pattern =
            new(IndexRange.Whole(Cells), 2, [.. Enumerable.Range(0, 2 * Cells).Select(i => (i + 1) / 2 % Cells)]);

        private readonly double phase;
        private readonly ISparseSolver<Complex> solver;
        private readonly IOperator<Complex> stiffness;

        public Ring(Backend backend, double phase)
        {
            this.phase = phase;
            solver = backend.AnalyzeComplex(Pattern);
            IOperator<Complex> Sparse(Matrix<Complex> matrix) =>
                backend.CreateComplexMatrix(Rows(matrix.Real()), Rows(matrix.Imaginary()));
            (stiffness, Mass) = (Sparse(Dense(1, 0)), new(Sparse(Dense(0, 1)), backend.Communicator));
        }

        public int Dimension => Cells;

        public int ZeroModes => phase == 0 ? 1 : 0;

        public SpectralScale Scale => new(Math.Pow(Math.PI / Cells, 2), 12.0 / Cells, ZeroModes);

        public MassProduct<Complex> Mass { get; }

        public Matrix<Complex> Dense(double a, double m) => DenseBackend.Assemble(Pattern, Cliques(a, m));

        public void ApplyStiffness(ReadOnlySpan<Complex> x, Span<Complex> y) => stiffness.Apply(x, y);

        public double CountBelow(double bound) => solver.CountNegative(Cliques(1, -bound)) ?? double.NaN;

        public IShiftInverse<Complex> Invert(double shift) =>
            solver.Factor(Cliques(1, -shift), shift < 0) is { } factor ? new Inverse(this, shift, factor) : null;

        public void Dispose()
        {
            stiffness.Dispose();
            Mass.Matrix.Dispose();
        }

        private static SparseRows Rows(Matrix<double> matrix)
        {
            var rows = new SparseRowsBuilder(Pattern.Range, Pattern.Range);
            foreach (double[] row in matrix.ToRowArrays())
            {
                row.Index().ToList().ForEach(entry => rows.Add(entry.Index, entry.Item));
                rows.EndRow();
            }

            return rows.Build();
        }

        /// <summary>Of a A + m M. The last cell reaches around the ring.</summary>
        private IEnumerable<Complex[]> Cliques(double a, double m) =>
            from cell in Enumerable.Range(0, Cells)
            let coupling = (m / 6 - a) * Complex.FromPolarCoordinates(1, cell == Cells - 1 ? phase : 0)
            select new[] { a + m / 3, coupling, Complex.Conjugate(coupling), a + m / 3 };

        private sealed record Inverse(Ring Ring, double Shift, ISparseFactor<Complex> Factor) : IShiftInverse<Complex>
        {
            public void Solve(ReadOnlySpan<Complex> rightSide, Span<Complex> solution)
            {
                rightSide.CopyTo(solution);
                Factor.Solve(solution);
            }

            public double Gain(double eigenvalue) => 1 / (eigenvalue - Shift);

            public double[] Iterate(
                IReadOnlyList<Complex[]> vectors, Complex[][] results) => [.. vectors.Zip(results, (vector, next) =>
            {
                Solve(Ring.Mass.Times(vector), next);
                var product = new Complex[next.Length];
                Ring.ApplyStiffness(next, product);
                return VectorMath.Dot(next, product).Real / Ring.Mass.Dot(next, next);
            })];

            public void Dispose() => Factor.Dispose();
        }
    }
}
