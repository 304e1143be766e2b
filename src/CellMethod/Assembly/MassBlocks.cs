namespace KiteVerify.CellMethod.Assembly;

/// <summary>
/// The diagonal blocks of one field's mass, cells or fans, and the numbering of its unknowns by rank and block.
/// A fan lists its vertex's unknowns, then those of side 0 and of the interior for each corner, then
/// those of an open last side.
/// </summary>
internal sealed class MassBlocks : IBlockDofs
{
    private readonly IReferenceSpace space;
    private readonly CellPartition partition;
    private readonly VertexFans? fans;
    private readonly Wall removing;
    private readonly int cornersPerCell;
    private readonly int perVertex;
    private readonly int perSide;
    private readonly int perCorner;
    private readonly Lazy<Numbering> numbering;

    public MassBlocks(WaveSystem system, IReferenceSpace space, FieldKind field, CellPartition partition)
    {
        this.space = space;
        this.partition = partition;
        cornersPerCell = system.Mesh.Shape.Corners;
        fans = space.Places[0].Entity == DofEntity.Cell ? null : new(system);
        removing = new(Zeroed: field);
        int CountOf(DofEntity entity) => space.Places.Count(place => place.Entity == entity && place.Corner == 0);
        (perVertex, perSide, perCorner) =
            (CountOf(DofEntity.Vertex), CountOf(DofEntity.Side0), CountOf(DofEntity.Corner));
        Count = fans?.Count ?? system.Mesh.CellCount;
        for (int block = 0; block < Count; block++)
        {
            Unknowns += Size(block);
        }

        numbering = new(Number);
    }

    public int Count { get; }

    public long Unknowns { get; }

    public IndexRange Range => numbering.Value.Range;

    public IEnumerable<int> Owned => Enumerable.Range(0, Count).Where(block => Owner(block) == partition.Rank);

    public int[] Corners(int block) =>
        fans is null ? [.. Enumerable.Range(block * cornersPerCell, cornersPerCell)] : fans[block].ToArray();

    public int First(int block) => numbering.Value.BlockStarts[block];

    public int Size(int block) => fans is null
        ? space.Size
        : FirstCornerOffset(block) + fans[block].Length * (perSide + perCorner) + (KeepsLastSide(block) ? perSide : 0);

    public void CellDofs(int cell, Span<int> dofs)
    {
        for (int i = 0; i < space.Size; i++)
        {
            DofPlace place = space.Places[i];
            dofs[i] = fans is null ? First(cell) + i : FanDof(fans, cell * cornersPerCell + place.Corner, place);
        }
    }

    public LatticeStep Step(int cell, int function) =>
        fans?.Step(cell * cornersPerCell + space.Places[function].Corner) ?? default;

    private int FanDof(VertexFans fans, int corner, DofPlace place)
    {
        int fan = fans.FanOf(corner);
        int[] starts = numbering.Value.CornerStarts;
        return place.Entity switch
        {
            DofEntity.Vertex => KeepsVertex(fan) ? First(fan) + place.Index : -1,
            DofEntity.Corner => starts[corner] + perSide + place.Index,
            DofEntity.Side0 =>
                corner == fans[fan][0] && fans.FirstWall(fan) == removing ? -1 : starts[corner] + place.Index,
            _ when fans.Next(corner) >= 0 => starts[fans.Next(corner)] + place.Index,
            _ => KeepsLastSide(fan) ? starts[corner] + perSide + perCorner + place.Index : -1,
        };
    }

    private int Owner(int block) => partition.Owner(fans is null ? block : fans[block][0] / cornersPerCell);

    private bool KeepsVertex(int fan) => fans!.FirstWall(fan) != removing && fans.LastWall(fan) != removing;

    private bool KeepsLastSide(int fan) => !fans!.IsClosed(fan) && fans.LastWall(fan) != removing;

    // Where side 0 of the first corner begins, or would if a wall had not removed it.
    private int FirstCornerOffset(int fan) =>
        (KeepsVertex(fan) ? perVertex : 0) - (fans!.FirstWall(fan) == removing ? perSide : 0);

    private Numbering Number()
    {
        var (range, blockStarts) = BlockStarts.Of(this, Count, Owner, partition);
        int[] cornerStarts = new int[fans is null ? 0 : Enumerable.Range(0, Count).Sum(fan => fans[fan].Length)];
        for (int block = 0; block < Count; block++)
        {
            for (int position = 0; position < fans?[block].Length; position++)
            {
                cornerStarts[fans[block][position]] = blockStarts[block] + FirstCornerOffset(block)
                    + position * (perSide + perCorner);
            }
        }

        return new(range, blockStarts, cornerStarts);
    }

    private sealed record Numbering(IndexRange Range, int[] BlockStarts, int[] CornerStarts);
}
