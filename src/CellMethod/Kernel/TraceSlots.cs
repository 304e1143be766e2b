namespace KiteVerify.CellMethod;

/// <summary>
/// Where traces live during a sweep. A block holds a slot only until its fans are solved, so the slots in use stay in cache.
/// Corners of other ranks' cells get places in further slots.
/// </summary>
internal sealed class TraceSlots(BlockLayout layout, int modes)
{
    private readonly int[] slotOfBlock = new int[layout.BlockCount];
    private readonly Dictionary<int, int> ghostPlaces = [];
    private int ghostSlot;

    public int Count { get; private set; }

    /// <summary>In vectors.</summary>
    public int SlotSize => 6 * modes;

    public int this[int block]
    {
        get => slotOfBlock[block];
        set => slotOfBlock[block] = value;
    }

    public int Add() => Count++;

    public void AddGhost(int corner)
    {
        int place = ghostPlaces.Count % (3 * layout.Lanes);
        ghostSlot = place == 0 ? Add() : ghostSlot;
        ghostPlaces.Add(corner, Place(ghostSlot, place / layout.Lanes, place % layout.Lanes));
    }

    /// <summary>The first mode of a corner's side, in doubles. Further modes, and then side 1, follow one vector apart.</summary>
    public int Side(int corner, int side)
    {
        var (cell, inCell) = Math.DivRem(corner, 3);
        var (block, lane) = layout.Find(cell);
        return (layout.Holds(cell) ? Place(slotOfBlock[block], inCell, lane) : ghostPlaces[corner]) + side * modes * layout.Lanes;
    }

    public int Place(int slot, int corner, int lane) => checked((slot * SlotSize + 2 * corner * modes) * layout.Lanes + lane);
}
