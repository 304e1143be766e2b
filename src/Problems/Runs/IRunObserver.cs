namespace KiteVerify.Problems.Runs;

/// <summary>
/// Looks at a run in time as it goes. <see cref="Simulation"/> calls it at step 0, at every multiple of its cadence,
/// and at the last step. Every MPI rank has the same observers and calls them in the same order, so all methods may
/// communicate between ranks.
/// </summary>
internal interface IRunObserver : ICheckpointed
{
    /// <summary>The number of steps between samples.</summary>
    long Cadence { get; }

    /// <summary>
    /// The cells whose fields the observer reads, or null if it needs the whole field. The whole field costs about one
    /// more step for each sample.
    /// </summary>
    IEnumerable<int>? WatchedCells { get; }

    /// <summary>
    /// Whether the run should end after this sample. The answer must be the same on all ranks, and only an observer of
    /// the whole field may ask to stop.
    /// </summary>
    bool WantsStop => false;

    /// <summary>Reads the fields at the present step. It must allocate nothing, unless it is called rarely.</summary>
    void Sample(Simulation run);
}

/// <summary>A part of a run whose state is kept in checkpoints, so that the run can be resumed.</summary>
internal interface ICheckpointed
{
    /// <summary>
    /// The key of this part's state, which is unique within a run. Stored checkpoints rely on the name and on the
    /// state's layout.
    /// </summary>
    string Name { get; }

    /// <summary>
    /// Writes all that the part needs to go on, on any number of ranks. Only what rank 0 writes is kept.
    /// </summary>
    void Save(BinaryWriter state);

    /// <summary>Restores the state. Every rank reads what rank 0 saved.</summary>
    void Load(BinaryReader state);
}

/// <summary>Receives the rows of a time series, one in each call.</summary>
internal delegate void RowSink(ReadOnlySpan<double> row);
