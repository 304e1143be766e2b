using System.Numerics;

namespace KiteVerify.Tests.Property.Verification;

/// <summary>Notes whether a backend was asked for any linear algebra. It does not own the backend.</summary>
internal sealed class WatchedBackend(Backend inner) : Backend
{
    public bool WasUsed { get; private set; }

    public override string Name => inner.Name;

    internal override IThreadTeam Threads => inner.Threads;

    public override IOperator CreateMatrix(SparseRows rows) => Used().CreateMatrix(rows);

    public override ISparseSolver<double> Analyze(CliquePattern pattern) => Used().Analyze(pattern);

    public override ISparseSolver<Complex> AnalyzeHermitian(CliquePattern pattern) =>
        Used().AnalyzeHermitian(pattern);

    public override ISparseSolver<Complex> AnalyzeGeneral(CliquePattern pattern) =>
        Used().AnalyzeGeneral(pattern);

    internal override IFilteredIteration CreateFilteredIteration() => Used().CreateFilteredIteration();

    internal override Backend Alone() => Used().Alone();

    private Backend Used()
    {
        WasUsed = true;
        return inner;
    }
}
