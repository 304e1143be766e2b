using System.Diagnostics.CodeAnalysis;

namespace KiteVerify.Abstractions.Operators;

/// <summary>
/// A linear map A between vectors that are spread over MPI processes ("ranks"). Spans hold this rank's entries, and
/// every rank must make the same calls.
/// </summary>
/// <typeparam name="T">The scalar type, double or Complex.</typeparam>
[Experimental(Provisional.Id)]
public interface IOperator<T> : IDisposable
{
    /// <summary>The entries of A x that this rank holds.</summary>
    IndexRange Rows { get; }

    /// <summary>The entries of x that this rank holds.</summary>
    IndexRange Columns { get; }

    /// <summary>Computes y = A x.</summary>
    void Apply(ReadOnlySpan<T> x, Span<T> y);

    /// <summary>Computes y = Aᴴ x, which is Aᵀ x for a real A.</summary>
    void ApplyTransposed(ReadOnlySpan<T> x, Span<T> y);
}

/// <summary>A real linear map.</summary>
[Experimental(Provisional.Id)]
public interface IOperator : IOperator<double>;

/// <summary>
/// The part [First, First + Count) of the indices 0…Total − 1 that this MPI rank owns. The parts ascend with the rank.
/// </summary>
[Experimental(Provisional.Id)]
public readonly record struct IndexRange(int First, int Count, int Total)
{
    internal static IndexRange Whole(int count) => new(0, count, count);

    /// <summary>Returns the part of one rank, given the sizes of all ranks' parts.</summary>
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
