using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Solid;

namespace KiteVerify.CellMethod.Batches;

/// <summary>
/// The local mass matrices of a field on tetrahedra, or any <see cref="MassCombination"/> A of its mass and losses, for
/// all batches (groups of cells, one in each SIMD lane). The nodes of a <see cref="NodalSpace"/> are also its
/// quadrature points, so A is one symmetric 3 × 3 matrix at each node of each of a cell's four corners.
/// </summary>
/// <remarks>
/// A uniform batch, of straight cells with constant material, keeps one tensor G for each corner: its nodes have the
/// matrices Pᵀ G P, where P depends on the node but not on the cell. Other batches keep a matrix for each node. An
/// inverse covers only the inner nodes, which a corner shares with no other.
/// </remarks>
internal sealed class NodalMatrices<T>
    where T : unmanaged, ILanes<T>
{
    private const int Entries = NodeTensors<T>.Entries;

    private readonly NodeTensors<T> tensors;
    private readonly BatchField<T> uniform;
    private readonly PinnedArray<T>?[] byNode;

    /// <summary>Builds the matrices, on all threads.</summary>
    /// <param name="only">If this is given, only the batches with one of these flags are built.</param>
    public NodalMatrices(BatchDomain domain, NodalSpace space, MassCombination combination, CellKind? only = null)
    {
        int[] nodes = combination.Inverted ? space.InnerNodes : [.. Enumerable.Range(0, space.NodeCount)];
        Matrix3 Frame(int node) => Math.Sqrt(space.Rule.Weights[node]) * space.Frames[node].Inverse().Transposed();
        tensors = new(space.NodeCount, nodes, Array.ConvertAll(
            nodes, node => combination.Inverted ? Frame(node).Inverse().Transposed() : Frame(node)));
        uniform = new(domain.Layout, 4 * Entries);
        byNode = new PinnedArray<T>?[domain.Layout.BatchCount];

        CornerIntegrals integrals = domain.Integrals(space.Field);
        var mass = new NodalMass(domain.System, space, integrals, combination.Mass, combination.Loss);
        bool seesWalls = space.Field == FieldKind.Electric && combination is { Loss: not 0, Inverted: false };
        CellKind varying = CellKinds.Dense(space.Field) | (seesWalls ? CellKind.Absorbing : 0);
        domain.Team.ForEach(batch =>
        {
            CellKind kind = domain.Layout.Kind(batch);
            ReadOnlySpan<int> cells = only is null || kind.HasAny(only.Value) ? domain.Layout.Cells(batch) : [];
            PinnedArray<T>? own = kind.HasAny(varying) && cells.Length > 0 ? new(4 * nodes.Length * Entries) : null;
            byNode[batch] = own;
            for (int i = 0; i < 4 * cells.Length; i++)
            {
                var (lane, corner) = Math.DivRem(i, 4);
                if (own is null)
                {
                    Write(combination.Weight(integrals, cells[lane], corner), uniform[batch], corner, lane);
                    continue;
                }

                for (int j = 0; j < nodes.Length; j++)
                {
                    Matrix3 weight = mass.AtNode(cells[lane], corner, nodes[j]);
                    Write(combination.Inverted ? weight.Inverse() : weight, own.Span, corner * nodes.Length + j, lane);
                }
            }
        });
    }

    public long Bytes => uniform.Bytes + byNode.Sum(matrices => matrices?.Bytes ?? 0);

    /// <summary>Computes y += factor × A x on one batch. Meanwhile <c>later</c> is prefetched from memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProduct(int batch, ReadOnlySpan<T> x, double factor, Span<T> y, ReadOnlySpan<T> later = default)
    {
        T scale = T.Broadcast(factor);
        for (int corner = 0, size = x.Length / 4; corner < 4; corner++)
        {
            ReadOnlySpan<T> from = x.Slice(corner * size, size);
            ReadOnlySpan<T> ahead = later.Slice(corner * (later.Length / 4), later.Length / 4);
            Span<T> to = y.Slice(corner * size, size);
            if (byNode[batch] is { } matrices)
            {
                tensors.Add(
                    matrices.Span.Slice(corner * matrices.Length / 4, matrices.Length / 4), from, scale, to, ahead);
            }
            else
            {
                tensors.AddFactored(uniform[batch][(corner * Entries)..], from, scale, to, ahead);
            }
        }
    }

    private static void Write(Matrix3 w, Span<T> matrices, int index, int lane) =>
        LaneMath<T>.WriteLane([w.XX, w.XY, w.X.Z, w.YY, w.Y.Z, w.ZZ], matrices[(index * Entries)..], lane);
}
