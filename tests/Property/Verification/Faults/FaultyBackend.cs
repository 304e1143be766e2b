using System.Numerics;
using KiteVerify.Algebra.Krylov;
using KiteVerify.Backends.Managed;

namespace KiteVerify.Tests.Property.Verification;

/// <summary>A sound backend with faults that can be switched on.</summary>
internal sealed class FaultyBackend(Backend sound) : Backend
{
    public FaultyBackend()
        : this(new ManagedBackend(1))
    {
    }

    /// <summary>
    /// Hides the lowest eigenvalue from the iteration and from the count alike, so the search succeeds.
    /// </summary>
    public bool LosesEigenvalue { get; init; }

    /// <summary>Negates the first entry of every transposed product.</summary>
    public bool FlipsTransposed { get; init; }

    public double MatrixFactor { get; init; } = 1;

    public Action<List<double[]>> AlterPlainVectors { get; init; } = _ => { };

    /// <summary>Changes each cell's share of a complex matrix without symmetry, before that is factored.</summary>
    public Func<Complex[], Complex[]> AlterGeneralClique { get; init; } = clique => clique;

    public override string Name => "faulty";

    public override IOperator CreateMatrix(SparseRows rows)
    {
        IOperator matrix =
            sound.CreateMatrix(rows with { Values = [.. rows.Values.Select(value => MatrixFactor * value)] });
        return FlipsTransposed ? new Flipped(matrix) : matrix;
    }

    public override ISparseSolver<double> Analyze(CliquePattern pattern) =>
        LosesEigenvalue ? new Miscounting(sound.Analyze(pattern)) : sound.Analyze(pattern);

    public override ISparseSolver<Complex> AnalyzeHermitian(CliquePattern pattern) => sound.AnalyzeHermitian(pattern);

    public override ISparseSolver<Complex> AnalyzeGeneral(CliquePattern pattern) =>
        new Misreading(sound.AnalyzeGeneral(pattern), AlterGeneralClique);

    internal override IEigenIteration<T> CreateIteration<T>() =>
        LosesEigenvalue ? new Hiding() as IEigenIteration<T> : sound.CreateIteration<T>();

    internal override IPlainEigensolver CreatePlainEigensolver() =>
        sound.CreatePlainEigensolver() is { } solver ? new Altered(solver, AlterPlainVectors) : null;

    protected override void Release() => sound.Dispose();

    private sealed class Miscounting(ISparseSolver<double> sound) : ISparseSolver<double>
    {
        public int? CountNegative(IEnumerable<double[]> cliques) => sound.CountNegative(cliques) - 1;

        public ISparseFactor<double> Factor(IEnumerable<double[]> cliques, bool definite) =>
            sound.Factor(cliques, definite);
    }

    private sealed class Misreading(ISparseSolver<Complex> sound, Func<Complex[], Complex[]> alter)
        : ISparseSolver<Complex>
    {
        public int? CountNegative(IEnumerable<Complex[]> cliques) => sound.CountNegative(cliques.Select(alter));

        public ISparseFactor<Complex> Factor(IEnumerable<Complex[]> cliques, bool definite) =>
            sound.Factor(cliques.Select(alter), definite);
    }

    private sealed class Hiding : IEigenIteration<double>
    {
        private readonly Lanczos<double> sound = new();
        private double[] hidden;

        public double Tolerance => sound.Tolerance;

        public List<double[]> Run(ShiftedProblem<double> problem, IReadOnlyList<double[]> locked, int count, int seed)
        {
            hidden ??= sound.Run(problem, [], 1, seed: 0)[0];
            return sound.Run(problem, [hidden, .. locked], count, seed);
        }
    }

    private sealed class Altered(IPlainEigensolver sound, Action<List<double[]>> alter) : IPlainEigensolver
    {
        public List<(double Value, double[] Vector)> Between(
            SparseRows c, SparseRows w, SparseRows m, double low, double high, double unit)
        {
            var pairs = sound.Between(c, w, m, low, high, unit);
            alter(pairs.ConvertAll(pair => pair.Vector));
            return pairs;
        }
    }

    private sealed class Flipped(IOperator sound) : IOperator
    {
        public IndexRange Rows => sound.Rows;

        public IndexRange Columns => sound.Columns;

        public void Apply(ReadOnlySpan<double> x, Span<double> y) => sound.Apply(x, y);

        public void ApplyTransposed(ReadOnlySpan<double> x, Span<double> y)
        {
            sound.ApplyTransposed(x, y);
            y[0] = -y[0];
        }

        public void Dispose() => sound.Dispose();
    }
}
