namespace KiteVerify.Algebra.Factoring;

/// <summary>
/// Finds the separators for nested dissection. A "clique" is the dense matrix that one cell adds to the sparse one, and
/// a "node" is a group of unknowns that lie in the same cliques. This class cuts a set of cliques in two through few
/// nodes. Distances in the graph stand in for coordinates and give a direction. A maximum flow between the two ends of
/// that direction then finds the narrowest place (the max-flow min-cut theorem). Sets that have been cut apart may be
/// worked on at the same time.
/// </summary>
internal sealed class Bisection(NodeGraph graph)
{
    /// <summary>The share of the cliques at each end, through which the cut does not go.</summary>
    private const double EndShare = 0.35;

    /// <summary>A set of at least this many cliques is worth a choice among four directions.</summary>
    private const int ManyCliques = 16;

    private const int Unreached = -1;
    private const int Source = -2;
    private const int Sink = -3;

    // By node: whether it lies on a cut already or is never eliminated, and whether this pass has gone through it.
    private readonly bool[] isCut = KeptNodes(graph);
    private readonly bool[] crossed = new bool[graph.Count];

    // A node carries one unit of flow from a clique to another, or none if they are the same.
    private readonly int[] flowsFrom = new int[graph.Count];
    private readonly int[] flowsTo = new int[graph.Count];

    // By clique: the distance from the start of a walk, two coordinates, and the clique and node from which the
    // search for a flow reached it.
    private readonly int[] distance = new int[graph.CliqueCount];
    private readonly int[] along = new int[graph.CliqueCount];
    private readonly int[] across = new int[graph.CliqueCount];
    private readonly int[] parent = new int[graph.CliqueCount];
    private readonly int[] via = new int[graph.CliqueCount];

    /// <summary>
    /// Returns the nodes that belong to these cliques alone. A node on an earlier cut belongs to others too.
    /// </summary>
    public List<int> InnerNodes(ReadOnlySpan<int> cliques)
    {
        List<int> inner = [];
        foreach (int clique in cliques)
        {
            foreach (int node in graph.NodesOf(clique))
            {
                if (!isCut[node] && graph.CliquesOf(node)[0] == clique)
                {
                    inner.Add(node);
                }
            }
        }

        return inner;
    }

    /// <summary>
    /// Cuts a set of cliques in two. It moves one side to the front of <paramref name="cliques"/> and returns that
    /// side's size.
    /// </summary>
    /// <param name="nodes">On entry the cliques' <see cref="InnerNodes"/>, and on return the nodes of the cut.</param>
    public int Split(Span<int> cliques, List<int> nodes)
    {
        int[] queue = new int[cliques.Length];
        int side = SplitApart(cliques, queue);
        if (side > 0)
        {
            nodes.Clear();
            return side;
        }

        SortAlongBestDirection(cliques, nodes, queue);
        MaximizeFlow(cliques, nodes, queue);
        for (int i = 0; i < cliques.Length; i++)
        {
            along[cliques[i]] = parent[cliques[i]] is Unreached or Sink ? 1 : 0;
            if (along[cliques[i]] == 0)
            {
                (cliques[side], cliques[i]) = (cliques[i], cliques[side]);
                side++;
            }
        }

        // The coordinate "along" is now 0 on one side and 1 on the other.
        foreach (int node in nodes)
        {
            isCut[node] = Straddles(node, 1, 0, 0.5);
        }

        nodes.RemoveAll(node => !isCut[node]);
        return side;
    }

    /// <summary>
    /// Orders the cliques by connected component, and returns the boundary between two components that is nearest the
    /// middle. Returns zero if there is only one component.
    /// </summary>
    private int SplitApart(Span<int> cliques, int[] queue)
    {
        Reset(distance, cliques);
        int reached = 0, side = 0;
        foreach (int clique in cliques)
        {
            if (distance[clique] == Unreached)
            {
                side = Math.Abs(2 * reached - cliques.Length) < Math.Abs(2 * side - cliques.Length) ? reached : side;
                reached = Walk(clique, queue, reached);
            }
        }

        queue.CopyTo(cliques);
        return side;
    }

    /// <summary>
    /// Searches breadth first from a clique, and records the distances. Appends the cliques that it reaches to the
    /// queue, and returns the queue's new length.
    /// </summary>
    private int Walk(int start, int[] queue, int count)
    {
        distance[start] = 0;
        queue[count] = start;
        count++;
        for (int next = count - 1; next < count; next++)
        {
            foreach (int node in graph.NodesOf(queue[next]))
            {
                foreach (int other in isCut[node] ? [] : graph.CliquesOf(node))
                {
                    if (distance[other] == Unreached)
                    {
                        distance[other] = distance[queue[next]] + 1;
                        queue[count++] = other;
                    }
                }
            }
        }

        return count;
    }

    /// <summary>
    /// Sorts the cliques along the direction in which a cut through the middle meets the fewest nodes. The two
    /// coordinates are differences of the distances from four cliques that lie far apart. A small set gets only one
    /// coordinate.
    /// </summary>
    private void SortAlongBestDirection(Span<int> cliques, List<int> nodes, int[] queue)
    {
        int[] nearest = new int[cliques.Length];
        Array.Fill(nearest, int.MaxValue);
        bool many = cliques.Length >= ManyCliques;
        double meanAlong = 0, meanAcross = 0;
        for (int landmark = 0, farthest = cliques.Length - 1; landmark < (many ? 4 : 2); landmark++)
        {
            Reset(distance, cliques);
            Walk(cliques[farthest], queue, 0);
            int[] coordinate = landmark < 2 ? along : across;
            farthest = 0;
            for (int i = 0; i < cliques.Length; i++)
            {
                int steps = distance[cliques[i]];
                coordinate[cliques[i]] = landmark % 2 == 0 ? steps : coordinate[cliques[i]] - steps;
                ref double mean = ref (landmark < 2 ? ref meanAlong : ref meanAcross);
                mean += landmark % 2 == 0 ? steps : -steps;
                nearest[i] = Math.Min(nearest[i], steps);
                farthest = nearest[i] > nearest[farthest] ? i : farthest;
            }
        }

        (int X, int Y, int Cut) best = (1, 0, int.MaxValue);
        for (int direction = 0; many && direction < 4; direction++)
        {
            // The directions (x, y) are (1, −1), (1, 0), (1, 1) and (0, 1).
            int x = direction == 3 ? 0 : 1, y = direction == 3 ? 1 : direction - 1, cut = 0;
            foreach (int node in nodes)
            {
                cut += Straddles(node, x, y, (x * meanAlong + y * meanAcross) / cliques.Length) ? 1 : 0;
            }

            best = cut > 0 && cut < best.Cut ? (x, y, cut) : best;
        }

        for (int i = 0; i < cliques.Length; i++)
        {
            queue[i] = best.X * along[cliques[i]] + best.Y * across[cliques[i]];
        }

        queue.AsSpan().Sort(cliques);
    }

    /// <summary>Returns whether a node has cliques on both sides of the line x × along + y × across = level.</summary>
    private bool Straddles(int node, int x, int y, double level)
    {
        int sides = 0;
        foreach (int clique in graph.CliquesOf(node))
        {
            sides |= x * along[clique] + y * across[clique] < level ? 1 : 2;
        }

        return sides == 3;
    }

    /// <summary>
    /// Finds a maximum flow from the first cliques (the source) to the last (the sink) by augmenting paths, where each
    /// node can carry one unit. Each pass grows breadth-first trees from the rim of the source, and sends a unit along
    /// one path of each tree that meets the sink. The cliques that the last pass reaches are one side of a minimum cut.
    /// </summary>
    private void MaximizeFlow(ReadOnlySpan<int> cliques, List<int> nodes, int[] queue)
    {
        int end = Math.Max(1, (int)(EndShare * cliques.Length)), rim = 0;
        for (int i = 0; i < cliques.Length; i++)
        {
            parent[cliques[i]] = i < end ? Source : i < cliques.Length - end ? Unreached : Sink;
        }

        foreach (int node in nodes)
        {
            flowsFrom[node] = -1;
            flowsTo[node] = -1;
        }

        foreach (int clique in cliques[..end])
        {
            queue[rim] = clique;
            rim += IsOnRim(clique) ? 1 : 0;
        }

        List<(int From, int Node, int To)> arrivals = [];
        do
        {
            foreach (var (from, node, to) in arrivals)
            {
                Augment(from, node, to);
            }

            arrivals.Clear();
            foreach (int node in nodes)
            {
                crossed[node] = false;
            }

            Reset(parent, cliques[end..^end]);
            GrowTrees(queue, rim, arrivals);
        }
        while (arrivals.Count > 0);
    }

    /// <summary>Returns whether a clique of the source shares an uncut node with a clique outside the source.</summary>
    private bool IsOnRim(int clique)
    {
        foreach (int node in graph.NodesOf(clique))
        {
            foreach (int other in isCut[node] ? [] : graph.CliquesOf(node))
            {
                if (parent[other] != Source)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>
    /// Grows a tree from each of the first <paramref name="count"/> cliques of the queue. The first step by which a
    /// tree reaches the sink is added to <paramref name="arrivals"/> as (clique, node, clique of the sink).
    /// </summary>
    private void GrowTrees(int[] queue, int count, List<(int, int, int)> arrivals)
    {
        int[] tree = distance;
        bool[] arrived = new bool[count];
        for (int next = 0; next < count; next++)
        {
            int clique = queue[next];
            tree[clique] = next < arrived.Length ? next : tree[parent[clique]];
            foreach (int node in graph.NodesOf(clique))
            {
                if (isCut[node] || arrived[tree[clique]] || crossed[node])
                {
                    continue;
                }

                // A node in use leads only back against its flow, unless that flow ends here.
                bool open = flowsFrom[node] == flowsTo[node] || flowsTo[node] == clique;
                crossed[node] = open;
                foreach (int other in graph.CliquesOf(node))
                {
                    if (parent[other] == Unreached && (open || other == flowsFrom[node]))
                    {
                        parent[other] = clique;
                        via[other] = node;
                        queue[count++] = other;
                    }
                    else if (parent[other] == Sink && open && !arrived[tree[clique]])
                    {
                        arrived[tree[clique]] = true;
                        arrivals.Add((clique, node, other));
                    }
                }
            }
        }
    }

    /// <summary>
    /// Adds one unit of flow to the path that ends with this step, following the tree back to the source.
    /// </summary>
    private void Augment(int from, int node, int to)
    {
        while (true)
        {
            bool free = flowsFrom[node] == flowsTo[node];
            if (free)
            {
                flowsFrom[node] = from;
                flowsTo[node] = to;
            }
            else if (flowsTo[node] == from)
            {
                flowsTo[node] = to;
            }
            else
            {
                flowsFrom[node] = from;
            }

            if (parent[from] == Source)
            {
                return;
            }

            to = from;
            node = via[to];
            from = parent[to];
        }
    }

    private static bool[] KeptNodes(NodeGraph graph)
    {
        bool[] kept = new bool[graph.Count];
        kept.AsSpan(graph.FirstKept).Fill(true);
        return kept;
    }

    private static void Reset(int[] byClique, ReadOnlySpan<int> cliques)
    {
        foreach (int clique in cliques)
        {
            byClique[clique] = Unreached;
        }
    }
}
