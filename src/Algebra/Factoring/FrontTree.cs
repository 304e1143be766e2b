using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Threads;

namespace KiteVerify.Algebra.Factoring;

/// <summary>One dense step of a multifrontal factorization.</summary>
internal sealed class FrontPlan
{
    /// <summary>Its place in <see cref="FrontTree.Fronts"/>.</summary>
    public int Index { get; set; }

    /// <summary>Its rows, in the order of elimination.</summary>
    public int[] Unknowns { get; set; } = [];

    /// <summary>How many of them it eliminates.</summary>
    public int Pivots { get; set; }

    /// <summary>Where the other rows lie in the parent. They keep their order there.</summary>
    public int[] RowsInParent { get; set; } = [];

    /// <summary>The cliques that enter here.</summary>
    public List<int> Cliques { get; } = [];

    /// <summary>The earlier fronts whose Schur complements enter here.</summary>
    public List<FrontPlan> Children { get; } = [];

    public int Size => Unknowns.Length;
}

/// <summary>
/// The symbolic factorization by nested dissection. A set of cliques is cut in two, and its front eliminates the
/// nodes of the cut after both sides' own.
/// </summary>
internal sealed class FrontTree
{
    /// <summary>Fewer pivots than this are not worth several fronts.</summary>
    private const int LeafPivots = 32;

    /// <summary>Fewer entries than this are not worth several threads.</summary>
    private const int BranchEntries = 50_000;

    private readonly NodeGraph graph;

    // The place of each node in the order of elimination, and the reverse.
    private readonly int[] ranks;
    private readonly List<int> order = [];

    /// <param name="kept">So many of the last unknowns are left over, in the last front.</param>
    public FrontTree(CliquePattern pattern, IThreadTeam threads, int kept = 0)
    {
        graph = new(pattern, kept);
        ranks = new int[graph.Count];
        Part root = Dissect(graph.Count < 1000 ? SingleThread.Instance : threads);
        Rank(root);
        Rank(new([], 0, 0) { Nodes = [.. Enumerable.Range(graph.FirstKept, graph.Count - graph.FirstKept)] });
        Plan(root, new int[pattern.Range.Total]);
        Schedule(threads.Count);
    }

    /// <summary>Children come before their parents.</summary>
    public List<FrontPlan> Fronts { get; } = [];

    /// <summary>
    /// Runs of fronts, each of which needs only earlier stages: first whole branches, then the fronts above them.
    /// </summary>
    public List<List<Run>> Stages { get; } = [];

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
                level.GetRange(first, end - first).ForEach(part => Split(part, bisection)));
        }

        return root;
    }

    private void Split(Part part, Bisection bisection)
    {
        part.Nodes = bisection.InnerNodes(part.Cliques);
        int pivots = 0;
        part.Nodes.ForEach(node => pivots += graph.Size(node));
        if (part.Count > 2 && pivots > LeafPivots)
        {
            int side = bisection.Split(part.Cliques, part.Nodes);
            part.Sides = [new(part.All, part.First, side), new(part.All, part.First + side, part.Count - side)];
        }
    }

    private void Rank(Part part)
    {
        Array.ForEach(part.Sides, Rank);
        foreach (int node in part.Nodes)
        {
            ranks[node] = order.Count;
            order.Add(node);
        }
    }

    /// <summary>Adds the part's fronts, and returns the ranks of the nodes that it leaves.</summary>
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
                nodes.Add(ranks[node]);
            }
        }

        SortDistinct(nodes);
        Expand(front, nodes, part.Nodes.Count, rowOfUnknown);
        front.Index = Fronts.Count;
        Fronts.Add(front);
        nodes.RemoveRange(0, part.Nodes.Count);
        return nodes;
    }

    private void Expand(FrontPlan front, List<int> nodes, int eliminated, int[] rowOfUnknown)
    {
        int size = 0;
        for (int i = 0; i < nodes.Count; i++)
        {
            size += graph.Size(order[nodes[i]]);
            front.Pivots = i < eliminated ? size : front.Pivots;
        }

        int[] unknowns = front.Unknowns = new int[size];
        for (int i = 0, row = 0; i < nodes.Count; i++)
        {
            for (int node = order[nodes[i]], k = 0; k < graph.Size(node); k++, row++)
            {
                rowOfUnknown[unknowns[row] = graph.FirstUnknown(node) + k] = row;
            }
        }

        foreach (FrontPlan child in front.Children)
        {
            int[] rows = child.RowsInParent = child.Unknowns[child.Pivots..];
            foreach (ref int row in rows.AsSpan())
            {
                row = rowOfUnknown[row];
            }
        }
    }

    private void Schedule(int threads)
    {
        long[] before = new long[Fronts.Count + 1];
        Fronts.ForEach(front =>
            before[front.Index + 1] = before[front.Index] + Front.Length(front.Size, front.Pivots, general: false));

        // Each branch leaves a Schur complement to wait, so there are no more than balance the threads.
        long most = Math.Max(BranchEntries, before[^1] / (threads == 1 ? 1 : 8 * threads));
        Place(Fronts[^1], 0);

        // Returns the stage of a subtree's root.
        int Place(FrontPlan front, int first)
        {
            int stage = 0;
            if (before[front.Index + 1] - before[first] > most)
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

    private sealed class Part(int[] all, int first, int count)
    {
        public int[] All => all;

        public int First => first;

        public int Count => count;

        public Span<int> Cliques => all.AsSpan(first, count);

        /// <summary>Those of its cut, or all its own if it has no sides.</summary>
        public List<int> Nodes { get; set; } = [];

        public Part[] Sides { get; set; } = [];
    }
}
