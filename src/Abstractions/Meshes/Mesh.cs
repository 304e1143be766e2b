namespace KiteVerify;

/// <summary>A conforming mesh of triangles, parallelograms or tetrahedra, with its named regions and curves.</summary>
/// <remarks>
/// Cells are positively oriented. Index cell × corners + c names both the corner (kite) at the cell's vertex c and a
/// facet of the cell: in the plane the directed edge from that vertex to the next, in space the face opposite it.
/// </remarks>
public sealed class Mesh
{
    /// <summary>Takes the arrays as they are: the caller has validated them.</summary>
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

    internal EdgeIndex Edges { get; }

    /// <summary>For each facet, the neighbouring cell's opposite one, or −1 on the boundary.</summary>
    /// <remarks>It crosses <see cref="Seams"/>, where twins do not share their vertices.</remarks>
    internal int[] Twins { get; }

    /// <summary>Null unless periodic sides have been joined.</summary>
    internal Seams? Seams { get; init; }

    /// <summary>The lattice vectors that the mesh's file gives. They join nothing by themselves.</summary>
    internal IReadOnlyList<Point> DeclaredVectors { get; set; } = [];

    /// <summary>The curves of the drawing, under the numbers that the mesher knows them by.</summary>
    internal IReadOnlyList<DrawnCurve> DrawnCurves { get; set; } = [];

    internal IReadOnlyList<Region> Regions { get; init; } = [];

    internal IReadOnlyList<Curve> Curves { get; init; } = [];

    /// <summary>By cell, null for a straight one. Null when all are straight.</summary>
    internal CurvedCell?[]? CurvedCells { get; init; }

    /// <summary>The same cells, with these pairs of boundary edges as twins.</summary>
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

    /// <summary>On the boundary or on a seam: where the drawing ends.</summary>
    internal bool IsOutline(int facet) => Twins[facet] < 0 || Step(facet) != default;

    /// <summary>The lowest of the vertices that seams join to this one.</summary>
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

    /// <summary>A = [a − v, b − v], or [a − v, b − v, c − v], of a straight cell's corner.</summary>
    internal Matrix3 CornerFrame(int cell, int corner)
    {
        Point origin = Vertex(cell, corner);
        return Matrix3.FromColumns(
            Vertex(cell, Shape.Neighbour(corner, 0)) - origin,
            Vertex(cell, Shape.Neighbour(corner, 1)) - origin,
            Dimension == 3 ? Vertex(cell, Shape.Neighbour(corner, 2)) - origin : Point.Along(2));
    }

    /// <summary>The position of a point and ∂x/∂ξ there. Corner 0 has the cell's own coordinates.</summary>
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
            (min, max) = (Point.Min(min, point), Point.Max(max, point));
        }

        return (min, max);
    }
}
