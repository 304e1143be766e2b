using KiteVerify.Algebra.Threads;

namespace KiteVerify.CellMethod.Batches;

/// <summary>
/// Shares the work of time stepping among threads. It cuts the batches of a layout (groups of cells, one in each SIMD
/// lane) into contiguous ranges of about equal cost, and each range is called a worker. On a large mesh a thread has
/// several workers: it runs its own first, which keeps their data in its cache, and then any that a slower thread has
/// left.
/// </summary>
internal sealed class BatchTeam
{
    /// <summary>
    /// With less work than this, a thread takes longer to call than to work. Work is counted in field coefficients of
    /// plain cells, which are straight and have no losses or sources.
    /// </summary>
    private const int LeastCoefficientsPerThread = 8_000;

    /// <summary>
    /// With less work than this, passing boundary values between distant or busy cores can cost more than it saves.
    /// Then a <see cref="SharingTrial"/> measures whether the threads pay.
    /// </summary>
    private const int SureCoefficientsPerThread = 200_000;

    /// <summary>Ranges are kept long, since each cut costs a row of batches that leave the cache unfinished.</summary>
    private const int LeastCoefficientsPerWorker = 600_000;

    private const int MostWorkersPerThread = 8;

    private const int PlainCost = 2;

    private readonly IThreadTeam team;
    private readonly BatchLayout layout;
    private readonly int[] cuts;
    private readonly int[] claimed;
    private readonly Action<int> serve;
    private readonly SharingTrial? trial;
    private Action<int>? job;

    public BatchTeam(BatchLayout layout, IElement element, IThreadTeam team)
    {
        this.team = team;
        this.layout = layout;

        // Curved tetrahedra cost no more than straight ones, and the front of a cut through them is wide.
        bool solid = element.Shape.Dimension == 3;
        CellKind costFree = solid ? CellKind.DenseElectric | CellKind.DenseMagnetic | CellKind.Absorbing : 0;
        int perWorker = (solid ? 8 : 1) * LeastCoefficientsPerWorker;
        long total = layout.Sum(kind => Cost(kind & ~costFree));
        long coefficients = total * layout.Lanes * (element.Electric.Size + element.Magnetic.Size) / PlainCost;
        Threads = (int)Math.Clamp(coefficients / LeastCoefficientsPerThread, 1, team.Count);
        Workers = Threads == 1
            ? 1
            : Threads * (int)Math.Clamp(coefficients / Threads / perWorker, 1, MostWorkersPerThread);
        trial = Threads > 1 && coefficients / Threads < SureCoefficientsPerThread ? new() : null;
        cuts = new int[Workers + 1];
        claimed = new int[Workers];
        serve = Serve;
        long costSoFar = 0;
        for (int batch = 0; batch < layout.PartBatches; batch++)
        {
            cuts.AsSpan((int)(costSoFar * Workers / total) + 1).Fill(batch + 1);
            costSoFar += layout.Parts * Cost(layout.Kind(batch) & ~costFree);
        }
    }

    public int Threads { get; }

    public int Workers { get; }

    /// <summary>
    /// Returns a worker's first batch. For a complex field, it is counted within the real or the imaginary part.
    /// </summary>
    public int First(int worker) => cuts[worker];

    /// <summary>Returns the batch just past a worker's last one.</summary>
    public int End(int worker) => cuts[worker + 1];

    /// <summary>Calls the job once with the index of each worker, and returns when all calls have ended.</summary>
    public void Run(Action<int> job)
    {
        trial?.CountJob();
        if (trial is { Shares: false })
        {
            for (int worker = 0; worker < Workers; worker++)
            {
                job(worker);
            }

            return;
        }

        if (Workers == Threads)
        {
            team.Run(Threads, job);
            return;
        }

        this.job = job;
        Array.Clear(claimed);
        team.Run(Threads, serve);
    }

    /// <summary>Calls an action for every batch, in parallel.</summary>
    public void ForEach(Action<int> onBatch) => Run(worker => ForEach(worker, onBatch));

    /// <summary>Calls an action for the batches of one worker, in both parts of a complex field.</summary>
    public void ForEach(int worker, Action<int> onBatch)
    {
        for (int offset = 0; offset < layout.BatchCount; offset += layout.PartBatches)
        {
            for (int batch = First(worker); batch < End(worker); batch++)
            {
                onBatch(offset + batch);
            }
        }
    }

    /// <summary>
    /// Returns the relative cost of a batch in a time step, as measured at the polynomial orders 3 and 4.
    /// </summary>
    private static int Cost(CellKind kind) =>
        PlainCost
        + (kind.HasAny(CellKind.DenseElectric) ? 4 : 0)
        + (kind.HasAny(CellKind.DenseMagnetic) ? 1 : 0)
        + (kind.HasAny(CellKind.Absorbing) ? 3 : 0)
        + (kind.IsStretched() ? 4 : 0)
        + (kind.HasAny(CellKind.DispersiveElectric | CellKind.DispersiveMagnetic) ? 4 : 0)
        + (kind.HasAny(CellKinds.Loaded(FieldKind.Electric) | CellKinds.Loaded(FieldKind.Magnetic)) ? 2 : 0);

    /// <summary>
    /// Lets a thread run every worker that no other has claimed: its own in ascending order, then the others from the
    /// far end.
    /// </summary>
    private void Serve(int thread)
    {
        int own = Workers / Threads, first = thread * own;
        for (int turn = 0; turn < Workers; turn++)
        {
            int worker = turn < own ? first + turn : (first + own - 1 - turn + Workers) % Workers;
            if (Volatile.Read(ref claimed[worker]) == 0 && Interlocked.Exchange(ref claimed[worker], 1) == 0)
            {
                job!(worker);
            }
        }
    }
}
