namespace KiteVerify.Abstractions.Backends;

/// <summary>
/// Communication among the MPI processes ("ranks") of a job. Every rank must call each method, and sums and maxima have
/// the same bits on all ranks.
/// </summary>
internal interface ICommunicator
{
    /// <summary>The number of this process, from 0 to <see cref="Size"/> − 1.</summary>
    int Rank { get; }

    /// <summary>The number of ranks.</summary>
    int Size { get; }

    /// <summary>Replaces each entry with its sum over all ranks.</summary>
    void Sum(Span<double> values);

    /// <summary>Replaces each entry with its maximum over all ranks.</summary>
    void Max(Span<double> values);

    /// <summary>
    /// Returns the values of all ranks, in rank order, on rank 0, and an empty array on the others. It is meant for
    /// output only.
    /// </summary>
    double[] GatherToRoot(ReadOnlySpan<double> values);

    /// <summary>
    /// Prepares the repeated fetching of the entries with the global indices <paramref name="wanted"/> from a vector of
    /// which each rank holds the range <paramref name="offered"/>.
    /// </summary>
    IHalo CreateHalo(IndexRange offered, ReadOnlySpan<int> wanted);
}

/// <summary>
/// A prepared exchange that copies to each rank the entries of a distributed vector that it needs (its "halo").
/// </summary>
internal interface IHalo : IDisposable
{
    /// <summary>
    /// Fills <paramref name="wanted"/> from the entries that the ranks offer, without allocating. Every MPI rank must
    /// call this.
    /// </summary>
    void Exchange(ReadOnlySpan<double> offered, Span<double> wanted);
}

/// <summary>Sums and maxima of a single number over all ranks.</summary>
internal static class CommunicatorExtensions
{
    public static double Sum(this ICommunicator communicator, double value)
    {
        communicator.Sum(new Span<double>(ref value));
        return value;
    }

    public static double Max(this ICommunicator communicator, double value)
    {
        communicator.Max(new Span<double>(ref value));
        return value;
    }
}
