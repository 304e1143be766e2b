namespace KiteVerify.Abstractions.Meshes;

/// <summary>
/// Records where a periodic mesh is joined to itself. A "seam" is an edge whose twin, the same edge as the neighbouring
/// cell sees it, is drawn a lattice vector away. The vertices of seams keep their own numbers and positions. Those that
/// are joined to each other are "images" of one "site".
/// </summary>
internal sealed class Seams
{
    private readonly Dictionary<int, LatticeStep> steps = [];
    private readonly Dictionary<int, List<int>> images = [];

    /// <summary>Joins the given pairs of edges.</summary>
    /// <param name="pairs">Each pair once. The twin's cell, moved by the step, adjoins the edge.</param>
    public Seams(Lattice lattice, EdgeIndex edges, IReadOnlyList<Seam> pairs)
    {
        Lattice = lattice;
        Pairs = pairs;
        foreach (var (edge, twin, step) in pairs)
        {
            steps[edge] = step;
            steps[twin] = -step;
            Join(edges.From(edge), edges.To(twin));
            Join(edges.To(edge), edges.From(twin));
        }
    }

    public Lattice Lattice { get; }

    public IReadOnlyList<Seam> Pairs { get; }

    /// <summary>How many fewer sites there are than vertices.</summary>
    public int JoinedVertices => images.Count(entry => entry.Key != entry.Value[0]);

    /// <summary>Returns the translation that moves the twin's cell next to an edge. It is zero off the seams.</summary>
    public LatticeStep Step(int edge) => steps.GetValueOrDefault(edge);

    /// <summary>Returns all vertices of this vertex's site, ascending, or null for a vertex on no seam.</summary>
    public IReadOnlyList<int>? Images(int vertex) => images.GetValueOrDefault(vertex);

    private void Join(int one, int other)
    {
        List<int> all = [.. (Images(one) ?? [one]).Union(Images(other) ?? [other]).Order()];
        foreach (int vertex in all)
        {
            images[vertex] = all;
        }
    }
}

/// <summary>Two directed edges that a lattice step lays on each other.</summary>
internal readonly record struct Seam(int Edge, int Twin, LatticeStep Step);
