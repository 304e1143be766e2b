using KiteVerify.CellMethod.Solid;

namespace KiteVerify.CellMethod.Assembly;

/// <summary>
/// The unknowns of a <see cref="NodalSpace"/>, by rank and block. A block is a set of linked corners: for u a dual
/// cell, for f a tetrahedron. In it, each edge, each component on a face, and each corner's rest has a run of numbers.
/// </summary>
internal sealed class NodalDofs : IBlockDofs
{
    private const int Removed = -1;
    private const int Unset = -2;

    // A corner's runs: 3 × component + side for a face, 4 × component for an edge, and the last for its own.
    private const int Runs = 10;

    private readonly CellPartition partition;
    private readonly List<int[]> blocks = [];
    private readonly List<int> sizes = [];
    private readonly int[] blockOfCorner;
    private readonly int[] runStarts;
    private readonly int[] runOfFunction;
    private readonly Lazy<BlockStarts> numbering;

    public NodalDofs(WaveSystem system, NodalSpace space, CellPartition partition)
    {
        (Space, Links, this.partition) = (space, new(system, space), partition);
        runOfFunction = [.. Enumerable.Range(0, 3 * space.NodeCount).Select(RunOf)];
        blockOfCorner = new int[system.Mesh.CellVertices.Length];
        runStarts = new int[Runs * blockOfCorner.Length];
        Array.Fill(runStarts, Unset);
        for (int corner = 0; corner < blockOfCorner.Length; corner++)
        {
            if (runStarts[Runs * corner] == Unset)
            {
                AddBlock([.. Links.Copies(new(corner, 0)).Select(copy => copy.Corner)]);
            }
        }

        Unknowns = sizes.Sum(size => (long)size);
        numbering = new(() => BlockStarts.Of(this, Count, Owner, partition));
    }

    public NodalSpace Space { get; }

    public CornerLinks Links { get; }

    public int Count => blocks.Count;

    public long Unknowns { get; }

    public IndexRange Range => numbering.Value.Range;

    public IEnumerable<int> Owned => Enumerable.Range(0, Count).Where(block => Owner(block) == partition.Rank);

    public int[] Corners(int block) => blocks[block];

    public int First(int block) => numbering.Value.Starts[block];

    public int Size(int block) => sizes[block];

    public void CellDofs(int cell, Span<int> dofs)
    {
        for (int i = 0, count = 3 * Space.NodeCount; i < Space.Size; i++)
        {
            int corner = 4 * cell + i / count, local = InBlock(corner, i % count);
            dofs[i] = local == Removed ? Removed : First(blockOfCorner[corner]) + local;
        }
    }

    /// <summary>The pairs of sides that face each other within a block.</summary>
    public IEnumerable<(int Corner, int Side)[]> Faces(int block) =>
        from corner in blocks[block]
        from side in Enumerable.Range(0, 3)
        let other = Links.Facing(corner, side)
        where other.Corner > corner
        select new[] { (corner, side), other };

    /// <summary>The diagonal blocks of the mass within a block: those of the given nodes of its corners.</summary>
    public IEnumerable<NodeBlock> NodeBlocks(int block, int[] nodes)
    {
        int[] corners = blocks[block];
        bool[] seen = new bool[corners.Length * Space.NodeCount];
        for (int position = 0; position < corners.Length; position++)
        {
            foreach (int node in nodes)
            {
                if (!seen[position * Space.NodeCount + node])
                {
                    List<CornerNode> copies = Links.Copies(new(corners[position], node));
                    foreach (CornerNode copy in copies)
                    {
                        seen[Array.IndexOf(corners, copy.Corner) * Space.NodeCount + copy.Node] = true;
                    }

                    yield return Describe(copies);
                }
            }
        }
    }

    private NodeBlock Describe(List<CornerNode> copies)
    {
        List<int> unknowns = [];
        int[] rows = new int[3 * copies.Count];
        for (int i = 0; i < rows.Length; i++)
        {
            int unknown = InBlock(copies[i / 3].Corner, Space.Function(0, i % 3, copies[i / 3].Node));
            if (unknown != Removed && !unknowns.Contains(unknown))
            {
                unknowns.Add(unknown);
            }

            rows[i] = unknowns.IndexOf(unknown);
        }

        return new(copies, rows, unknowns);
    }

    private int Owner(int block) => partition.Owner(blocks[block][0] / 4);

    private int InBlock(int corner, int function) =>
        runStarts[Runs * corner + runOfFunction[function]] is var start and not Removed
            ? start + Space.Places[function].Index
            : Removed;

    private int RunOf(int function)
    {
        var (component, node) = Math.DivRem(function, Space.NodeCount);
        int side = (component + (Space.Index(node, (component + 1) % 3) == 0 ? 1 : 2)) % 3;
        return Space.Places[function].Entity switch
        {
            DofEntity.Edge => 4 * component,
            DofEntity.Face => 3 * component + side,
            _ => Runs - 1,
        };
    }

    private void AddBlock(int[] corners)
    {
        int n = Space.Line.Count, size = 0;
        foreach (int corner in corners)
        {
            blockOfCorner[corner] = blocks.Count;
            for (int run = 0; run < (n == 1 ? Runs - 1 : Runs); run += n == 1 ? 4 : 1)
            {
                if (runStarts[Runs * corner + run] != Unset)
                {
                    continue;
                }

                // Any one function of the run shows which runs are the same.
                var (component, node) = Math.DivRem(Array.IndexOf(runOfFunction, run), Space.NodeCount);
                List<CornerNode> copies = Links.Copies(new(corner, node, component));
                bool removed = copies.Exists(copy => Links.WallsAt(copy) > 0);
                foreach (CornerNode copy in copies)
                {
                    int function = Space.Function(0, copy.Component, copy.Node);
                    runStarts[Runs * copy.Corner + runOfFunction[function]] = removed ? Removed : size;
                }

                size += removed ? 0 : runOfFunction.AsSpan().Count(run);
            }
        }

        blocks.Add(corners);
        sizes.Add(size);
    }
}
