namespace KiteVerify.Problems.Runs;

/// <summary>
/// Looks at a run as it goes: at step 0, at every multiple of its cadence, and at the last step. Every
/// rank has the same observers and calls them in the same order, so all methods may be collective.
/// </summary>
internal interface IRunObserver : ICheckpointed
{
    /// <summary>The steps between samples.</summary>
    long Cadence { get; }

    /// <summary>The cells that it reads. Null: the whole field, which costs about a step for each sample.</summary>
    IEnumerable<int>? WatchedCells { get; }

    /// <summary>
    /// Ends the run after this sample. It must agree on all ranks, and only a whole-field observer may ask.
    /// </summary>
    bool WantsStop => false;

    /// <summary>Reads the fields at the present step. Allocates nothing, unless it is rare.</summary>
    void Sample(Simulation run);
}

/// <summary>A part of a run whose state is kept in checkpoints.</summary>
internal interface ICheckpointed
{
    /// <summary>
    /// Unique in a run: the key of its state. Stored checkpoints rely on it, and on the state's layout.
    /// </summary>
    string Name { get; }

    /// <summary>Writes all that it needs to go on, on any number of ranks. What rank 0 writes is kept.</summary>
    void Save(BinaryWriter state);

    /// <summary>Every rank reads what rank 0 saved.</summary>
    void Load(BinaryReader state);
}

/// <summary>Takes the rows of a time series.</summary>
internal delegate void RowSink(ReadOnlySpan<double> row);
