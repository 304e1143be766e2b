namespace KiteVerify.Problems.Meshing.Building;

/// <summary>
/// A cell as <see cref="MeshBuilder"/> receives it, before it is checked: its nodes A to D, the place where it was
/// read, and its geometry if it is curved. <paramref name="D"/> is −1 in a triangle.
/// </summary>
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

    /// <summary>Returns a triangle or a parallelogram with its nodes running the other way round.</summary>
    public RawCell Mirrored() => D < 0 ? Exchanged() : this with { B = D, D = B };

    /// <summary>Returns a triangle or a tetrahedron in the other orientation, by exchanging B and C.</summary>
    public RawCell Exchanged() => this with { B = C, C = B, Geometry = Geometry?.Mirrored() };
}
