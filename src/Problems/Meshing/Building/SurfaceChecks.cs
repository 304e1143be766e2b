namespace KiteVerify.Problems.Meshing.Building;

/// <summary>
/// Finds hanging nodes, coincident nodes and overlaps in a mesh of tetrahedra, as <see cref="BoundaryChecks"/> does in
/// the plane. A boundary face, which has a cell on one side only, must not enter another cell. It may lie on another
/// boundary face only if the two have their corners at the same places.
/// </summary>
/// <remarks>
/// The index 4 × cell + c names both the cell's vertex c and the face opposite it. So the vertices of a face have the
/// indices face ^ 1, face ^ 2 and face ^ 3.
/// </remarks>
internal sealed class SurfaceChecks(Mesh mesh, Func<int, ElementOrigin> originOf, MeshMessages messages)
{
    public const string Remedy =
        "Volumes that touch must share their nodes (in Gmsh: BooleanFragments, or Coherence).";

    // Each of four cuts adds a vertex to a triangle, and rounding may add as many again.
    private const int MostVertices = 16;

    private readonly SortedSet<int> coincident = [];

    /// <summary>
    /// Throws on an overlap or a hanging node, and returns the vertices that coincide with earlier ones.
    /// </summary>
    public SortedSet<int> Run()
    {
        int[] boundary = [.. Enumerable.Range(0, mesh.Twins.Length).Where(face => mesh.Twins[face] < 0)];
        var tree = new BoxTree(Array.ConvertAll(boundary, face => BoxOf(face / 4, face % 4)));
        List<int> near = [];
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            tree.Find(BoxOf(cell), near);
            foreach (int found in near)
            {
                if (boundary[found] / 4 != cell)
                {
                    Check(cell, boundary[found]);
                }
            }
        }

        return coincident;
    }

    /// <summary>
    /// Cuts a convex polygon, in place, to its part with normal · x &gt; level (one step of Sutherland–Hodgman
    /// clipping). Returns the new number of vertices.
    /// </summary>
    private static int Clip(Span<Point> polygon, int count, Point normal, double level)
    {
        Span<Point> kept = stackalloc Point[MostVertices];
        int size = 0;
        for (int vertex = 0; vertex < count && size + 2 <= MostVertices; vertex++)
        {
            Point from = polygon[vertex], to = polygon[(vertex + 1) % count];
            double first = normal.Dot(from) - level, second = normal.Dot(to) - level;
            if (first > 0)
            {
                kept[size] = from;
                size++;
            }

            if ((first > 0) != (second > 0))
            {
                kept[size] = from + first / (first - second) * (to - from);
                size++;
            }
        }

        kept[..size].CopyTo(polygon);
        return size;
    }

    private Point Vertex(int corner) => mesh.Vertices[mesh.CellVertices[corner]];

    /// <summary>Returns the distance below which two points near a cell count as the same.</summary>
    private double Margin(int cell) =>
        BoundaryChecks.Tolerance * (Vertex(4 * cell + 1) - Vertex(4 * cell)).Length
        + CurvedGeometry.Rounding(Vertex(4 * cell));

    /// <summary>Returns a box around a cell, or around its face opposite the vertex <c>without</c>.</summary>
    private Box BoxOf(int cell, int without = -1)
    {
        double margin = Margin(cell);
        var box = Box.Around(mesh.Vertex(cell, without == 0 ? 1 : 0), margin);
        for (int corner = 1; corner < 4; corner++)
        {
            box = corner == without ? box : box.Join(Box.Around(mesh.Vertex(cell, corner), margin));
        }

        return box;
    }

    /// <summary>Returns the unit normal of a face that points into its cell.</summary>
    private Point Inward(int face)
    {
        Point normal = (Vertex(face ^ 3) - Vertex(face ^ 1)).Cross(Vertex(face ^ 2) - Vertex(face ^ 1));
        return 1 / normal.Length * normal;
    }

    /// <summary>Checks one cell against a boundary face of another cell.</summary>
    private void Check(int cell, int face)
    {
        double margin = Math.Min(Margin(cell), Margin(face / 4));
        int common = CommonCorners(cell, face, margin);

        // Straight edges and flat faces say nothing certain about curved cells, so of those only the vertices count.
        if (mesh.IsCurved(cell))
        {
            return;
        }

        ReadOnlySpan<Point> corners = [Vertex(face ^ 1), Vertex(face ^ 2), Vertex(face ^ 3)];
        bool isCurved = mesh.IsCurved(face / 4);
        for (int first = 0, count = isCurved ? 1 : 3; first < 3; first += count)
        {
            if (Inside(cell, corners.Slice(first, count), margin) is not null)
            {
                throw Overlap(cell, face);
            }
        }

        for (int own = 4 * cell; own < 4 * cell + 4 && !isCurved; own++)
        {
            if (mesh.Twins[own] < 0 && Contact(own, corners, margin) is { } place)
            {
                if (Inward(own).Dot(Inward(face)) > 0)
                {
                    throw Overlap(cell, face);
                }

                if (common < 3)
                {
                    throw messages.Error(
                        originOf(cell),
                        $"the mesh is not conforming: {Pair(cell, face)} touch at {place.ToString(3)} "
                        + $"without sharing a face, as at a hanging node. {Remedy}");
                }
            }
        }
    }

    /// <summary>
    /// Counts the vertices of a face that lie on vertices of a cell, and notes those that are not the same vertex.
    /// </summary>
    private int CommonCorners(int cell, int face, double margin)
    {
        int common = 0;
        foreach (int vertex in mesh.VerticesOf(cell))
        {
            for (int axis = 1; axis <= 3; axis++)
            {
                int other = mesh.CellVertices[face ^ axis];
                Point gap = mesh.Vertices[other] - mesh.Vertices[vertex];
                if (gap.Dot(gap) <= margin * margin)
                {
                    common++;
                    if (other != vertex)
                    {
                        coincident.Add(Math.Max(other, vertex));
                    }
                }
            }
        }

        return common;
    }

    /// <summary>Returns a point that the face <c>own</c> and a triangle in its plane both cover, or null.</summary>
    private Point? Contact(int own, ReadOnlySpan<Point> corners, double margin)
    {
        Point normal = Inward(own);
        foreach (Point corner in corners)
        {
            if (Math.Abs(normal.Dot(corner - Vertex(own ^ 1))) > margin)
            {
                return null;
            }
        }

        // The other faces may slope gently, so a point just off the plane must lie well within them.
        return Inside(own / 4, corners, 4 * margin, ignored: own);
    }

    /// <summary>Returns a point of a polygon that lies deeper than the margin inside a cell, or null.</summary>
    /// <param name="ignored">A face of the cell whose plane does not bound the search.</param>
    private Point? Inside(int cell, ReadOnlySpan<Point> corners, double margin, int ignored = -1)
    {
        Span<Point> polygon = stackalloc Point[MostVertices];
        Point origin = Vertex(4 * cell), sum = default;
        int count = corners.Length;
        for (int corner = 0; corner < count; corner++)
        {
            polygon[corner] = corners[corner] - origin;
        }

        for (int face = 4 * cell; face < 4 * cell + 4 && count > 0; face++)
        {
            if (face != ignored)
            {
                Point normal = Inward(face);
                count = Clip(polygon, count, normal, normal.Dot(Vertex(face ^ 1) - origin) + margin);
            }
        }

        foreach (Point corner in polygon[..count])
        {
            sum += corner;
        }

        return count == 0 ? null : origin + 1.0 / count * sum;
    }

    private string Pair(int cell, int face) => $"elements {originOf(cell).Number} and {originOf(face / 4).Number}";

    private InputException Overlap(int cell, int face) => messages.Error(
        originOf(cell),
        $"{Pair(cell, face)} overlap near {mesh.Centre(cell).ToString(3)}: the mesh is folded, "
        + $"or one volume lies in another. {Remedy}");
}
