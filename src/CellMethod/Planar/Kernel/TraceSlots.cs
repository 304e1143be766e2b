using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Sweeps;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// Says where the tangential traces of the vector field are stored during a pass over the mesh. Each of a triangle's
/// three corners has two sides (half-edges), and each side's trace has <c>modes</c> coefficients. A slot is the memory
/// for the traces of one batch, a group of triangles with one in each SIMD lane.
/// </summary>
/// <remarks>
/// A batch holds its slot only until the systems at its vertices are solved, so the slots in use stay in cache. The two
/// sides of a corner lie next to each other, so that a vertex's solver moves them together. Corners of other MPI ranks'
/// cells, the ghosts, get places in further slots.
/// </remarks>
internal sealed class TraceSlots(BatchLayout layout, int modes, SweepOrder order)
{
    private readonly Dictionary<int, int> ghostPlaces = [];
    private int ghostSlot;

    public int Count => order.SlotCount;

    /// <summary>The size of a slot, in SIMD vectors.</summary>
    public int SlotSize => 6 * modes;

    /// <summary>The distance from one mode of a trace to the next, in doubles.</summary>
    public int ModeStride => 2 * layout.Lanes;

    /// <summary>The slot of a batch.</summary>
    public int this[int batch] => order.SlotOf(batch);

    /// <summary>Reserves a place for a corner of another rank's cell.</summary>
    public void AddGhost(int corner)
    {
        int place = ghostPlaces.Count % (3 * layout.Lanes);
        ghostSlot = place == 0 ? order.AddSlot() : ghostSlot;
        ghostPlaces.Add(corner, Place(ghostSlot, place / layout.Lanes, place % layout.Lanes));
    }

    /// <summary>
    /// Returns the index, in doubles, of the first mode on side 0 of a corner, which is numbered 3 × cell + its number
    /// in the cell. Side 1 follows at once, and further modes lie <see cref="ModeStride"/> apart.
    /// </summary>
    public int Place(int corner)
    {
        var (cell, inCell) = Math.DivRem(corner, 3);
        var (batch, lane) = layout.Find(cell);
        return layout.Holds(cell) ? Place(this[batch], inCell, lane) : ghostPlaces[corner];
    }

    /// <summary>Returns the same index for corner 0, 1 or 2 of the cell in a given slot and lane.</summary>
    public int Place(int slot, int corner, int lane) =>
        checked((slot * SlotSize + 2 * corner * modes) * layout.Lanes + 2 * LanePairs.IndexOf(lane, layout.Lanes));
}
