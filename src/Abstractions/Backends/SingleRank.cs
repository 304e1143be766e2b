namespace KiteVerify.Abstractions.Backends;

/// <summary>
/// The communicator of a job with a single process. Sums and maxima over the ranks change nothing, and fetching entries
/// of a vector is a local copy.
/// </summary>
internal sealed class SingleRank : ICommunicator
{
    public static SingleRank Instance { get; } = new();

    public int Rank => 0;

    public int Size => 1;

    public void Sum(Span<double> values)
    {
    }

    public void Max(Span<double> values)
    {
    }

    public double[] GatherToRoot(ReadOnlySpan<double> values) => values.ToArray();

    public IHalo CreateHalo(IndexRange offered, ReadOnlySpan<int> wanted) => new LocalCopy(wanted.ToArray());

    private sealed class LocalCopy(int[] indices) : IHalo
    {
        public void Exchange(ReadOnlySpan<double> offered, Span<double> wanted)
        {
            for (int i = 0; i < indices.Length; i++)
            {
                wanted[i] = offered[indices[i]];
            }
        }

        public void Dispose()
        {
        }
    }
}
