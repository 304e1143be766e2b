using System.Diagnostics.CodeAnalysis;

namespace KiteVerify.Abstractions.Operators;

/// <summary>
/// A linear map between vectors spread over ranks. Spans hold this rank's entries; calls are collective.
/// </summary>
/// <typeparam name="T">double or Complex.</typeparam>
[Experimental(Provisional.Id)]
public interface IOperator<T> : IDisposable
{
    /// <summary>This rank's entries of A x.</summary>
    IndexRange Rows { get; }

    /// <summary>This rank's entries of x.</summary>
    IndexRange Columns { get; }

    /// <summary>y = A x.</summary>
    void Apply(ReadOnlySpan<T> x, Span<T> y);

    /// <summary>y = Aᴴ x, which is Aᵀ x for a real A.</summary>
    void ApplyTransposed(ReadOnlySpan<T> x, Span<T> y);
}

/// <summary>A real linear map.</summary>
[Experimental(Provisional.Id)]
public interface IOperator : IOperator<double>;

/// <summary>This rank's part [First, First + Count) of the indices 0…Total − 1. Parts ascend with the rank.</summary>
[Experimental(Provisional.Id)]
public readonly record struct IndexRange(int First, int Count, int Total)
{
    internal static IndexRange Whole(int count) => new(0, count, count);

    /// <summary>The part of one rank, given the sizes of all.</summary>
    internal static IndexRange Of(ReadOnlySpan<int> counts, int rank)
    {
        int first = 0, total = 0;
        for (int other = 0; other < counts.Length; other++)
        {
            first += other < rank ? counts[other] : 0;
            total = checked(total + counts[other]);
        }

        return new(first, counts[rank], total);
    }

    internal bool Contains(int index) => (uint)(index - First) < (uint)Count;
}
