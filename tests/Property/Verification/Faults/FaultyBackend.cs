using KiteVerify.Backends.Managed;

namespace KiteVerify.Tests.Property.Verification;

/// <summary>The managed backend with faults that can be switched on.</summary>
internal sealed class FaultyBackend : Backend
{
    private readonly ManagedBackend sound = new(1);

    /// <summary>Leaves out the third eigenvalue, and reports success.</summary>
    public bool LosesEigenvalue { get; init; }

    /// <summary>Negates the first entry of every transposed product.</summary>
    public bool FlipsTransposed { get; init; }

    public override string Name => "faulty";

    internal override ICommunicator Communicator => sound.Communicator;

    internal override IThreadTeam Threads => sound.Threads;

    internal override CellPartition Partition(Mesh mesh) => sound.Partition(mesh);

    internal override IOperator CreateMatrix(SparseRows rows) =>
        FlipsTransposed ? new Flipped(sound.CreateMatrix(rows)) : sound.CreateMatrix(rows);

    internal override EigenSolution SolveEigen(IDiscretization discretization, EigenRequest request)
    {
        if (!LosesEigenvalue)
        {
            return sound.SolveEigen(discretization, request);
        }

        static T[] Lose<T>(T[] all) => [.. all[..2], .. all[3..]];
        var (values, residuals, vectors) = sound.SolveEigen(
            discretization, request is LowestEigenvalues lowest ? lowest with { Count = lowest.Count + 1 } : request);
        return new(Lose(values), Lose(residuals), Lose(vectors));
    }

    internal override void Release() => sound.Dispose();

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
