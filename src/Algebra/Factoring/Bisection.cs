namespace KiteVerify.Algebra.Factoring;

/// <summary>
/// Cuts connected sets of cliques in two, through few nodes. Distances in the graph stand in for coordinates and
/// give a direction; a maximum flow between the two ends then finds the narrowest place. Sets that have been
/// cut apart may be worked on at the same time.
/// </summary>
internal sealed class Bisection(NodeGraph graph)
{
    /// <summary>The share of the cliques at each end, through which the cut does not go.</summary>
    private const double End = 0.35;

    /// <summary>A set this large is worth a choice among four directions.</summary>
    private const int ManyCliques = 16;

    private const int Unreached = -1;
    private const int Source = -2;
    private const int Sink = -3;

    private readonly bool[] isCut = Kept(graph);
    private readonly bool[] crossed = new bool[graph.Count];

    // A node carries one unit of flow from a clique to another, or none if they are the same.
    private readonly int[] flowsFrom = new int[graph.Count];
    private readonly int[] flowsTo = new int[graph.Count];

    // By clique.
    private readonly int[] distance = new int[graph.CliqueCount];
    private readonly int[] along = new int[graph.CliqueCount];
    private readonly int[] across = new int[graph.CliqueCount];
    private readonly int[] parent = new int[graph.CliqueCount];
    private readonly int[] via = new int[graph.CliqueCount];

    /// <summary>The nodes that only these cliques have. A cut one belongs to others too.</summary>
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

    /// <summary>Moves one side to the front and returns its size. Leaves the nodes that were cut in the list.</summary>
    /// <param name="nodes">The cliques' <see cref="InnerNodes"/>.</param>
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

        nodes.RemoveAll(node => !(isCut[node] = Straddles(node, 1, 0, 0.5)));
        return side;
    }

    /// <summary>Between two connected parts near the middle. Zero if there is only one.</summary>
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

    /// <summary>Breadth first. Appends what it reaches to the queue, and returns the queue's length.</summary>
    private int Walk(int start, int[] queue, int count)
    {
        (distance[start], queue[count]) = (0, start);
        for (int next = count++; next < count; next++)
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

    /// <summary>The coordinates are differences of the distances from four cliques that lie far apart.</summary>
    private void SortAlongBestDirection(Span<int> cliques, List<int> nodes, int[] queue)
    {
        int[] nearest = new int[cliques.Length];
        Array.Fill(nearest, int.MaxValue);
        bool many = cliques.Length >= ManyCliques;
        double meanAlong = 0, meanAcross = 0;
        for (int corner = 0, farthest = cliques.Length - 1; corner < (many ? 4 : 2); corner++)
        {
            Reset(distance, cliques);
            Walk(cliques[farthest], queue, 0);
            int[] coordinate = corner < 2 ? along : across;
            for (int i = farthest = 0; i < cliques.Length; i++)
            {
                int steps = distance[cliques[i]];
                coordinate[cliques[i]] = corner % 2 == 0 ? steps : coordinate[cliques[i]] - steps;
                (corner < 2 ? ref meanAlong : ref meanAcross) += corner % 2 == 0 ? steps : -steps;
                nearest[i] = Math.Min(nearest[i], steps);
                farthest = nearest[i] > nearest[farthest] ? i : farthest;
            }
        }

        (int X, int Y, int Cut) best = (1, 0, int.MaxValue);
        for (int direction = 0; many && direction < 4; direction++)
        {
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
    /// Each pass grows trees from the first end's rim, and sends a unit along one path of each tree that meets the
    /// other end. What the last pass reaches is one side of a least cut.
    /// </summary>
    private void MaximizeFlow(ReadOnlySpan<int> cliques, List<int> nodes, int[] queue)
    {
        int end = Math.Max(1, (int)(End * cliques.Length)), rim = 0;
        for (int i = 0; i < cliques.Length; i++)
        {
            parent[cliques[i]] = i < end ? Source : i < cliques.Length - end ? Unreached : Sink;
        }

        nodes.ForEach(node => flowsFrom[node] = flowsTo[node] = -1);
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
            nodes.ForEach(node => crossed[node] = false);
            Reset(parent, cliques[end..^end]);
            GrowTrees(queue, rim, arrivals);
        }
        while (arrivals.Count > 0);
    }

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
                bool open = crossed[node] = flowsFrom[node] == flowsTo[node] || flowsTo[node] == clique;
                foreach (int other in graph.CliquesOf(node))
                {
                    if (parent[other] == Unreached && (open || other == flowsFrom[node]))
                    {
                        (parent[other], via[other], queue[count++]) = (clique, node, other);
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

    private void Augment(int from, int node, int to)
    {
        while (true)
        {
            bool free = flowsFrom[node] == flowsTo[node];
            (flowsFrom[node], flowsTo[node]) =
                free ? (from, to) : flowsTo[node] == from ? (flowsFrom[node], to) : (from, flowsTo[node]);
            if (parent[from] == Source)
            {
                return;
            }

            (from, node, to) = (parent[from], via[from], from);
        }
    }

    private static bool[] Kept(NodeGraph graph)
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
