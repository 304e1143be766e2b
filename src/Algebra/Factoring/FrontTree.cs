using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Threads;

namespace KiteVerify.Algebra.Factoring;

/// <summary>
/// The structure of one "front" of a multifrontal factorization. A front is a dense matrix that sums some cliques (the
/// dense matrices of single cells) and its children's Schur complements, eliminates its first unknowns, and passes its
/// own Schur complement to its parent.
/// </summary>
internal sealed class FrontPlan
{
    /// <summary>The front's place in <see cref="FrontTree.Fronts"/>.</summary>
    public int Index { get; set; }

    /// <summary>The unknown of each row, in the order of elimination.</summary>
    public int[] Unknowns { get; set; } = [];

    /// <summary>The number of leading unknowns that the front eliminates.</summary>
    public int Pivots { get; set; }

    /// <summary>
    /// For each row that is not eliminated, its row in the parent. These rows keep their order there.
    /// </summary>
    public int[] RowsInParent { get; set; } = [];

    /// <summary>The cliques that are added into this front.</summary>
    public List<int> Cliques { get; } = [];

    /// <summary>The earlier fronts whose Schur complements are added into this front.</summary>
    public List<FrontPlan> Children { get; } = [];

    public int Size => Unknowns.Length;
}

/// <summary>
/// The symbolic factorization of the multifrontal solver, ordered by nested dissection. A set of cliques is cut in two,
/// and its front eliminates the nodes of the cut after each side has eliminated its own. A "node" is a run of unknowns
/// that lie in the same cliques.
/// </summary>
internal sealed class FrontTree
{
    /// <summary>Fewer pivots than this are not worth several fronts.</summary>
    private const int LeafPivots = 32;

    /// <summary>Fewer entries than this are not worth several threads.</summary>
    private const int BranchEntries = 50_000;

    private readonly NodeGraph graph;

    // The place of each node in the order of elimination, and the reverse.
    private readonly int[] positions;
    private readonly List<int> order = [];

    /// <summary>Orders the unknowns of a pattern and plans the fronts.</summary>
    /// <param name="kept">
    /// The number of unknowns, at the end of the numbering, that are not eliminated. They are left over in the last
    /// front.
    /// </param>
    public FrontTree(CliquePattern pattern, IThreadTeam threads, int kept = 0)
    {
        graph = new(pattern, kept);
        positions = new int[graph.Count];
        Part root = Dissect(graph.Count < 1000 ? SingleThread.Instance : threads);
        Number(root);
        Number(new([], 0, 0) { Nodes = [.. Enumerable.Range(graph.FirstKept, graph.Count - graph.FirstKept)] });
        Plan(root, new int[pattern.Range.Total]);
        Schedule(threads.Count);
    }

    /// <summary>All fronts, with children before their parents.</summary>
    public List<FrontPlan> Fronts { get; } = [];

    /// <summary>
    /// The schedule for the threads. Each stage lists runs of fronts that need only earlier stages, and so can go in
    /// parallel. Whole branches of the tree come first, then the fronts above them.
    /// </summary>
    public List<List<Run>> Stages { get; } = [];

    /// <summary>
    /// Cuts the set of all cliques in two repeatedly, one level of the tree at a time, and returns the root.
    /// </summary>
    private Part Dissect(IThreadTeam threads)
    {
        var bisection = new Bisection(graph);
        int[] cliques = new int[graph.CliqueCount];
        for (int clique = 0; clique < cliques.Length; clique++)
        {
            cliques[clique] = clique;
        }

        var root = new Part(cliques, 0, cliques.Length);
        for (List<Part> level = [root]; level.Count > 0; level = [.. level.SelectMany(part => part.Sides)])
        {
            threads.ForPieces(level.Count, 1 + level.Count / 64, (first, end) =>
            {
                for (int i = first; i < end; i++)
                {
                    Split(level[i], bisection);
                }
            });
        }

        return root;
    }

    private void Split(Part part, Bisection bisection)
    {
        part.Nodes = bisection.InnerNodes(part.Cliques);
        int pivots = 0;
        foreach (int node in part.Nodes)
        {
            pivots += graph.Size(node);
        }

        if (part.Count > 2 && pivots > LeafPivots)
        {
            int side = bisection.Split(part.Cliques, part.Nodes);
            part.Sides = [new(part.All, part.First, side), new(part.All, part.First + side, part.Count - side)];
        }
    }

    /// <summary>Appends a part's nodes to the order of elimination, after those of its two sides.</summary>
    private void Number(Part part)
    {
        foreach (Part side in part.Sides)
        {
            Number(side);
        }

        foreach (int node in part.Nodes)
        {
            positions[node] = order.Count;
            order.Add(node);
        }
    }

    /// <summary>
    /// Adds the fronts of a part. Returns the nodes that remain in its Schur complement, as positions in the order of
    /// elimination.
    /// </summary>
    private List<int> Plan(Part part, int[] rowOfUnknown)
    {
        var front = new FrontPlan();
        List<int> nodes = [];
        foreach (Part side in part.Sides.Length > 0 ? part.Sides : [part])
        {
            if (side == part || (side.Nodes.Count == 0 && side.Sides.Length == 0))
            {
                front.Cliques.AddRange(side.Cliques);
            }
            else
            {
                nodes.AddRange(Plan(side, rowOfUnknown));
                front.Children.Add(Fronts[^1]);
            }
        }

        foreach (int clique in front.Cliques)
        {
            foreach (int node in graph.NodesOf(clique))
            {
                nodes.Add(positions[node]);
            }
        }

        SortDistinct(nodes);
        Expand(front, nodes, part.Nodes.Count, rowOfUnknown);
        front.Index = Fronts.Count;
        Fronts.Add(front);
        nodes.RemoveRange(0, part.Nodes.Count);
        return nodes;
    }

    /// <summary>
    /// Turns a front's nodes into its unknowns, of which those of the first <paramref name="eliminated"/> nodes are the
    /// pivots. It also tells each child where its remaining rows lie in this front.
    /// </summary>
    private void Expand(FrontPlan front, List<int> nodes, int eliminated, int[] rowOfUnknown)
    {
        int size = 0;
        for (int i = 0; i < nodes.Count; i++)
        {
            size += graph.Size(order[nodes[i]]);
            front.Pivots = i < eliminated ? size : front.Pivots;
        }

        int[] unknowns = new int[size];
        front.Unknowns = unknowns;
        for (int i = 0, row = 0; i < nodes.Count; i++)
        {
            for (int node = order[nodes[i]], k = 0; k < graph.Size(node); k++, row++)
            {
                unknowns[row] = graph.FirstUnknown(node) + k;
                rowOfUnknown[unknowns[row]] = row;
            }
        }

        foreach (FrontPlan child in front.Children)
        {
            int[] rows = child.Unknowns[child.Pivots..];
            child.RowsInParent = rows;
            foreach (ref int row in rows.AsSpan())
            {
                row = rowOfUnknown[row];
            }
        }
    }

    /// <summary>Fills <see cref="Stages"/>. A subtree with few enough entries of the factor becomes one run.</summary>
    private void Schedule(int threads)
    {
        long[] entriesBefore = new long[Fronts.Count + 1];
        foreach (FrontPlan plan in Fronts)
        {
            entriesBefore[plan.Index + 1] =
                entriesBefore[plan.Index] + Front.Length(plan.Size, plan.Pivots, general: false);
        }

        // Each branch leaves a Schur complement waiting in memory, so only enough are made to balance the threads.
        long most = Math.Max(BranchEntries, entriesBefore[^1] / (threads == 1 ? 1 : 8 * threads));
        Place(Fronts[^1], 0);

        // Returns the stage of a subtree's root.
        int Place(FrontPlan front, int first)
        {
            int stage = 0;
            if (entriesBefore[front.Index + 1] - entriesBefore[first] > most)
            {
                foreach (FrontPlan child in front.Children)
                {
                    stage = Math.Max(stage, Place(child, first) + 1);
                    first = child.Index + 1;
                }
            }

            if (stage == Stages.Count)
            {
                Stages.Add([]);
            }

            Stages[stage].Add(new(first, front.Index));
            return stage;
        }
    }

    private static void SortDistinct(List<int> list)
    {
        list.Sort();
        int kept = 0;
        for (int i = 0; i < list.Count; i++)
        {
            if (kept == 0 || list[kept - 1] != list[i])
            {
                list[kept++] = list[i];
            }
        }

        list.RemoveRange(kept, list.Count - kept);
    }

    /// <summary>Consecutive fronts that one thread takes.</summary>
    public sealed record Run(int First, int Last);

    /// <summary>A set of cliques in the dissection, held as a range of an array that all parts share.</summary>
    private sealed class Part(int[] all, int first, int count)
    {
        public int[] All => all;

        public int First => first;

        public int Count => count;

        public Span<int> Cliques => all.AsSpan(first, count);

        /// <summary>
        /// The nodes that the part's front eliminates: those of its cut, or all its inner nodes if it is not cut.
        /// </summary>
        public List<int> Nodes { get; set; } = [];

        public Part[] Sides { get; set; } = [];
    }
}
