namespace KiteVerify.CellMethod;

/// <summary>
/// The sides of uniform cells that lie on an absorbing wall. Such a side's row in its <see cref="DenseFan"/> must see the change of
/// the trace in this update, not the trace itself, so that the cell can keep its plain Γ.
/// </summary>
internal sealed unsafe class AbsorbingSides
{
    private readonly Dictionary<int, int[]> placesByBlock = [];

    public AbsorbingSides(BlockDomain domain, TraceSlots slots)
    {
        for (int block = 0; block < domain.Layout.BlockCount; block++)
        {
            if (domain.Layout.Kind(block).HasAny(CellKind.Absorbing))
            {
                placesByBlock[block] = [.. domain.Layout.Cells(block).ToArray().SelectMany((cell, lane) => Places(domain, slots, cell, lane))];
            }
        }
    }

    /// <summary>Takes the traces before the update off those after it, on the wall only.</summary>
    public void KeepChange(int block, double* before, double* after)
    {
        foreach (int place in placesByBlock[block])
        {
            after[place] -= before[place];
        }
    }

    private static IEnumerable<int> Places(BlockDomain domain, TraceSlots slots, int cell, int lane) =>
        from corner in Enumerable.Range(0, 3)
        from side in Enumerable.Range(0, 2)
        where domain.Integrals(FieldKind.Vector).Absorbs(cell, corner, side)
        from mode in Enumerable.Range(0, domain.Element.Order + 1)
        select slots.Place(0, corner, lane) + mode * slots.ModeStride + side;
}
