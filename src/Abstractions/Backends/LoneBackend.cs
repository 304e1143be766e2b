using System.Numerics;

namespace KiteVerify.Abstractions.Backends;

/// <summary>
/// A view of a one-process backend that uses its matrices and solvers, but not its threads. It is the default result of
/// <see cref="Backend.Alone"/>, for jobs that each run on one thread.
/// </summary>
internal sealed class LoneBackend(Backend whole) : Backend
{
    public override string Name => whole.Name;

    public override IOperator CreateMatrix(SparseRows rows) => whole.CreateMatrix(rows);

    public override ISparseSolver<double> Analyze(CliquePattern pattern) => whole.Analyze(pattern);

    public override ISparseSolver<Complex>? AnalyzeHermitian(CliquePattern pattern) =>
        whole.AnalyzeHermitian(pattern);

    public override ISparseSolver<Complex>? AnalyzeGeneral(CliquePattern pattern) => whole.AnalyzeGeneral(pattern);

    internal override IEigenIteration<T>? CreateIteration<T>() => whole.CreateIteration<T>();
}
