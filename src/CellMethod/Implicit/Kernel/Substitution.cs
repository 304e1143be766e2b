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

    // By panel of one or two vectors of rows: its target, its height, its width, then its sources.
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
            for (int top = 0; top < matrix.Rows; top += 2 * T.Count)
            {
                int rows = Math.Min(matrix.Rows - top, 2 * T.Count), height = Vectors(rows);
                plan.AddRange([target + top, height, sources.Length, .. sources]);
                for (int column = 0; column < sources.Length; column++, rest = rest[height..])
                {
                    for (int row = 0; row < rows; row++)
                    {
                        LaneMath<T>.Lane(rest, row / T.Count, row % T.Count) = matrix[top + row, column];
                    }
                }
            }
        }

        indices = new([.. plan]);
    }

    public long Bytes => indices.Bytes + entries.Bytes;

    public static int Vectors(int rows) => (rows + T.Count - 1) / T.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(PinnedArray<double> array)
    {
        Bounds.Assert(array.Length >= length);
        double* values = array.Start;
        T* entry = entries.Start;
        for (int* index = indices.Start, last = index + indices.Length; index < last;)
        {
            T* target = (T*)(values + index[0]);
            int height = index[1];
            int* end = index + 3 + index[2];
            T upper = default, lower = default;
            for (index += 3; height == 1 && index < end; index++, entry++)
            {
                Prefetch<T>.Vectors((T*)((byte*)entry + Lead), 1);
                T.Accumulate(ref upper, *entry, T.Broadcast(values[*index]));
            }

            for (; index < end; index++, entry += 2)
            {
                Prefetch<T>.Vectors((T*)((byte*)entry + Lead), 2);
                T value = T.Broadcast(values[*index]);
                T.Accumulate(ref upper, entry[0], value);
                T.Accumulate(ref lower, entry[1], value);
            }

            target[height - 1] = lower;
            target[0] = upper;
        }
    }
}
