using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Loads;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// The sides on which u·t is prescribed. A wall's multipliers remove the trace that its fan is shown, so the fan is
/// shown the trace less the wanted one, g. They do the work ±λ·(old trace + g) / 2.
/// </summary>
internal sealed class MovingWalls<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Dictionary<int, Side[]> sidesByBatch;
    private readonly int stride;

    public MovingWalls(BatchDomain domain, TraceSlots slots, MirrorBasis basis, SeparableSource[] sources)
    {
        stride = slots.ModeStride;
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

    /// <summary>Takes g off the traces after an update.</summary>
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

    // The projection of the shape's covariant trace on those of the mirror modes.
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

    private sealed record Side(int Lane, int Place, int Sign, (int Source, double[] Modes)[] Terms, double[] Sum);
}
