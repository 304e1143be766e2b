using System.Runtime.InteropServices;
using KiteVerify.CellMethod.Assembly;

namespace KiteVerify.CellMethod.Batches;

/// <summary>
/// Arranges the cells of this MPI rank in batches for time stepping. A batch is a group of cells of one
/// <see cref="CellKind"/>, with one cell in each lane of a SIMD vector. Batches are numbered in the order in which a
/// pass over the mesh visits them.
/// </summary>
/// <remarks>
/// A planar mesh is cut into strips and each strip is traversed lengthwise, so a batch's neighbours follow while it is
/// still in cache. The order does not depend on the number of threads. A complex field has two parts, real and
/// imaginary: all batches then follow once more, for the imaginary part.
/// </remarks>
internal sealed class BatchLayout
{
    /// <summary>
    /// The memory for the fields of a front, which is one row of cells across a strip. It sets the strips' width. A
    /// pass comes back to a batch after two or three such fronts.
    /// </summary>
    private const int FrontBytes = 64 << 10;

    /// <summary>The memory for the fields of a run of batches; see <see cref="Run"/>.</summary>
    private const int RunBytes = 128 << 10;

    // These flags mark a cell that touches an earlier strip, or a later strip or another rank. They lie above the bits
    // of a cell's kind.
    private const int TouchesEarlier = 1 << 29;
    private const int TouchesLater = 1 << 30;

    // A slot is batch × Lanes + lane. These give the cell in each slot and the slot of each cell, or −1 for none.
    private readonly List<int> cells = [];
    private readonly int[] slots;

    private readonly List<CellKind> batchKinds = [];

    public BatchLayout(IDiscretization discretization, CellKind[] kinds, int lanes)
    {
        Mesh mesh = discretization.System.Mesh;
        Lanes = lanes;
        Kinds = kinds;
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
            foreach (int cell in discretization.Partition.OwnedCells)
            {
                slots[Copy(cell, 1)] = slots[cell] + cells.Count;
            }

            cells.AddRange(cells);
            batchKinds.AddRange(batchKinds);
        }
    }

    public int Lanes { get; }

    /// <summary>
    /// The length of a run: the number of batches that a pass takes through one phase at a time, and prefetches ahead.
    /// Working in runs makes its branches predictable.
    /// </summary>
    public int Run { get; }

    /// <summary>The number of parts of a field: 1 if it is real, and 2 if it is complex.</summary>
    public int Parts { get; }

    /// <summary>The number of batches in one part.</summary>
    public int PartBatches { get; }

    public int BatchCount => batchKinds.Count;

    /// <summary>The kind of every cell of the mesh, including those of other ranks.</summary>
    public CellKind[] Kinds { get; }

    public long Bytes => (long)sizeof(int) * (slots.Length + cells.Capacity)
        + sizeof(CellKind) * ((long)Kinds.Length + batchKinds.Capacity);

    public CellKind Kind(int batch) => batchKinds[batch];

    /// <summary>Returns the cells in a batch's lanes. Any further lanes are idle and hold zeros.</summary>
    public ReadOnlySpan<int> Cells(int batch)
    {
        ReadOnlySpan<int> all = CollectionsMarshal.AsSpan(cells).Slice(batch * Lanes, Lanes);
        return all[^1] >= 0 ? all : all[..all.IndexOf(-1)];
    }

    /// <summary>Returns the sum over all batches of a number that depends on the batch's kind.</summary>
    public long Sum(Func<CellKind, int> ofBatch) => batchKinds.Sum(kind => (long)ofBatch(kind));

    /// <summary>
    /// Returns the cell number under which one part of a cell is found. For part 0 that is the cell's own number.
    /// </summary>
    public int Copy(int cell, int part) => cell + part * Kinds.Length;

    /// <summary>Tells whether a cell belongs to this rank.</summary>
    public bool Holds(int cell) => slots[cell] >= 0;

    public (int Batch, int Lane) Find(int cell) => Math.DivRem(slots[cell], Lanes);

    /// <summary>
    /// Returns the owned cells strip by strip, each strip sorted along the longer side of their bounding box.
    /// </summary>
    /// <param name="frontCells">About how many cells may lie across a strip.</param>
    private static int[][] Strips(Mesh mesh, int[] owned, int frontCells)
    {
        if (owned.Length == 0)
        {
            return [];
        }

        if (mesh.Dimension == 3)
        {
            // No front of tetrahedra fits the cache. In the order of recursive bisection, most neighbours still follow
            // soon.
            int[] parts = Partitioner.Bisect(mesh, (owned.Length + 3) / 4, owned);
            return [[.. owned.OrderBy(cell => parts[cell])]];
        }

        Point[] centres = new Point[mesh.CellCount];
        Point low = mesh.Centre(owned[0]), high = low;
        foreach (int cell in owned)
        {
            Point centre = mesh.Centre(cell);
            centres[cell] = centre;
            low = Point.Min(low, centre);
            high = Point.Max(high, centre);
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

    /// <summary>
    /// Returns the first and the last strip that touch each vertex. A cell of another rank counts as a last strip
    /// beyond all others. Vertices that periodic sides join count as one, their site.
    /// </summary>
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

    /// <summary>Puts a cell into the next free slot of a batch, and opens a new batch if there is none.</summary>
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
        slots[cell] = nextSlot;
        nextSlot++;
    }
}
