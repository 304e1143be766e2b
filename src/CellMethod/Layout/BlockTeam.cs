namespace KiteVerify.CellMethod;

/// <summary>Shares a layout's blocks among threads, in contiguous ranges of about equal cost.</summary>
internal sealed class BlockTeam
{
    /// <summary>Below this many coefficients a thread's part is over before the hand-over has paid off.</summary>
    private const int LeastCoefficientsPerWorker = 24_000;

    private readonly IThreadTeam threads;
    private readonly int[] cuts;

    public BlockTeam(BlockLayout layout, IElement element, IThreadTeam threads)
    {
        this.threads = threads;
        long total = Enumerable.Range(0, layout.BlockCount).Sum(block => (long)Cost(layout.Kind(block)));
        long coefficients = total * layout.Lanes * (element.Vector.Size + element.Scalar.Size);
        Workers = (int)Math.Clamp(coefficients / LeastCoefficientsPerWorker, 1, threads.Count);
        cuts = new int[Workers + 1];
        long done = 0;
        for (int block = 0; block < layout.BlockCount; block++)
        {
            cuts.AsSpan((int)(done * Workers / total) + 1).Fill(block + 1);
            done += Cost(layout.Kind(block));
        }
    }

    public int Workers { get; }

    public int First(int worker) => cuts[worker];

    public int End(int worker) => cuts[worker + 1];

    public void Run(Action<int> job) => threads.Run(Workers, job);

    public void ForEach(Action<int> onBlock) => Run(worker =>
    {
        for (int block = First(worker); block < End(worker); block++)
        {
            onBlock(block);
        }
    });

    private static int Cost(CellKind kind) =>
        1 + (kind.HasAny(CellKind.DenseVector) ? 8 : 0) + (kind.HasAny(CellKind.DenseScalar) ? 2 : 0) + (kind.HasAny(CellKind.Layer) ? 4 : 0)
        + (kind.HasAny(CellKinds.Loaded(FieldKind.Vector) | CellKinds.Loaded(FieldKind.Scalar)) ? 1 : 0);
}
