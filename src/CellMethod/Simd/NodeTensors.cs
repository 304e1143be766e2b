using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod.Simd;

/// <summary>
/// Symmetric 3 × 3 matrices on some nodes of a corner whose three components lie one after another.
/// A matrix is given as (xx, xy, xz, yy, yz, zz).
/// </summary>
internal sealed unsafe class NodeTensors<T>
    where T : unmanaged, ILanes<T>
{
    public const int Entries = 6;

    private readonly int perComponent;
    private readonly PinnedArray<int> nodes;
    private readonly PinnedArray<Matrix3> frames;

    /// <param name="frames">P by node, for <see cref="AddFactored"/>.</param>
    public NodeTensors(int perComponent, int[] nodes, Matrix3[] frames)
    {
        Bounds.Assert(frames.Length == nodes.Length && !nodes.AsSpan().ContainsAnyExceptInRange(0, perComponent - 1));
        (this.perComponent, this.nodes, this.frames) = (perComponent, new(nodes), new(frames));
    }

    /// <summary>y += factor × W x, with a W for each node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<T> matrices, ReadOnlySpan<T> x, T factor, Span<T> y)
    {
        nint second = perComponent, third = 2 * second;
        Bounds.Assert(matrices.Length == Entries * nodes.Length && x.Length == 3 * second && y.Length == x.Length);
        fixed (T* first = matrices, source = x, target = y)
        {
            T* w = first;
            for (int* node = nodes.Start, end = node + nodes.Length; node < end; node++, w += Entries)
            {
                T* from = source + *node, to = target + *node;
                T a = factor * *from, b = factor * from[second], c = factor * from[third];
                *to = Row(w[0], w[1], w[2], a, b, c, *to);
                to[second] = Row(w[1], w[3], w[4], a, b, c, to[second]);
                to[third] = Row(w[2], w[4], w[5], a, b, c, to[third]);
            }
        }
    }

    /// <summary>y += factor × Pᵀ G P x, with one G for all nodes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddFactored(ReadOnlySpan<T> g, ReadOnlySpan<T> x, T factor, Span<T> y)
    {
        nint second = perComponent, third = 2 * second;
        Bounds.Assert(x.Length == 3 * second && y.Length == x.Length);
        T xx = factor * g[0], xy = factor * g[1], xz = factor * g[2];
        T yy = factor * g[3], yz = factor * g[4], zz = factor * g[5];
        fixed (T* source = x, target = y)
        {
            double* p = (double*)frames.Start;
            for (int* node = nodes.Start, end = node + nodes.Length; node < end; node++, p += 9)
            {
                T* from = source + *node, to = target + *node;
                T a = *from, b = from[second], c = from[third];
                T u = Row(T.Broadcast(p[0]), T.Broadcast(p[1]), T.Broadcast(p[2]), a, b, c);
                T v = Row(T.Broadcast(p[3]), T.Broadcast(p[4]), T.Broadcast(p[5]), a, b, c);
                T w = Row(T.Broadcast(p[6]), T.Broadcast(p[7]), T.Broadcast(p[8]), a, b, c);
                a = Row(xx, xy, xz, u, v, w);
                b = Row(xy, yy, yz, u, v, w);
                c = Row(xz, yz, zz, u, v, w);
                *to = Row(T.Broadcast(p[0]), T.Broadcast(p[3]), T.Broadcast(p[6]), a, b, c, *to);
                to[second] = Row(T.Broadcast(p[1]), T.Broadcast(p[4]), T.Broadcast(p[7]), a, b, c, to[second]);
                to[third] = Row(T.Broadcast(p[2]), T.Broadcast(p[5]), T.Broadcast(p[8]), a, b, c, to[third]);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Row(T x, T y, T z, T a, T b, T c) => T.MultiplyAdd(z, c, T.MultiplyAdd(y, b, x * a));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Row(T x, T y, T z, T a, T b, T c, T sum) =>
        T.MultiplyAdd(z, c, T.MultiplyAdd(y, b, T.MultiplyAdd(x, a, sum)));
}
