namespace KiteVerify.CellMethod.Assembly;

/// <summary>
/// Numbers the unknowns of one field in the plane, by MPI rank and then by diagonal block of the field's mass. A block
/// is a cell if the field is continuous within cells, and otherwise a fan: the corners (the parts of cells at one
/// vertex) around a vertex, in which side 1 of each corner faces side 0 of the next.
/// A fan lists the unknowns of its vertex first, then for each corner those of side 0 and of the interior, and last
/// those of the final side 1 if the fan ends at a wall that keeps them.
/// </summary>
internal sealed class MassBlocks : IBlockDofs
{
    private readonly IReferenceSpace space;
    private readonly CellPartition partition;

    /// <summary>The fans of the mesh, or null if the blocks are cells.</summary>
    private readonly VertexFans? fans;

    /// <summary>The kind of wall that sets this field to zero, and so removes its unknowns.</summary>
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
        perVertex = CountOf(DofEntity.Vertex);
        perSide = CountOf(DofEntity.Side0);
        perCorner = CountOf(DofEntity.Corner);
        Count = fans?.Count ?? system.Mesh.CellCount;
        for (int block = 0; block < Count; block++)
        {
            Unknowns += Size(block);
        }

        numbering = new(Number);
    }

    /// <summary>The number of blocks in the whole mesh.</summary>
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

    /// <summary>Returns the global number of a function on a corner, or −1 if a wall removes it.</summary>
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

            // What remains is side 1, which shares the unknowns of the next corner's side 0 if there is one.
            _ when fans.Next(corner) >= 0 => starts[fans.Next(corner)] + place.Index,
            _ => KeepsLastSide(fan) ? starts[corner] + perSide + perCorner + place.Index : -1,
        };
    }

    private int Owner(int block) => partition.Owner(fans is null ? block : fans[block][0] / cornersPerCell);

    private bool KeepsVertex(int fan) => fans!.FirstWall(fan) != removing && fans.LastWall(fan) != removing;

    private bool KeepsLastSide(int fan) => !fans!.IsClosed(fan) && fans.LastWall(fan) != removing;

    /// <summary>
    /// Returns where in a fan side 0 of the first corner begins, or would begin if a wall had not removed it.
    /// </summary>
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
