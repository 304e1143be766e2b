using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Solid.Kernel;

/// <summary>
/// Applies the reference curl of <see cref="TetrahedronElement"/> by sum factorization, to one cell in each SIMD lane.
/// Each of a cell's four corners is a cube of nodes, and takes twelve products along its lines: t_k = N_k x_k, and then
/// y_i = N_i (D_j t_k − D_k t_j) for cyclic (i, j, k).
/// N and D are the overlap and derivative matrices of the <see cref="RadauLine"/>, and an index names both a component
/// and an axis. They are symmetric, so the same routine gives Ĉᵀ of the magnetic field and −Ĉ of the electric one.
/// </summary>
internal sealed unsafe class FactoredCurl<T, TOrder>(RadauLine line)
    where T : unmanaged, ILanes<T>
    where TOrder : struct, IConstant
{
    private readonly PinnedArray<double> matrices =
        new([.. line.Overlap.Values, .. line.Derivative.Values, .. line.Derivative.Values.Select(entry => -entry)]);

    private readonly PinnedArray<T> scratch = new(3 * Nodes);

    private static int Square
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => (TOrder.Value + 1) * (TOrder.Value + 1);
    }

    private static int Nodes { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => (TOrder.Value + 1) * Square; }

    /// <summary>
    /// Sets the target to the curl of the source. Meanwhile it prefetches the arrays a, b and c, which the caller will
    /// need next.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(ReadOnlySpan<T> source, Span<T> target, ReadOnlySpan<T> a, ReadOnlySpan<T> b, ReadOnlySpan<T> c)
    {
        Bounds.Assert(source.Length == 12 * Nodes && target.Length == source.Length && matrices.Length == 3 * Square);
        double* n = matrices.Start, d = n + Square, minusD = d + Square;
        T* t0 = scratch.Start, t1 = t0 + Nodes, t2 = t1 + Nodes;
        fixed (T* from = source, to = target, first = a, second = b, third = c)
        {
            int steps = 48 * ((Square + 1) / 2);
            var later = new Fetches(new(first, first + a.Length, steps),
                new(second, second + b.Length, steps), new(third, third + c.Length, steps));
            for (T* x = from, y0 = to; x < from + 12 * Nodes; x += 3 * Nodes, y0 += 3 * Nodes)
            {
                T* y1 = y0 + Nodes, y2 = y1 + Nodes;
                LinePass<T, TOrder, N0>.Set(n, x, t0, ref later);
                LinePass<T, TOrder, N1>.Set(n, x + Nodes, t1, ref later);
                LinePass<T, TOrder, N2>.Set(n, x + 2 * Nodes, t2, ref later);

                LinePass<T, TOrder, N1>.Set(d, t2, y0, ref later);
                LinePass<T, TOrder, N2>.Add(minusD, t1, y0, ref later);
                LinePass<T, TOrder, N0>.Set(n, y0, y0, ref later);

                LinePass<T, TOrder, N2>.Set(d, t0, y1, ref later);
                LinePass<T, TOrder, N0>.Add(minusD, t2, y1, ref later);
                LinePass<T, TOrder, N1>.Set(n, y1, y1, ref later);

                LinePass<T, TOrder, N0>.Set(d, t1, y2, ref later);
                LinePass<T, TOrder, N1>.Add(minusD, t0, y2, ref later);
                LinePass<T, TOrder, N2>.Set(n, y2, y2, ref later);
            }
        }
    }
}
