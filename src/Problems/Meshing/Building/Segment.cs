namespace KiteVerify.Problems.Meshing.Building;

/// <summary>A piece of a curve from one node to another, or with a third a face of a surface.</summary>
internal readonly record struct Segment(int From, int To, int Third = -1)
{
    /// <summary>The same for every order of the nodes.</summary>
    public (int Least, long Sum, int Greatest) Key => (
        Math.Min(Math.Min(From, To), Third < 0 ? To : Third),
        (long)From + To + Third,
        Math.Max(Math.Max(From, To), Third));

    public Segment Reversed => new(To, From, Third);

    /// <summary>The first facet with these vertices in this sense, or −1.</summary>
    public int FindIn(EdgeIndex edges) => Third < 0 ? edges.Find(From, To) : edges.Find(From, To, Third);
}
