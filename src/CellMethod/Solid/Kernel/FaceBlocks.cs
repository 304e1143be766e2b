using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Solid.Kernel;

/// <summary>
/// Applies the inverse mass of the electric field u on the nodes inside the faces of tetrahedra, for one cell in each
/// SIMD lane of a batch. At such a node two corners (quarters of tetrahedra) share the two tangential components t, and
/// each has its own normal component n, its 3 × 3 mass W and its load (right-hand side) r.
/// Each corner eliminates its n, with l = W_tn / W_nn and the Schur complement S = W_tt − l W_nt. Then t = (ΣS)⁻¹ Σ
/// (r_t − l r_n), summed over both corners, and n = r_n / W_nn − l·t. Both compute t, to the same bits. Seen from the
/// other corner, a side's two axes are swapped.
/// </summary>
internal sealed unsafe class FaceBlocks<T>
    where T : unmanaged, ILanes<T>
{
    private readonly BatchDomain domain;
    private readonly CornerLinks links;
    private readonly NodalSpace space;
    private readonly CornerTraces<T> traces;

    /// <summary>For each side of a corner and each node inside it, the places of t₁, t₂ and n.</summary>
    private readonly PinnedArray<Offset<T>> nodes;

    public FaceBlocks(BatchDomain domain, NodalDofs dofs, CornerTraces<T> traces)
    {
        (this.domain, links, space, this.traces) = (domain, dofs.Links, dofs.Space, traces);
        int p = space.Line.Count - 1;
        List<int> functions = [];
        for (int i = 0; i < 3 * p * p; i++)
        {
            int side = i / (p * p), first = (side + 1) % 3, second = (side + 2) % 3, a = i % p, b = i / p % p;
            int node = (a + 1) * space.Stride(first) + (b + 1) * space.Stride(second);
            functions.AddRange(
                [space.Function(0, first, node), space.Function(0, second, node), space.Function(0, side, node)]);
        }

        nodes = Offset<T>.Table([.. functions], 3 * space.NodeCount);
        Factors = new(domain.Layout, 72 * p * p);
    }

    /// <summary>Holds each batch's <see cref="Eliminations"/>, followed by its <see cref="Inverses"/>.</summary>
    public BatchField<T> Factors { get; }

    /// <summary>Returns l₁, l₂ and 1 / W_nn, by corner, side and node.</summary>
    public Span<T> Eliminations(int batch) => Factors[batch][..(Factors.Size / 2)];

    /// <summary>
    /// Returns the entries 11, 12 and 22 of (ΣS)⁻¹ in the same order, or zeros where a wall removes t.
    /// </summary>
    public Span<T> Inverses(int batch) => Factors[batch][(Factors.Size / 2)..];

    /// <summary>Computes and stores the factors of all batches.</summary>
    public void Build(NodalMass mass) => domain.Team.ForEach(batch =>
    {
        ReadOnlySpan<int> cells = domain.Layout.Cells(batch);
        for (int i = 0, perCorner = 3 * traces.PerSide; i < 4 * perCorner * cells.Length; i++)
        {
            var (index, lane) = Math.DivRem(i, cells.Length);
            int corner = 4 * cells[lane] + index / perCorner, side = index % perCorner / traces.PerSide;
            var at =
                new CornerNode(corner, nodes.Span[3 * (index % perCorner)].Index % space.NodeCount, (side + 1) % 3);
            var (elimination, s) = Eliminate(mass, at, side);
            if (links.Across(at, side) is { } other)
            {
                Point swapped = Eliminate(mass, other, (other.Component + 1) % 3).S;
                s += new Point(swapped.Z, swapped.Y, swapped.X);
            }

            s = (links.WallsAt(at) > 0 ? 0 : 1 / (s.X * s.Z - s.Y * s.Y)) * s;
            LaneMath<T>.WriteLane(
                [elimination.X, elimination.Y, elimination.Z], Eliminations(batch)[(3 * index)..], lane);
            LaneMath<T>.WriteLane([s.Z, -s.Y, s.X], Inverses(batch)[(3 * index)..], lane);
        }
    });

    /// <summary>
    /// Adds step × r_n / W_nn to n, and writes r_t − l r_n to the batch's slot in the traces, where it will be summed
    /// with the other corner's.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Begin(int batch, int slot, ReadOnlySpan<T> load, double step, Span<T> u)
    {
        Bounds.Assert(load.Length == space.Size && u.Length == load.Length);
        T scale = T.Broadcast(step);
        uint* lanes = traces.Lanes;
        fixed (T* loads = load, values = u, eliminations = Eliminations(batch))
        {
            T* l = eliminations;
            for (int corner = 0; corner < 4; corner++)
            {
                T* r = loads + corner * 3 * space.NodeCount, e = values + corner * 3 * space.NodeCount;
                double* pair = traces[slot, corner];
                for (Offset<T>* at = nodes.Start, end = at + nodes.Length; at < end; at += 3, l += 3, pair += 2)
                {
                    T normal = at[2].In(r);
                    T first = T.MultiplySubtract(l[0], normal, at[0].In(r)),
                        second = T.MultiplySubtract(l[1], normal, at[1].In(r));
                    ref T n = ref at[2].In(e);
                    n = T.MultiplyAdd(scale * l[2], normal, n);
                    LanePairs<T>.Write(pair, lanes, first, second);
                }
            }
        }
    }

    /// <summary>
    /// Solves for t, adds step × t to the tangential components, and subtracts step × l·t from n. The slot must hold
    /// the sums of both corners by now.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Finish(int batch, int slot, double step, Span<T> u)
    {
        Bounds.Assert(u.Length == space.Size);
        T scale = T.Broadcast(step);
        uint* lanes = traces.Lanes;
        fixed (T* values = u, eliminations = Eliminations(batch), inverses = Inverses(batch))
        {
            T* l = eliminations, s = inverses;
            for (int corner = 0; corner < 4; corner++)
            {
                T* e = values + corner * 3 * space.NodeCount;
                double* pair = traces[slot, corner];
                for (Offset<T>* at = nodes.Start, end = at + nodes.Length; at < end; at += 3, l += 3, s += 3, pair += 2)
                {
                    LanePairs<T>.Read(pair, lanes, out T a, out T b);
                    T first = scale * T.MultiplyAdd(s[0], a, s[1] * b),
                        second = scale * T.MultiplyAdd(s[2], b, s[1] * a);
                    ref T t1 = ref at[0].In(e), t2 = ref at[1].In(e), n = ref at[2].In(e);
                    t1 += first;
                    t2 += second;
                    n = T.MultiplySubtract(l[1], second, T.MultiplySubtract(l[0], first, n));
                }
            }
        }
    }

    /// <summary>Returns (l₁, l₂, 1 / W_nn), and the entries 11, 12 and 22 of S, for one corner's node.</summary>
    private static (Point Elimination, Point S) Eliminate(NodalMass mass, CornerNode at, int side)
    {
        Matrix3 w = mass.AtNode(at.Corner / 4, at.Corner % 4, at.Node);
        int i = (side + 1) % 3, j = (side + 2) % 3;
        Point l = 1 / w[side, side] * new Point(w[i, side], w[j, side], 1);
        return (l, new(w[i, i] - l.X * w[i, side], w[i, j] - l.X * w[j, side], w[j, j] - l.Y * w[j, side]));
    }
}
