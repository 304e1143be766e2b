using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod.Simd;

/// <summary>
/// Applies a symmetric 3 × 3 matrix at each of some nodes of a tetrahedron's corner (the part of the cell at one
/// vertex). That is the mass matrix, or its inverse, of a basis whose nodes are also its quadrature points.
/// </summary>
/// <remarks>
/// Each SIMD lane holds another cell. A field on the corner is stored as all values of its first component, then of the
/// second, then of the third. A matrix is given as (xx, xy, xz, yy, yz, zz). During a product, the array <c>later</c>
/// is prefetched from memory for the caller's next task.
/// </remarks>
internal sealed unsafe class NodeTensors<T>
    where T : unmanaged, ILanes<T>
{
    public const int Entries = 6;

    private readonly int perComponent;
    private readonly PinnedArray<Offset<T>> nodes;
    private readonly PinnedArray<Matrix3> frames;

    /// <summary>Chooses the nodes on which the products act.</summary>
    /// <param name="perComponent">The number of all nodes of a corner.</param>
    /// <param name="nodes">The indices of the chosen nodes.</param>
    /// <param name="frames">The matrix P of each chosen node, for <see cref="AddFactored"/>.</param>
    public NodeTensors(int perComponent, int[] nodes, Matrix3[] frames)
    {
        Bounds.Assert(frames.Length == nodes.Length);
        (this.perComponent, this.nodes, this.frames) =
            (perComponent, Offset<T>.Table(nodes, perComponent), new(frames));
    }

    /// <summary>Computes y += factor × W x, where <c>matrices</c> holds a W for each node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<T> matrices, ReadOnlySpan<T> x, T factor, Span<T> y, ReadOnlySpan<T> later)
    {
        Bounds.Assert(
            matrices.Length == Entries * nodes.Length && x.Length == 3 * perComponent && y.Length == x.Length);
        fixed (T* first = matrices, x1 = x, y1 = y, ahead = later)
        {
            var fetch = new FetchAhead(ahead, ahead + later.Length, 2 * nodes.Length);
            T* x2 = x1 + perComponent, x3 = x2 + perComponent, y2 = y1 + perComponent, y3 = y2 + perComponent;
            T* w = first;
            for (Offset<T>* node = nodes.Start, end = node + nodes.Length; node < end; node++, w += Entries)
            {
                fetch.Step();
                fetch.Step();
                Offset<T> at = *node;
                T a = factor * at.In(x1), b = factor * at.In(x2), c = factor * at.In(x3);
                at.In(y1) = Row(w[0], w[1], w[2], a, b, c, at.In(y1));
                at.In(y2) = Row(w[1], w[3], w[4], a, b, c, at.In(y2));
                at.In(y3) = Row(w[2], w[4], w[5], a, b, c, at.In(y3));
            }
        }
    }

    /// <summary>
    /// Computes y += factor × Pᵀ G P x, with one G for all nodes, and each node's own P, which all lanes share.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddFactored(ReadOnlySpan<T> g, ReadOnlySpan<T> x, T factor, Span<T> y, ReadOnlySpan<T> later)
    {
        Bounds.Assert(x.Length == 3 * perComponent && y.Length == x.Length);
        T xx = factor * g[0], xy = factor * g[1], xz = factor * g[2];
        T yy = factor * g[3], yz = factor * g[4], zz = factor * g[5];
        fixed (T* x1 = x, y1 = y, ahead = later)
        {
            var fetch = new FetchAhead(ahead, ahead + later.Length, 2 * nodes.Length);
            T* x2 = x1 + perComponent, x3 = x2 + perComponent, y2 = y1 + perComponent, y3 = y2 + perComponent;
            double* p = (double*)frames.Start;
            for (Offset<T>* node = nodes.Start, end = node + nodes.Length; node < end; node++, p += 9)
            {
                fetch.Step();
                fetch.Step();
                Offset<T> at = *node;
                T a = at.In(x1), b = at.In(x2), c = at.In(x3);
                T u = Row(T.Broadcast(p[0]), T.Broadcast(p[1]), T.Broadcast(p[2]), a, b, c);
                T v = Row(T.Broadcast(p[3]), T.Broadcast(p[4]), T.Broadcast(p[5]), a, b, c);
                T w = Row(T.Broadcast(p[6]), T.Broadcast(p[7]), T.Broadcast(p[8]), a, b, c);
                a = Row(xx, xy, xz, u, v, w);
                b = Row(xy, yy, yz, u, v, w);
                c = Row(xz, yz, zz, u, v, w);
                at.In(y1) = Row(T.Broadcast(p[0]), T.Broadcast(p[3]), T.Broadcast(p[6]), a, b, c, at.In(y1));
                at.In(y2) = Row(T.Broadcast(p[1]), T.Broadcast(p[4]), T.Broadcast(p[7]), a, b, c, at.In(y2));
                at.In(y3) = Row(T.Broadcast(p[2]), T.Broadcast(p[5]), T.Broadcast(p[8]), a, b, c, at.In(y3));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Row(T x, T y, T z, T a, T b, T c) => T.MultiplyAdd(z, c, T.MultiplyAdd(y, b, x * a));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Row(T x, T y, T z, T a, T b, T c, T sum) =>
        T.MultiplyAdd(z, c, T.MultiplyAdd(y, b, T.MultiplyAdd(x, a, sum)));
}
