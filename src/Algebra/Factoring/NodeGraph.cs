namespace KiteVerify.Algebra.Factoring;

/// <summary>
/// The unknowns of a pattern in nodes, which are runs that lie in the same cliques, such as the multipliers of
/// an edge; and which nodes join which cliques.
/// </summary>
internal sealed class NodeGraph
{
    private readonly int[] starts;
    private readonly int[] nodeStarts;
    private readonly int[] nodes;
    private readonly int[] cliqueStarts;
    private readonly int[] cliques;

    /// <param name="kept">So many of the last unknowns are not to be eliminated.</param>
    public NodeGraph(CliquePattern pattern, int kept)
    {
        starts = FindRuns(pattern, kept);
        FirstKept = Array.IndexOf(starts, pattern.Range.Total - kept);
        int[] begun = new int[pattern.Range.Total], lastClique = new int[Count];
        for (int node = 0; node < Count; node++)
        {
            begun[starts[node]] = node + 1;
        }

        (nodeStarts, cliqueStarts) = (new int[pattern.Count + 1], new int[Count + 1]);
        var members = new List<int>();
        for (int clique = 0; clique < pattern.Count; clique++)
        {
            foreach (int unknown in pattern[clique])
            {
                if (unknown >= 0 && begun[unknown] - 1 is >= 0 and int node && lastClique[node] != clique + 1)
                {
                    lastClique[node] = clique + 1;
                    members.Add(node);
                    cliqueStarts[node]++;
                }
            }

            nodeStarts[clique + 1] = members.Count;
        }

        (nodes, cliques) = (members.ToArray(), new int[members.Count]);
        for (int node = 0; node < Count; node++)
        {
            cliqueStarts[node + 1] += cliqueStarts[node];
        }

        for (int clique = pattern.Count - 1; clique >= 0; clique--)
        {
            foreach (int node in NodesOf(clique))
            {
                cliques[--cliqueStarts[node]] = clique;
            }
        }
    }

    public int Count => starts.Length - 1;

    public int FirstKept { get; }

    public int CliqueCount => nodeStarts.Length - 1;

    public int FirstUnknown(int node) => starts[node];

    public int Size(int node) => starts[node + 1] - starts[node];

    public ReadOnlySpan<int> NodesOf(int clique) =>
        nodes.AsSpan(nodeStarts[clique], nodeStarts[clique + 1] - nodeStarts[clique]);

    public ReadOnlySpan<int> CliquesOf(int node) =>
        cliques.AsSpan(cliqueStarts[node], cliqueStarts[node + 1] - cliqueStarts[node]);

    private static int[] FindRuns(CliquePattern pattern, int kept)
    {
        int total = pattern.Range.Total;
        bool[] begins = new bool[total + 1];
        begins[total] = begins[total - kept] = true;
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
