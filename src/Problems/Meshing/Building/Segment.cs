namespace KiteVerify.Problems.Meshing.Building;

/// <summary>
/// A member of a named curve or surface while a mesh is being built. It is an edge from one node to another, or, with a
/// third node, a triangular face.
/// </summary>
internal readonly record struct Segment(int From, int To, int Third = -1)
{
    /// <summary>A key that is the same for every order of the nodes.</summary>
    public (int Least, long Sum, int Greatest) Key => (
        Math.Min(Math.Min(From, To), Third < 0 ? To : Third),
        (long)From + To + Third,
        Math.Max(Math.Max(From, To), Third));

    public Segment Reversed => new(To, From, Third);

    /// <summary>Returns the first facet of a cell that has these vertices in this orientation, or −1.</summary>
    public int FindIn(EdgeIndex edges) => Third < 0 ? edges.Find(From, To) : edges.Find(From, To, Third);
}
