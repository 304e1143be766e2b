namespace KiteVerify.Problems.Meshing.Building;

/// <summary>
/// Checks each cell of a mesh on its own, for <see cref="MeshBuilder"/>. It refuses cells that are flat, inverted or
/// out of range, and quadrilaterals that are not parallelograms. Tolerances are relative, so the length unit does not
/// matter.
/// </summary>
internal static class CellChecks
{
    public const string Inverted = "is an inverted curved";
    public const string InvertedTetrahedron = Inverted + " tetrahedron";

    private const double FlatTolerance = 1e-12;
    private const double ParallelTolerance = 1e-7;

    // Masses hold squares of lengths and norms square those, so this range keeps clear of overflow and underflow.
    private const double Largest = 1e30;
    private const double Smallest = 1e-30;

    /// <summary>Checks the cells, gives each a positive orientation in place, and returns their common shape.</summary>
    public static CellShape CheckAndOrient(
        List<RawCell> cells, List<Point> nodes, int dimension, MeshMessages messages)
    {
        if (cells.Count == 0)
        {
            throw messages.Error("the mesh has no triangles.");
        }

        for (int index = 0; index < cells.Count; index++)
        {
            cells[index] = dimension == 3
                ? OrientedTetrahedron(cells[index], nodes, messages)
                : Oriented(cells[index], nodes, messages);
        }

        RawCell first = cells[0];
        int other = cells.FindIndex(cell => cell.Corners != first.Corners);
        if (other >= 0)
        {
            throw messages.Error(
                cells[other].Origin,
                $"the mesh mixes triangles and quadrilaterals (elements {first.Origin.Number} and "
                + $"{cells[other].Origin.Number}). " +
                "Mixed meshes and general quadrilaterals are not supported: "
                + "use only triangles, or only parallelograms.");
        }

        return dimension == 3 ? CellShape.Tetrahedron
            : first.Corners == 3 ? CellShape.Triangle : CellShape.Parallelogram;
    }

    public static bool IsParallelogram(Point a, Point b, Point c, Point d)
    {
        Point next = b - a, previous = d - a;
        double size = Math.Max(Math.Max(next.Length, previous.Length), (next - previous).Length);
        double height = Math.Abs(next.CrossZ(previous)) / size;
        return (c - a - next - previous).Length <= ParallelTolerance * height + CurvedGeometry.Rounding(a);
    }

    private static RawCell Oriented(RawCell cell, List<Point> nodes, MeshMessages messages)
    {
        Point origin = nodes[cell.A], next = nodes[cell.B] - origin, previous = nodes[cell[cell.Corners - 1]] - origin;
        double size = Math.Max(Math.Max(next.Length, previous.Length), (next - previous).Length);
        double area = next.CrossZ(previous);
        double rounding = CurvedGeometry.Rounding(origin);
        CheckRange(size, origin, 2, cell, messages);
        if (cell.Corners == 4 && !IsParallelogram(origin, nodes[cell.B], nodes[cell.C], nodes[cell.D]))
        {
            throw Refuse(
                "is a general quadrilateral. Only rectangles and parallelograms are supported: "
                + "mesh with triangles instead.");
        }

        if (Math.Abs(area) <= size * (FlatTolerance * size + rounding))
        {
            throw Refuse(
                "has zero area: its vertices coincide or lie on one line. Remove this degenerate cell or mesh again.");
        }

        RawCell oriented = area > 0 ? cell : cell.Mirrored();
        return oriented.Geometry?.FindInversion() is { } place
            ? throw Refuse(
                $"{Inverted} cell: its Jacobian is not positive at {place}. "
                + "Mesh with Gmsh's Mesh.HighOrderOptimize = 2. "
                + "In a thin layer, give both arcs equally many nodes (Transfinite Curve), "
                + "at most √(thickness × radius) apart.")
            : oriented;

        InputException Refuse(string cause) => Refusal(cell, origin.ToString(), cause, messages);
    }

    private static RawCell OrientedTetrahedron(RawCell cell, List<Point> nodes, MeshMessages messages)
    {
        Point origin = nodes[cell.A];
        var frame = new Matrix3(nodes[cell.B] - origin, nodes[cell.C] - origin, nodes[cell.D] - origin);
        double size = Math.Max(Math.Max(frame.X.Length, frame.Y.Length), frame.Z.Length);
        CheckRange(size, origin, 3, cell, messages);
        if (Math.Abs(frame.Determinant) <= size * size * (FlatTolerance * size + CurvedGeometry.Rounding(origin)))
        {
            throw Refuse("has zero volume: its vertices coincide or lie in one plane. "
                + "Mesh again without this degenerate cell (in Gmsh: Mesh.Optimize = 1).");
        }

        RawCell oriented = frame.Determinant > 0 ? cell : cell.Exchanged();
        return oriented.Geometry?.FindInversion() is { } place
            ? throw Refuse(
                $"{InvertedTetrahedron}: its Jacobian is not positive at {place.ToString(3)}. Mesh with Gmsh's "
                + "Mesh.HighOrderOptimize = 2, or with smaller cells there (Mesh.MeshSizeFromCurvature = 12).")
            : oriented;

        InputException Refuse(string cause) => Refusal(cell, origin.ToString(3), cause, messages);
    }

    private static void CheckRange(double size, Point at, int dimension, RawCell cell, MeshMessages messages)
    {
        if (!(size + at.Length < Largest) || size is > 0 and < Smallest)
        {
            string cause = $"has a size or coordinates outside {Smallest:0e0} to {Largest:0e0}.";
            throw Refusal(cell, at.ToString(dimension), $"{cause} Use another length unit.", messages);
        }
    }

    private static InputException Refusal(RawCell cell, string at, string cause, MeshMessages messages) =>
        messages.Error(cell.Origin, $"element {cell.Origin.Number} at {at} {cause}");
}
