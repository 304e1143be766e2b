using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Solid.Kernel;

/// <summary>
/// The inverse mass of u on the nodes inside faces, where two corners share the tangential components t. Each
/// eliminates its normal one n: with l = W_tn / W_nn and S = W_tt − l W_nt, t = (ΣS)⁻¹ Σ (r_t − l r_n) and
/// n = r_n / W_nn − l·t. Both compute t, to the same bits. Seen from the other, a side's two axes are swapped.
/// </summary>
internal sealed unsafe class FaceBlocks<T>
    where T : unmanaged, ILanes<T>
{
    private readonly BatchDomain domain;
    private readonly CornerLinks links;
    private readonly NodalSpace space;
    private readonly CornerTraces<T> traces;

    // By side and node: the functions t₁, t₂ and n.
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

    /// <summary>A batch's <see cref="Eliminations"/>, then its <see cref="Inverses"/>.</summary>
    public BatchField<T> Factors { get; }

    /// <summary>By corner, side and node: l₁, l₂ and 1 / W_nn.</summary>
    public Span<T> Eliminations(int batch) => Factors[batch][..(Factors.Size / 2)];

    /// <summary>Alike: the entries 11, 12 and 22 of (ΣS)⁻¹, or zeros where a wall removes t.</summary>
    public Span<T> Inverses(int batch) => Factors[batch][(Factors.Size / 2)..];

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

    /// <summary>n += step × r_n / W_nn, and r_t − l r_n goes to the slot.</summary>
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

    /// <summary>Adds step × t, and takes step × l·t off n. The slot must hold the sums.</summary>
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

    // (l₁, l₂, 1 / W_nn), and the entries 11, 12 and 22 of S.
    private static (Point Elimination, Point S) Eliminate(NodalMass mass, CornerNode at, int side)
    {
        Matrix3 w = mass.AtNode(at.Corner / 4, at.Corner % 4, at.Node);
        int i = (side + 1) % 3, j = (side + 2) % 3;
        Point l = 1 / w[side, side] * new Point(w[i, side], w[j, side], 1);
        return (l, new(w[i, i] - l.X * w[i, side], w[i, j] - l.X * w[j, side], w[j, j] - l.Y * w[j, side]));
    }
}
