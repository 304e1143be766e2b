using KiteVerify.CellMethod.Batches;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// Lists the half-edges of straight, homogeneous triangles that lie on an absorbing wall, for the time-stepping kernel.
/// Such a cell keeps the cheap inverse mass of a plain one, and the wall enters the linear system at its vertex as one
/// more row (see <see cref="FanMatrices"/>). That row must see the change of the vector field's tangential trace in
/// this update, and not the trace itself.
/// </summary>
internal sealed class AbsorbingSides
{
    // For each batch (SIMD group of cells) on such a wall, these are the places of the wall's traces in its slot.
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

    /// <summary>Subtracts a batch's traces before the update from those after it, on the wall only.</summary>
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
