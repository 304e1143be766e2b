using System.Numerics;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Spectral.Pencils;

namespace KiteVerify.CellMethod.Implicit;

/// <summary>
/// The cells' jumps, and then their multipliers: by corner, side and index. Those of this rank's batches
/// are followed by the jumps of other ranks' implicit cells in its clusters.
/// Every rank of a cluster solves it, from the same numbers.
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
    private readonly (int Real, int Imaginary, Complex Phase)[] turned = [];

    /// <summary>Collective.</summary>
    /// <param name="batches">Those near implicit cells, ascending.</param>
    /// <param name="cells">Of the clusters that this rank touches.</param>
    public Tails(BatchDomain domain, int[] batches, int[] cells)
    {
        (this.domain, this.batches) = (domain, batches);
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

    public int PerSide { get; }

    /// <summary>The rows of a cell.</summary>
    public int Size { get; }

    public Span<double> Doubles => values.Doubles;

    private int FirstGhost => batches.Length * T.Count * Size;

    public PinnedArray<T> OfBatch(int batch) => values.Slice(Array.BinarySearch(batches, batch) * Size, Size);

    /// <summary>The directed edge that a cell's half-edge lies on.</summary>
    public int Edge(int cell, int half) =>
        domain.System.Mesh.EdgeOfSide(cell * domain.Element.Shape.Corners + half / 2, half % 2);

    /// <summary>A cell's multiplier is the unknown times this.</summary>
    public Complex Phase(int cell, int row) =>
        Edge(cell, row / PerSide) is var edge && Multipliers.Holder(domain.System, edge) == edge
            ? 1
            : domain.System.Phase(edge);

    public int Place(int cell, int part, int row)
    {
        if (!domain.Layout.Holds(cell))
        {
            return FirstGhost + (Array.BinarySearch(ghosts, cell) * domain.Layout.Parts + part) * Size + row;
        }

        var (batch, lane) = domain.Layout.Find(domain.Layout.Copy(cell, part));
        return (Array.BinarySearch(batches, batch) * Size + row) * T.Count + lane;
    }

    /// <summary>Before the solves: takes the phases off the jumps and fetches the other ranks'. Collective.</summary>
    public void Share()
    {
        Turn(back: false);
        for (int i = 0; i < offered.Length; i++)
        {
            offered[i] = Doubles[offeredPlaces[i]];
        }

        halo?.Exchange(offered, Doubles.Slice(FirstGhost, ghosts.Length * domain.Layout.Parts * Size));
    }

    /// <summary>After the solves, back puts the phases on the multipliers.</summary>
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

    // Each rank offers all its implicit cells, ascending.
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
