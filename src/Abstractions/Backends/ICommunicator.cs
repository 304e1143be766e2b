namespace KiteVerify.Abstractions.Backends;

/// <summary>The ranks of a job. Every method is collective and gives all ranks the same bits.</summary>
internal interface ICommunicator
{
    int Rank { get; }

    int Size { get; }

    void Sum(Span<double> values);

    void Max(Span<double> values);

    /// <summary>All ranks' values in rank order on rank 0, nothing elsewhere. For output only.</summary>
    double[] GatherToRoot(ReadOnlySpan<double> values);

    /// <summary>
    /// Plans to fetch the entries <paramref name="wanted"/> of a vector in which each rank offers its own range.
    /// </summary>
    IHalo CreateHalo(IndexRange offered, ReadOnlySpan<int> wanted);
}

internal interface IHalo : IDisposable
{
    /// <summary>Collective; allocates nothing.</summary>
    void Exchange(ReadOnlySpan<double> offered, Span<double> wanted);
}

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
