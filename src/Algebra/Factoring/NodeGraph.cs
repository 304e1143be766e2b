namespace KiteVerify.Algebra.Factoring;

/// <summary>
/// The compressed graph of a sparse matrix, on which nested dissection works. The matrix is a sum of "cliques", the
/// dense matrices of single cells. A "node" is a run of consecutive unknowns that lie in the same cliques, such as the
/// Lagrange multipliers of one edge. The graph lists the nodes of each clique and the cliques of each node.
/// </summary>
internal sealed class NodeGraph
{
    private readonly int[] starts;
    private readonly int[] nodeStarts;
    private readonly int[] nodes;
    private readonly int[] cliqueStarts;
    private readonly int[] cliques;

    /// <summary>Builds the graph of a sparsity pattern.</summary>
    /// <param name="kept">The number of unknowns, at the end of the numbering, that are not to be eliminated.</param>
    public NodeGraph(CliquePattern pattern, int kept)
    {
        starts = FindRuns(pattern, kept);
        FirstKept = Array.IndexOf(starts, pattern.Range.Total - kept);

        // Both arrays hold an index plus 1, so that 0 means none: the node that begins at an unknown, and the last
        // clique in which a node was met.
        int[] begun = new int[pattern.Range.Total], lastClique = new int[Count];
        for (int node = 0; node < Count; node++)
        {
            begun[starts[node]] = node + 1;
        }

        nodeStarts = new int[pattern.Count + 1];
        cliqueStarts = new int[Count + 1];
        var members = new List<int>();
        for (int clique = 0; clique < pattern.Count; clique++)
        {
            foreach (int unknown in pattern[clique])
            {
                int node = unknown >= 0 ? begun[unknown] - 1 : -1;
                if (node >= 0 && lastClique[node] != clique + 1)
                {
                    lastClique[node] = clique + 1;
                    members.Add(node);
                    cliqueStarts[node]++;
                }
            }

            nodeStarts[clique + 1] = members.Count;
        }

        // A counting sort turns the nodes of each clique into the cliques of each node.
        nodes = members.ToArray();
        cliques = new int[members.Count];
        for (int node = 0; node < Count; node++)
        {
            cliqueStarts[node + 1] += cliqueStarts[node];
        }

        for (int clique = pattern.Count - 1; clique >= 0; clique--)
        {
            foreach (int node in NodesOf(clique))
            {
                cliqueStarts[node]--;
                cliques[cliqueStarts[node]] = clique;
            }
        }
    }

    /// <summary>The number of nodes.</summary>
    public int Count => starts.Length - 1;

    /// <summary>The first of the nodes that are not eliminated.</summary>
    public int FirstKept { get; }

    public int CliqueCount => nodeStarts.Length - 1;

    public int FirstUnknown(int node) => starts[node];

    /// <summary>Returns the number of unknowns in a node.</summary>
    public int Size(int node) => starts[node + 1] - starts[node];

    public ReadOnlySpan<int> NodesOf(int clique) =>
        nodes.AsSpan(nodeStarts[clique], nodeStarts[clique + 1] - nodeStarts[clique]);

    public ReadOnlySpan<int> CliquesOf(int node) =>
        cliques.AsSpan(cliqueStarts[node], cliqueStarts[node + 1] - cliqueStarts[node]);

    /// <summary>
    /// Returns the first unknown of each node, followed by the number of unknowns. A node ends wherever some clique
    /// holds only one of two consecutive unknowns.
    /// </summary>
    private static int[] FindRuns(CliquePattern pattern, int kept)
    {
        int total = pattern.Range.Total;
        bool[] begins = new bool[total + 1];
        begins[total] = true;
        begins[total - kept] = true;

        // Entry k + 1 is 1 more than the last clique that held unknown k. The shift leaves room for both neighbours.
        int[] lastClique = new int[total + 2];
        for (int clique = 0; clique < pattern.Count; clique++)
        {
            foreach (int unknown in pattern[clique])
            {
                lastClique[unknown + 1] = unknown < 0 ? 0 : clique + 1;
            }

            foreach (int unknown in pattern[clique])
            {
                if (unknown >= 0)
                {
                    begins[unknown] |= lastClique[unknown] != clique + 1;
                    begins[unknown + 1] |= lastClique[unknown + 2] != clique + 1;
                }
            }
        }

        List<int> starts = [0];
        for (int unknown = 1; unknown <= total; unknown++)
        {
            if (begins[unknown])
            {
                starts.Add(unknown);
            }
        }

        return [.. starts];
    }
}
