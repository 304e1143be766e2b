using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Implicit.Kernel;

/// <summary>
/// One step of a triangular solve: a few consecutive entries of an array are set to a matrix times some other entries.
/// </summary>
/// <param name="Target">
/// The first entry that is set. Those after the last, up to the end of its SIMD vector, are cleared.
/// </param>
/// <param name="Sources">The entry that each column of the matrix multiplies.</param>
internal sealed record Assignment(int Target, DenseMatrix Matrix, int[] Sources);

/// <summary>
/// Carries out the forward and back substitution of <see cref="BlockCholesky"/> in every time step. It packs the list
/// of assignments into one stream of memory. A matrix's rows lie across the SIMD lanes and every sum has a fixed order,
/// so the result's bits do not depend on the width of the vectors.
/// </summary>
internal sealed unsafe class Substitution<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>How many bytes ahead of their use the entries are fetched.</summary>
    private const int Lead = 2048;

    /// <summary>
    /// For each panel (as many rows as fill one SIMD vector): its target, its number of columns, and their sources.
    /// </summary>
    private readonly PinnedArray<int> indices;
    private readonly PinnedArray<T> entries;
    private readonly int length;

    /// <summary>Packs the assignments, and checks that they stay within the array.</summary>
    /// <param name="length">The length of the array that they work on.</param>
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

    /// <summary>Carries out all assignments in order, in place.</summary>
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
