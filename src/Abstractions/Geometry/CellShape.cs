using System.Diagnostics.CodeAnalysis;

namespace KiteVerify.Abstractions.Geometry;

/// <summary>
/// A reference cell and its split into corners. A corner is the part of the cell at one vertex: in a triangle the
/// "kite" between the vertex, the midpoints of its two edges and the centroid. Corner c has coordinates ξ with the
/// origin at vertex c, ξ₁ toward the next vertex and ξ₂ toward the previous one. It is the convex hull of (0, 0), (1/2,
/// 0), Centre and (0, 1/2); its side 0 lies on ξ₂ = 0 and its side 1 on ξ₁ = 0.
/// </summary>
/// <remarks>
/// A facet is an edge of a plane cell or a face of a tetrahedron. In a tetrahedron, axis i = 0, 1, 2 of corner c points
/// to vertex c xor (i + 1), which makes the axes right-handed. Side i lies where coordinate i is 0. Facet c lies
/// opposite vertex c, and the neighbours of c run round its outward normal.
/// </remarks>
[Experimental(Provisional.Id)]
public sealed class CellShape
{
    private readonly Point[] vertices;

    private CellShape(Point centre, params Point[] vertices)
    {
        Centre = centre;
        this.vertices = vertices;
    }

    /// <summary>The triangle (0, 0), (1, 0), (0, 1).</summary>
    public static CellShape Triangle { get; } = new(new(1.0 / 3, 1.0 / 3), new(0, 0), new(1, 0), new(0, 1));

    /// <summary>The unit square.</summary>
    public static CellShape Parallelogram { get; } = new(new(0.5, 0.5), new(0, 0), new(1, 0), new(1, 1), new(0, 1));

    /// <summary>The tetrahedron of the origin and the three unit vectors.</summary>
    public static CellShape Tetrahedron { get; } =
        new(new(0.25, 0.25, 0.25), new(0, 0, 0), new(1, 0, 0), new(0, 1, 0), new(0, 0, 1));

    /// <summary>The dimension of the cell, 2 or 3.</summary>
    public int Dimension => Centre.Z == 0 ? 2 : 3;

    /// <summary>The number of corners, which is also that of the vertices and of the facets.</summary>
    public int Corners => vertices.Length;

    /// <summary>The centroid, which has the same coordinates in the cell and in each corner.</summary>
    public Point Centre { get; }

    internal int Next(int corner) => corner + 1 == Corners ? 0 : corner + 1;

    internal int Previous(int corner) => corner == 0 ? Corners - 1 : corner - 1;

    /// <summary>The vertex that an axis of a corner points to.</summary>
    internal int Neighbour(int corner, int axis) =>
        Dimension == 3 ? corner ^ (axis + 1) : (axis == 0 ? Next(corner) : Previous(corner));

    /// <summary>The facet that a side of a corner lies on.</summary>
    internal int FacetOfSide(int corner, int side) =>
        Dimension == 3 ? Neighbour(corner, side) : (side == 0 ? corner : Previous(corner));

    /// <summary>The sides that make up a facet, in the order of its vertices.</summary>
    internal (int Corner, int Side)[] SidesOf(int facet) => Dimension == 3
        ? [(Neighbour(facet, 0), 0), (Neighbour(facet, 1), 1), (Neighbour(facet, 2), 2)]
        : [(facet, 0), (Next(facet), 1)];

    /// <summary>
    /// Returns the outward area element n dS per unit area in ξ, on a side of a tetrahedron's corner whose Jacobian is
    /// ∂x/∂ξ (Nanson's formula).
    /// </summary>
    internal static Point OutwardArea(Matrix3 jacobian, int side) =>
        jacobian.Adjugate().Transposed() * Point.Along(side, -1);

    /// <summary>
    /// Returns roughly how far a point lies inside a corner, in the corner's coordinates. It is negative outside.
    /// </summary>
    internal double Clearance(Point xi)
    {
        if (Dimension == 3)
        {
            // The corner is where its vertex has the greatest barycentric coordinate.
            double greatest = Math.Max(Math.Max(xi.X, xi.Y), xi.Z);
            return Math.Min(Math.Min(Math.Min(xi.X, xi.Y), xi.Z), (1 - xi.X - xi.Y - xi.Z - greatest) / 6);
        }

        Point first = OnSide(0, 0.5), second = OnSide(1, 0.5);
        double toDualEdges = Math.Min((Centre - first).CrossZ(xi - first), (xi - second).CrossZ(Centre - second));
        return Math.Min(Math.Min(xi.X, xi.Y), toDualEdges);
    }

    /// <summary>The point at distance <paramref name="along"/> ∈ [0, 1/2] from the vertex on a side.</summary>
    internal static Point OnSide(int side, double along) => side == 0 ? new(along, 0) : new(0, along);

    /// <summary>Returns the Jacobian ∂(cell coordinates)/∂ξ of a corner. Its determinant is 1.</summary>
    internal Matrix3 CornerFrame(int corner) => Matrix3.FromColumns(
        vertices[Neighbour(corner, 0)] - vertices[corner],
        vertices[Neighbour(corner, 1)] - vertices[corner],
        Dimension == 3 ? vertices[Neighbour(corner, 2)] - vertices[corner] : Point.Along(2));

    /// <summary>Converts a point from a corner's coordinates ξ to the cell's coordinates.</summary>
    public Point ToCell(int corner, Point xi) => vertices[corner] + CornerFrame(corner) * xi;

    /// <summary>Converts a point from the cell's coordinates to a corner's coordinates ξ.</summary>
    public Point ToCorner(int corner, Point inCell) => CornerFrame(corner).Inverse() * (inCell - vertices[corner]);

    /// <summary>Maps the point (s, t) of the unit square bilinearly onto a corner of a plane cell.</summary>
    internal Point FromUnitSquare(double s, double t) =>
        new Point(0.5 * s * (1 - t), 0.5 * t * (1 - s)) + s * t * Centre;
}
