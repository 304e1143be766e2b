using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Implicit.Kernel;

/// <summary>A few consecutive entries of an array become a matrix times some others.</summary>
/// <param name="Target">The first that is set. Those up to the next whole vector are cleared.</param>
internal sealed record Assignment(int Target, DenseMatrix Matrix, int[] Sources);

/// <summary>
/// A list of assignments as one stream of memory. Rows lie across the lanes and every sum has one order,
/// so the bits do not depend on the width.
/// </summary>
internal sealed unsafe class Substitution<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>How many bytes ahead of their use the entries are fetched.</summary>
    private const int Lead = 2048;

    // For each panel, which is one vector of rows: its target, its number of columns, then their sources.
    private readonly PinnedArray<int> indices;
    private readonly PinnedArray<T> entries;
    private readonly int length;

    /// <param name="length">Of the array.</param>
    public Substitution(List<Assignment> assignments, int length)
    {
        this.length = length;
        List<int> plan = [];
        long total = 0;
        assignments.ForEach(each => total += (long)Vectors(each.Matrix.Rows) * each.Sources.Length);
        entries = new(total);
        Span<T> rest = entries.Span;
        foreach (var (target, matrix, sources) in assignments)
        {
            Bounds.Assert(target >= 0 && target + Vectors(matrix.Rows) * T.Count <= length);
            Bounds.Assert(!sources.AsSpan().ContainsAnyExceptInRange(0, length - 1));
            for (int top = 0; top < matrix.Rows; top += T.Count)
            {
                int rows = Math.Min(matrix.Rows - top, T.Count);
                plan.AddRange([target + top, sources.Length, .. sources]);
                for (int column = 0; column < sources.Length; column++)
                {
                    for (int row = 0; row < rows; row++)
                    {
                        LaneMath<T>.Lane(rest, column, row) = matrix[top + row, column];
                    }
                }

                rest = rest[sources.Length..];
            }
        }

        indices = new([.. plan]);
    }

    public long Bytes => indices.Bytes + entries.Bytes;

    private static int Vectors(int rows) => (rows + T.Count - 1) / T.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(PinnedArray<double> array)
    {
        Bounds.Assert(array.Length >= length);
        double* values = array.Start;
        T* entry = entries.Start;
        for (int* index = indices.Start, last = index + indices.Length; index < last;)
        {
            T* target = (T*)(values + index[0]);
            int* end = index + 2 + index[1];

            // Four sums take the columns in turn, since a single one would wait for its last product at every column.
            T sum0 = default, sum1 = default, sum2 = default, sum3 = default;
            for (index += 2; index + 4 <= end; index += 4, entry += 4)
            {
                Prefetch<T>.Vectors((T*)((byte*)entry + Lead), 4);
                T.Accumulate(ref sum0, T.Broadcast(values[index[0]]), entry);
                T.Accumulate(ref sum1, T.Broadcast(values[index[1]]), entry + 1);
                T.Accumulate(ref sum2, T.Broadcast(values[index[2]]), entry + 2);
                T.Accumulate(ref sum3, T.Broadcast(values[index[3]]), entry + 3);
            }

            for (; index < end; index++, entry++)
            {
                T.Accumulate(ref sum0, T.Broadcast(values[*index]), entry);
            }

            *target = (sum0 + sum1) + (sum2 + sum3);
        }
    }
}
