using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Loads;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// Imposes a given tangential trace g of the vector field u on walls, in the time-stepping kernel for triangles. The
/// walls do not move in space; it is their value that changes in time.
/// </summary>
/// <remarks>
/// On a wall, the Lagrange multipliers λ of the linear system at a vertex remove whatever trace that system is given.
/// So it is given the trace minus g, which leaves g. The multipliers then do the work ±λ·(old trace + g) / 2. Traces
/// are expanded in the modes of the <see cref="MirrorBasis"/>, and a batch is a group of cells, one in each SIMD lane.
/// </remarks>
internal sealed class MovingWalls<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Dictionary<int, Side[]> sidesByBatch;
    private readonly int stride;

    public MovingWalls(BatchDomain domain, TraceSlots slots, MirrorBasis basis, SeparableSource[] sources)
    {
        stride = slots.ModeStride;

        // An edge is side 0 of one corner and side 1 of the next. The sources are grouped by these half-edges.
        var terms =
            from source in sources.Index()
            from edge in ((DrivenWallSupport)source.Item.Support).Edges
            where domain.Layout.Holds(edge / 3)
            from side in Enumerable.Range(0, 2)
            let corner = (edge + side) % 3
            group (source.Index, Modes(domain, basis, source.Item, edge / 3, corner, side))
            by (Slot: domain.Layout.Find(edge / 3), Corner: corner, Side: side);
        sidesByBatch = terms.GroupBy(
                side => side.Key.Slot.Batch,
                side => new Side(
                    side.Key.Slot.Lane,
                    slots.Place(0, side.Key.Corner, side.Key.Slot.Lane) + side.Key.Side,
                    side.Key.Side == 0 ? 1 : -1,
                    [.. side],
                    new double[basis.Modes]))
            .ToDictionary(batch => batch.Key, batch => batch.ToArray());
    }

    /// <summary>
    /// Subtracts g from a batch's traces after an update, and remembers old trace + g for <see cref="Work"/>.
    /// </summary>
    public void Prescribe(int batch, LoadStage stage, ReadOnlySpan<double> before, Span<double> after)
    {
        foreach (Side side in sidesByBatch[batch])
        {
            for (int mode = 0, place = side.Place; mode < side.Sum.Length; mode++, place += stride)
            {
                double wanted = 0;
                foreach (var (source, modes) in side.Terms)
                {
                    wanted += stage.Amplitudes[source] * modes[mode];
                }

                after[place] -= wanted;
                side.Sum[mode] = before[place] + wanted;
            }
        }
    }

    /// <summary>Returns the work that the walls have done on each cell of a batch in this update.</summary>
    public T Work(int batch, ReadOnlySpan<double> multipliers)
    {
        T work = default;
        foreach (Side side in sidesByBatch[batch])
        {
            for (int mode = 0; mode < side.Sum.Length; mode++)
            {
                LaneMath<T>.Lane(new(ref work), 0, side.Lane) +=
                    side.Sign * multipliers[side.Place + mode * stride] * side.Sum[mode] / 2;
            }
        }

        return work;
    }

    /// <summary>
    /// Returns the modes of a source's shape on one half-edge, by L² projection of its covariant trace.
    /// </summary>
    private static double[] Modes(
        BatchDomain domain, MirrorBasis basis, SeparableSource source, int cell, int corner, int side)
    {
        var (rule, table) = domain.Integrals(FieldKind.Electric).Rules.Side(side);
        double[][] functions = [.. Enumerable.Range(0, basis.Modes).Select(mode => basis.Trace(side, mode))];
        var traces = DenseMatrix.Create(basis.Modes, rule.Count, (mode, q) => Math.Sqrt(rule.Weights[q])
            * VectorMath.Dot(functions[mode], table.Values(corner, q, side).Slice(side * basis.Size, basis.Size)));
        var wanted = DenseMatrix.Create(rule.Count, 1, (q, _) =>
        {
            var (position, jacobian) = domain.System.Map(new(cell, corner, rule.Points[q]));
            return Math.Sqrt(rule.Weights[q])
                * source.Shape(position).Electric.Dot(jacobian * CellShape.OnSide(side, 1));
        });
        return ((traces * traces.Transposed()).InversePositiveDefinite() * (traces * wanted)).Values;
    }

    /// <summary>A half-edge on a wall.</summary>
    /// <param name="Lane">The lane of its cell.</param>
    /// <param name="Place">The index of its first mode among the batch's traces.</param>
    /// <param name="Sign">The sign of its work.</param>
    /// <param name="Terms">Each source that acts on it, with the modes of that source's shape.</param>
    /// <param name="Sum">The old trace plus g, by mode.</param>
    private sealed record Side(int Lane, int Place, int Sign, (int Source, double[] Modes)[] Terms, double[] Sum);
}
