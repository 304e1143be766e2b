using KiteVerify.CellMethod.Batches;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// The sides of uniform cells that lie on an absorbing wall. Such a side's row in its <see cref="FanMatrices"/> must
/// see the change of the trace in this update, not the trace itself, so that the cell can keep its plain Γ.
/// </summary>
internal sealed class AbsorbingSides
{
    private readonly Dictionary<int, int[]> placesByBatch = [];

    public AbsorbingSides(BatchDomain domain, TraceSlots slots)
    {
        for (int batch = 0; batch < domain.Layout.BatchCount; batch++)
        {
            if (domain.Layout.Kind(batch).HasAny(CellKind.Absorbing))
            {
                placesByBatch[batch] = [.. domain.Layout.Cells(batch).ToArray()
                    .SelectMany((cell, lane) => Places(domain, slots, cell, lane))];
            }
        }
    }

    /// <summary>Takes the traces before the update off those after it, on the wall only.</summary>
    public void KeepChange(int batch, ReadOnlySpan<double> before, Span<double> after)
    {
        foreach (int place in placesByBatch[batch])
        {
            after[place] -= before[place];
        }
    }

    private static IEnumerable<int> Places(BatchDomain domain, TraceSlots slots, int cell, int lane) =>
        from corner in Enumerable.Range(0, 3)
        from side in Enumerable.Range(0, 2)
        where domain.Integrals(FieldKind.Electric).Absorbs(cell, corner, side)
        from mode in Enumerable.Range(0, domain.Element.Order + 1)
        select slots.Place(0, corner, lane) + mode * slots.ModeStride + side;
}
