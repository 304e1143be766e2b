namespace KiteVerify.Problems.Meshing.Building;

/// <summary>A cell by its nodes. <paramref name="D"/> is −1 in a triangle.</summary>
internal readonly record struct RawCell(int A, int B, int C, int D, ElementOrigin Origin, CurvedCell? Geometry)
{
    public RawCell(ReadOnlySpan<int> nodes, ElementOrigin origin, CurvedCell? geometry)
        : this(nodes[0], nodes[1], nodes[2], nodes.Length > 3 ? nodes[3] : -1, origin, geometry)
    {
    }

    public int Corners => D < 0 ? 3 : 4;

    public int this[int corner] => corner switch { 0 => A, 1 => B, 2 => C, _ => D };

    public bool Has(int node) => A == node || B == node || C == node || D == node;

    public bool HasNodesOf(RawCell other) => Has(other.A) && Has(other.B) && Has(other.C) && Has(other.D);

    /// <summary>A plane cell in the other sense.</summary>
    public RawCell Mirrored() => D < 0 ? Exchanged() : this with { B = D, D = B };

    /// <summary>A triangle or a tetrahedron in the other orientation.</summary>
    public RawCell Exchanged() => this with { B = C, C = B, Geometry = Geometry?.Mirrored() };
}
