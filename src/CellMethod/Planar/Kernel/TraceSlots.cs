using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Sweeps;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// Where traces live during a sweep. A batch holds a slot only until its fans are solved, so the slots
/// in use stay in cache. The two sides of a corner lie next to each other, so that a fan moves them
/// together. Corners of other ranks' cells get places in further slots.
/// </summary>
internal sealed class TraceSlots(BatchLayout layout, int modes, SweepOrder order)
{
    private readonly Dictionary<int, int> ghostPlaces = [];
    private int ghostSlot;

    public int Count => order.SlotCount;

    /// <summary>In vectors.</summary>
    public int SlotSize => 6 * modes;

    public int ModeStride => 2 * layout.Lanes;

    public int this[int batch] => order.SlotOf(batch);

    public void AddGhost(int corner)
    {
        int place = ghostPlaces.Count % (3 * layout.Lanes);
        ghostSlot = place == 0 ? order.AddSlot() : ghostSlot;
        ghostPlaces.Add(corner, Place(ghostSlot, place / layout.Lanes, place % layout.Lanes));
    }

    /// <summary>
    /// The first mode of a corner's side 0, in doubles. Side 1 follows at once, and further modes
    /// <see cref="ModeStride"/> apart.
    /// </summary>
    public int Place(int corner)
    {
        var (cell, inCell) = Math.DivRem(corner, 3);
        var (batch, lane) = layout.Find(cell);
        return layout.Holds(cell) ? Place(this[batch], inCell, lane) : ghostPlaces[corner];
    }

    public int Place(int slot, int corner, int lane) =>
        checked((slot * SlotSize + 2 * corner * modes) * layout.Lanes + 2 * LanePairs.IndexOf(lane, layout.Lanes));
}
