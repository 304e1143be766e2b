using System.Numerics;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Spectral.Pencils;

namespace KiteVerify.CellMethod.Implicit;

/// <summary>
/// The array through which cells and clusters talk in an implicit time step. A cell's tail has a row for each Lagrange
/// multiplier on its half-edges, by corner, side and index. It first holds the jumps of the tangential vector field,
/// and after the solve of the <see cref="Cluster{T}"/> it holds the multipliers.
/// The tails of this MPI rank's batches (groups of cells, one in each SIMD lane) come first. They are followed by the
/// jumps of the ghosts, the implicit cells of other ranks in this rank's clusters. So every rank that touches a cluster
/// solves it from the same numbers.
/// </summary>
internal sealed class Tails<T> : IDisposable
    where T : unmanaged, ILanes<T>
{
    private readonly BatchDomain domain;
    private readonly int[] batches;
    private readonly int[] ghosts;
    private readonly PinnedArray<T> values;
    private readonly IHalo? halo;
    private readonly int[] offeredPlaces = [];
    private readonly double[] offered = [];

    /// <summary>
    /// The places of the real and the imaginary part of each entry whose Bloch phase is not 1, with that phase.
    /// </summary>
    private readonly (int Real, int Imaginary, Complex Phase)[] turned = [];

    /// <summary>Lays out the tails and plans their exchange. Every MPI rank must call this.</summary>
    /// <param name="batches">The batches of implicit cells and of their neighbours, ascending.</param>
    /// <param name="cells">The cells of all clusters that this rank touches.</param>
    public Tails(BatchDomain domain, int[] batches, int[] cells)
    {
        this.domain = domain;
        this.batches = batches;
        BatchLayout layout = domain.Layout;
        PerSide = Multipliers.PerSide(domain.Element.Electric);
        Size = 2 * domain.Element.Shape.Corners * PerSide;
        ghosts = Array.FindAll(cells, cell => !layout.Holds(cell) && IsImplicit(cell));
        Array.Sort(ghosts);
        values = new((batches.Length + (ghosts.Length * layout.Parts + T.Count - 1L) / T.Count) * Size);
        if (domain.Communicator.Size > 1)
        {
            (halo, offeredPlaces) = PlanHalo();
            offered = new double[offeredPlaces.Length];
        }

        if (layout.Parts > 1)
        {
            turned =
            [
                .. from cell in cells.Where(layout.Holds)
                   from row in Enumerable.Range(0, Size)
                   where Phase(cell, row) != 1
                   select (Place(cell, 0, row), Place(cell, 1, row), Phase(cell, row)),
            ];
        }
    }

    /// <summary>The number of multipliers on one half-edge.</summary>
    public int PerSide { get; }

    /// <summary>The number of rows in a cell's tail.</summary>
    public int Size { get; }

    public Span<double> Doubles => values.Doubles;

    private int FirstGhost => batches.Length * T.Count * Size;

    public PinnedArray<T> OfBatch(int batch) => values.Slice(Array.BinarySearch(batches, batch) * Size, Size);

    /// <summary>Returns the directed edge that a cell's half-edge, numbered 2 × corner + side, lies on.</summary>
    public int Edge(int cell, int half) =>
        domain.System.Mesh.EdgeOfSide(cell * domain.Element.Shape.Corners + half / 2, half % 2);

    /// <summary>
    /// Returns the Bloch phase of a row. The cell's multiplier is the cluster's unknown times this phase.
    /// </summary>
    public Complex Phase(int cell, int row)
    {
        int edge = Edge(cell, row / PerSide);
        return Multipliers.Holder(domain.System, edge) == edge ? 1 : domain.System.Phase(edge);
    }

    /// <summary>
    /// Returns the index in <see cref="Doubles"/> of a row of a cell's tail, for the real part (0) or the imaginary
    /// part (1).
    /// </summary>
    public int Place(int cell, int part, int row)
    {
        if (!domain.Layout.Holds(cell))
        {
            return FirstGhost + (Array.BinarySearch(ghosts, cell) * domain.Layout.Parts + part) * Size + row;
        }

        var (batch, lane) = domain.Layout.Find(domain.Layout.Copy(cell, part));
        return (Array.BinarySearch(batches, batch) * Size + row) * T.Count + lane;
    }

    /// <summary>
    /// Prepares the solves: takes the Bloch phases off the jumps, and fetches the jumps of the ghosts. Every MPI rank
    /// must call this.
    /// </summary>
    public void Share()
    {
        Turn(back: false);
        for (int i = 0; i < offered.Length; i++)
        {
            offered[i] = Doubles[offeredPlaces[i]];
        }

        halo?.Exchange(offered, Doubles.Slice(FirstGhost, ghosts.Length * domain.Layout.Parts * Size));
    }

    /// <summary>
    /// Multiplies the tails by the conjugate Bloch phases before the solves, or with <c>back</c> by the phases after
    /// them.
    /// </summary>
    public void Turn(bool back)
    {
        Span<double> all = Doubles;
        foreach (var (real, imaginary, phase) in turned)
        {
            Complex value = new Complex(all[real], all[imaginary]) * (back ? phase : Complex.Conjugate(phase));
            (all[real], all[imaginary]) = (value.Real, value.Imaginary);
        }
    }

    public void Dispose() => halo?.Dispose();

    private bool IsImplicit(int cell) => domain.Layout.Kinds[cell].HasAny(CellKind.Implicit);

    /// <summary>
    /// Plans the exchange, in which each rank offers the tails of all its implicit cells in ascending order. Returns it
    /// with the places of this rank's offer.
    /// </summary>
    private (IHalo Halo, int[] Places) PlanHalo()
    {
        CellPartition partition = domain.Discretization.Partition;
        int perCell = domain.Layout.Parts * Size;
        int[] counts = new int[partition.Ranks], offsets = new int[domain.Layout.Kinds.Length];
        List<int> places = [];
        foreach (int cell in Enumerable.Range(0, offsets.Length).Where(IsImplicit))
        {
            offsets[cell] = counts[partition.Owner(cell)];
            counts[partition.Owner(cell)] += perCell;
            for (int i = 0; i < perCell && partition.Owns(cell); i++)
            {
                places.Add(Place(cell, i / Size, i % Size));
            }
        }

        int First(int cell) => IndexRange.Of(counts, partition.Owner(cell)).First + offsets[cell];
        int[] wanted = [.. ghosts.SelectMany(cell => Enumerable.Range(First(cell), perCell))];
        return (domain.Communicator.CreateHalo(IndexRange.Of(counts, partition.Rank), wanted), [.. places]);
    }
}
