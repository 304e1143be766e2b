using System.Runtime.InteropServices;
using KiteVerify.CellMethod.Assembly;

namespace KiteVerify.CellMethod.Batches;

/// <summary>
/// This rank's cells in batches of one cell per SIMD lane, in the order of a sweep. The mesh is cut into strips and
/// each is swept lengthwise, so a batch's neighbours follow while it is still in cache. The order does not depend on
/// the thread count. Complex fields have two parts: all batches follow once more, for the imaginary one.
/// </summary>
internal sealed class BatchLayout
{
    /// <summary>
    /// The fields of the cells across a strip. A sweep comes back to a batch after two or three such fronts.
    /// </summary>
    private const int FrontBytes = 64 << 10;

    private const int RunBytes = 128 << 10;

    // Above the bits of a cell's kind.
    private const int TouchesEarlier = 1 << 29;
    private const int TouchesLater = 1 << 30;

    private readonly List<int> cells = [];
    private readonly List<CellKind> batchKinds = [];
    private readonly int[] slots;

    public BatchLayout(IDiscretization discretization, CellKind[] kinds, int lanes)
    {
        Mesh mesh = discretization.System.Mesh;
        (Lanes, Kinds) = (lanes, kinds);
        Parts = discretization.System.HasPhases ? 2 : 1;
        slots = new int[Parts * mesh.CellCount];
        Array.Fill(slots, -1);
        int cellBytes =
            sizeof(double) * (discretization.Element.Electric.Size + discretization.Element.Magnetic.Size + 32);
        Run = Math.Clamp(RunBytes / (cellBytes * lanes), 2, 64);
        int[][] strips = Strips(mesh, discretization.Partition.OwnedCells, Math.Max(FrontBytes / cellBytes, 4 * lanes));
        (int First, int Last)[] around = StripsByVertex(mesh, discretization.Partition, strips);
        for (int strip = 0; strip < strips.Length; strip++)
        {
            // Cells that may wait for another strip or rank get batches of their own, so that they hold up no others.
            Dictionary<int, int> nextSlotByKey = [];
            foreach (int cell in strips[strip])
            {
                int key = (int)kinds[cell];
                for (int corner = 0; corner < mesh.Shape.Corners; corner++)
                {
                    var (first, last) = around[mesh.Site(mesh.VerticesOf(cell)[corner])];
                    key |= (first < strip ? TouchesEarlier : 0) | (last > strip ? TouchesLater : 0);
                }

                Place(cell, ref CollectionsMarshal.GetValueRefOrAddDefault(nextSlotByKey, key, out _));
            }
        }

        PartBatches = BatchCount;
        if (Parts == 2)
        {
            Array.ForEach(
                discretization.Partition.OwnedCells, cell => slots[Copy(cell, 1)] = slots[cell] + cells.Count);
            cells.AddRange(cells);
            batchKinds.AddRange(batchKinds);
        }
    }

    public int Lanes { get; }

    /// <summary>
    /// How many batches a sweep takes through one phase at a time, which makes its branches
    /// predictable, and fetches ahead.
    /// </summary>
    public int Run { get; }

    public int Parts { get; }

    public int PartBatches { get; }

    public int BatchCount => batchKinds.Count;

    /// <summary>Of every cell of the mesh.</summary>
    public CellKind[] Kinds { get; }

    public long Bytes => (long)sizeof(int) * (slots.Length + cells.Capacity)
        + sizeof(CellKind) * ((long)Kinds.Length + batchKinds.Capacity);

    public CellKind Kind(int batch) => batchKinds[batch];

    /// <summary>The cells in a batch's lanes. Any further lanes are idle and hold zeros.</summary>
    public ReadOnlySpan<int> Cells(int batch)
    {
        ReadOnlySpan<int> all = CollectionsMarshal.AsSpan(cells).Slice(batch * Lanes, Lanes);
        return all[^1] >= 0 ? all : all[..all.IndexOf(-1)];
    }

    /// <summary>The sum over all batches of a number that depends on the kind.</summary>
    public long Sum(Func<CellKind, int> ofBatch) => batchKinds.Sum(kind => (long)ofBatch(kind));

    /// <summary>The number under which a part of a cell is found. That of part 0 is the cell's own.</summary>
    public int Copy(int cell, int part) => cell + part * Kinds.Length;

    public bool Holds(int cell) => slots[cell] >= 0;

    public (int Batch, int Lane) Find(int cell) => Math.DivRem(slots[cell], Lanes);

    private static int[][] Strips(Mesh mesh, int[] owned, int frontCells)
    {
        if (owned.Length == 0)
        {
            return [];
        }

        if (mesh.Dimension == 3)
        {
            // No front of tetrahedra fits the cache. In the order of repeated halving, most neighbours
            // still follow soon.
            int[] parts = Partitioner.Bisect(mesh, (owned.Length + 3) / 4, owned);
            return [[.. owned.OrderBy(cell => parts[cell])]];
        }

        Point[] centres = new Point[mesh.CellCount];
        Point low = mesh.Centre(owned[0]), high = low;
        foreach (int cell in owned)
        {
            Point centre = centres[cell] = mesh.Centre(cell);
            (low, high) = (Point.Min(low, centre), Point.Max(high, centre));
        }

        Point extent = high - low;
        Point along = extent.X >= extent.Y ? new(1, 0) : new(0, 1), across = new(along.Y, along.X);
        double cellsAcross =
            owned.Length > 1 ? Math.Sqrt(2.0 * owned.Length * extent.Dot(across) / extent.Dot(along)) : 1;
        int count = Math.Max(1, (int)Math.Ceiling(cellsAcross / frontCells));
        int[] order = count == 1 ? owned : SortedAlong(across, owned, centres);
        int Cut(int strip) => (int)((long)strip * order.Length / count);
        return [.. Enumerable.Range(0, count)
            .Select(strip => SortedAlong(along, order[Cut(strip)..Cut(strip + 1)], centres))];
    }

    private static int[] SortedAlong(Point direction, int[] cells, Point[] centres)
    {
        int[] sorted = (int[])cells.Clone();
        double[] keys = new double[cells.Length];
        for (int i = 0; i < keys.Length; i++)
        {
            keys[i] = direction.Dot(centres[cells[i]]);
        }

        Array.Sort(keys, sorted);
        return sorted;
    }

    private static (int First, int Last)[] StripsByVertex(Mesh mesh, CellPartition partition, int[][] strips)
    {
        var around = new (int First, int Last)[mesh.Vertices.Length];
        Array.Fill(around, (int.MaxValue, 0));
        int corners = mesh.Shape.Corners;
        for (int strip = 0; strip < strips.Length; strip++)
        {
            foreach (int cell in strips[strip])
            {
                foreach (int vertex in mesh.CellVertices.AsSpan(cell * corners, corners))
                {
                    int site = mesh.Site(vertex);
                    around[site] = (Math.Min(around[site].First, strip), strip);
                }
            }
        }

        for (int corner = 0; corner < mesh.CellVertices.Length && partition.Ranks > 1; corner++)
        {
            if (!partition.Owns(corner / corners))
            {
                around[mesh.Site(mesh.CellVertices[corner])].Last = int.MaxValue;
            }
        }

        return around;
    }

    private void Place(int cell, ref int nextSlot)
    {
        if (nextSlot % Lanes == 0)
        {
            nextSlot = cells.Count;
            batchKinds.Add(Kinds[cell]);
            for (int lane = 0; lane < Lanes; lane++)
            {
                cells.Add(-1);
            }
        }

        cells[nextSlot] = cell;
        slots[cell] = nextSlot++;
    }
}
