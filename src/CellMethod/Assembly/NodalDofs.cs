using KiteVerify.CellMethod.Solid;

namespace KiteVerify.CellMethod.Assembly;

/// <summary>
/// Numbers the unknowns of a field on tetrahedra (a <see cref="NodalSpace"/>), by MPI rank and then by block. A corner
/// is the quarter of a tetrahedron at one vertex, and a block is a set of corners that share unknowns: for the electric
/// field u a dual cell (the corners around a vertex), and for the magnetic field f a tetrahedron.
/// Within a block, unknowns come in runs of consecutive numbers. There is a run for each edge, one for each tangential
/// component on a face, and one for all that a corner shares with no other.
/// </summary>
internal sealed class NodalDofs : IBlockDofs
{
    private const int Removed = -1;
    private const int Unset = -2;

    /// <summary>
    /// The number of runs of a corner. A face has the run 3 × component + side, an edge has 4 × component, and the last
    /// run holds the corner's own unknowns.
    /// </summary>
    private const int Runs = 10;

    private readonly CellPartition partition;
    private readonly List<int[]> blocks = [];
    private readonly List<int> sizes = [];
    private readonly int[] blockOfCorner;

    /// <summary>Entry Runs × corner + run is the run's first unknown within its block, or Removed by a wall.</summary>
    private readonly int[] runStarts;
    private readonly int[] runOfFunction;
    private readonly Lazy<BlockStarts> numbering;

    public NodalDofs(WaveSystem system, NodalSpace space, CellPartition partition)
    {
        Space = space;
        Links = new(system, space);
        this.partition = partition;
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

    /// <summary>The number of blocks in the whole mesh.</summary>
    public int Count => blocks.Count;

    public long Unknowns { get; }

    public IndexRange Range => numbering.Value.Range;

    public IEnumerable<int> Owned => Enumerable.Range(0, Count).Where(block => Owner(block) == partition.Rank);

    public int[] Corners(int block) => blocks[block];

    public int First(int block) => numbering.Value.Starts[block];

    public int Size(int block) => sizes[block];

    public void CellDofs(int cell, Span<int> dofs)
    {
        int perCorner = 3 * Space.NodeCount;
        for (int i = 0; i < Space.Size; i++)
        {
            int corner = 4 * cell + i / perCorner;
            int local = InBlock(corner, i % perCorner);
            dofs[i] = local == Removed ? Removed : First(blockOfCorner[corner]) + local;
        }
    }

    /// <summary>Lists the pairs of corner sides that face each other within a block, each pair once.</summary>
    public IEnumerable<(int Corner, int Side)[]> Faces(int block) =>
        from corner in blocks[block]
        from side in Enumerable.Range(0, 3)
        let other = Links.Facing(corner, side)
        where other.Corner > corner
        select new[] { (corner, side), other };

    /// <summary>
    /// Lists the small diagonal blocks of the mass that belong to the given nodes on the corners of one block. A node
    /// that several corners share is listed once.
    /// </summary>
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

    /// <summary>Collects the distinct unknowns among the components of a node's copies.</summary>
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

    /// <summary>Returns the unknown of a corner's function, counted within its block, or Removed.</summary>
    private int InBlock(int corner, int function)
    {
        int start = runStarts[Runs * corner + runOfFunction[function]];
        return start == Removed ? Removed : start + Space.Places[function].Index;
    }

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

    /// <summary>Numbers the runs of a new block. Runs that corners share get the same start.</summary>
    private void AddBlock(int[] corners)
    {
        // At order 0 a corner has only the runs of its three edges: 0, 4 and 8.
        bool onlyEdges = Space.Line.Count == 1;
        int runEnd = onlyEdges ? Runs - 1 : Runs;
        int runStride = onlyEdges ? 4 : 1;
        int size = 0;
        foreach (int corner in corners)
        {
            blockOfCorner[corner] = blocks.Count;
            for (int run = 0; run < runEnd; run += runStride)
            {
                if (runStarts[Runs * corner + run] != Unset)
                {
                    continue;
                }

                // The copies of any one function of the run show which runs of other corners are the same.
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
