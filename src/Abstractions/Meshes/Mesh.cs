namespace KiteVerify;

/// <summary>A conforming mesh of triangles, parallelograms or tetrahedra, with its named regions and curves.</summary>
/// <remarks>
/// Cells are positively oriented. A "corner" is the part of a cell at one vertex (in a triangle, a kite), and a "facet"
/// is a side of a cell, counted once from each side. The index cell × corners + c names both the corner at the cell's
/// vertex c and a facet: in the plane the directed edge from that vertex to the next, in space the face opposite it. A
/// "seam" is an edge at which a periodic mesh is joined to itself.
/// </remarks>
public sealed class Mesh
{
    /// <summary>Creates a mesh from arrays that the caller has validated. They are not copied.</summary>
    internal Mesh(CellShape shape, Point[] vertices, int[] cellVertices, int[]? twins = null)
    {
        Shape = shape;
        Vertices = vertices;
        CellVertices = cellVertices;
        Edges = new(shape, vertices.Length, cellVertices);
        Twins = twins ?? Edges.FindTwins();
    }

    internal int Dimension => Shape.Dimension;

    /// <summary>The number of cells.</summary>
    public int CellCount => CellVertices.Length / Shape.Corners;

    internal CellShape Shape { get; }

    internal Point[] Vertices { get; }

    /// <summary>The vertex of each corner.</summary>
    internal int[] CellVertices { get; }

    /// <summary>The index of the corners at each vertex.</summary>
    internal EdgeIndex Edges { get; }

    /// <summary>
    /// The "twin" of each facet: the same facet as the neighbouring cell sees it, or −1 on the boundary.
    /// </summary>
    /// <remarks>Twins also reach across <see cref="Seams"/>, where the two do not share their vertices.</remarks>
    internal int[] Twins { get; }

    /// <summary>The joints of a periodic mesh, or null unless periodic sides have been joined.</summary>
    internal Seams? Seams { get; init; }

    /// <summary>The lattice vectors that the mesh's file gives. They join nothing by themselves.</summary>
    internal IReadOnlyList<Point> DeclaredVectors { get; set; } = [];

    /// <summary>The curves of the drawing, under the numbers that the mesher knows them by.</summary>
    internal IReadOnlyList<DrawnCurve> DrawnCurves { get; set; } = [];

    internal IReadOnlyList<Region> Regions { get; init; } = [];

    internal IReadOnlyList<Curve> Curves { get; init; } = [];

    /// <summary>
    /// The map of each curved cell, and null for a straight one. The array itself is null when all cells are straight.
    /// </summary>
    internal CurvedCell?[]? CurvedCells { get; init; }

    /// <summary>Returns a periodic mesh of the same cells, in which these pairs of boundary edges are twins.</summary>
    internal Mesh Joined(Lattice lattice, IReadOnlyList<Seam> seams)
    {
        int[] twins = [.. Twins];
        foreach (var (edge, twin, _) in seams)
        {
            (twins[edge], twins[twin]) = (twin, edge);
        }

        return new(Shape, Vertices, CellVertices, twins)
        {
            Regions = Regions,
            Curves = Curves,
            CurvedCells = CurvedCells,
            Seams = new(lattice, Edges, seams),
        };
    }

    /// <summary>The lattice step that moves the twin's cell next to a facet. Zero off the seams.</summary>
    internal LatticeStep Step(int facet) => Seams?.Step(facet) ?? default;

    /// <summary>Returns whether a facet lies where the drawn mesh ends: on the boundary or on a seam.</summary>
    internal bool IsOutline(int facet) => Twins[facet] < 0 || Step(facet) != default;

    /// <summary>Returns the lowest of the vertices that seams join to this one, which stands for all of them.</summary>
    internal int Site(int vertex) => Seams?.Images(vertex)?[0] ?? vertex;

    /// <summary>The corners at a vertex and at those that seams join to it.</summary>
    internal int[] CornersAt(int vertex) =>
        [.. (Seams?.Images(vertex) ?? [vertex]).SelectMany(image => Edges.Leaving(image).ToArray())];

    internal bool IsCurved(int cell) => CurvedCells?[cell] is not null;

    internal Point Vertex(int cell, int corner) => Vertices[CellVertices[cell * Shape.Corners + corner]];

    internal ReadOnlySpan<int> VerticesOf(int cell) => CellVertices.AsSpan(cell * Shape.Corners, Shape.Corners);

    internal Point Centre(int cell) => Map(new CornerPoint(cell, 0, Shape.Centre)).Position;

    /// <summary>The vertices of a facet, in the order that makes its normal point out of its cell.</summary>
    internal int[] VerticesOfFacet(int facet) => Array.ConvertAll(
        Shape.SidesOf(facet % Shape.Corners), side => VerticesOf(facet / Shape.Corners)[side.Corner]);

    /// <summary>The facet that a side of a corner lies on.</summary>
    internal int EdgeOfSide(int cornerIndex, int side)
    {
        var (cell, corner) = Math.DivRem(cornerIndex, Shape.Corners);
        return cell * Shape.Corners + Shape.FacetOfSide(corner, side);
    }

    /// <summary>
    /// Returns the Jacobian A = [a − v, b − v], or in space [a − v, b − v, c − v], of a straight cell's corner, where v
    /// is the corner's vertex and a, b and c are its neighbours.
    /// </summary>
    internal Matrix3 CornerFrame(int cell, int corner)
    {
        Point origin = Vertex(cell, corner);
        return Matrix3.FromColumns(
            Vertex(cell, Shape.Neighbour(corner, 0)) - origin,
            Vertex(cell, Shape.Neighbour(corner, 1)) - origin,
            Dimension == 3 ? Vertex(cell, Shape.Neighbour(corner, 2)) - origin : Point.Along(2));
    }

    /// <summary>
    /// Returns the position x of a point and the Jacobian ∂x/∂ξ there, where ξ are the coordinates of its corner.
    /// Corner 0 has the cell's own coordinates.
    /// </summary>
    internal MappedPoint Map(CornerPoint point)
    {
        if (CurvedCells?[point.Cell] is { } curved)
        {
            var (position, jacobian) = curved.Map(Shape.ToCell(point.Corner, point.Xi));
            return new(position, jacobian * Shape.CornerFrame(point.Corner));
        }

        Matrix3 frame = CornerFrame(point.Cell, point.Corner);
        return new(Vertex(point.Cell, point.Corner) + frame * point.Xi, frame);
    }

    internal (Point Min, Point Max) BoundingBox()
    {
        Point min = Vertices[CellVertices[0]], max = min;
        IEnumerable<Point> curvedNodes = CurvedCells?.SelectMany(cell => cell?.Nodes ?? []) ?? [];
        foreach (Point point in Vertices.Concat(curvedNodes))
        {
            min = Point.Min(min, point);
            max = Point.Max(max, point);
        }

        return (min, max);
    }
}
