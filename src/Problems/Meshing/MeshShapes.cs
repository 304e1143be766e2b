using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Problems.Meshing;

/// <summary>
/// Meshes of simple domains, which need no mesh generator. Each lies on a regular grid whose spacing is at most h, and
/// has a single region with the number 1 and the name "domain".
/// </summary>
public static class MeshShapes
{
    private static readonly string[] SideNames = ["bottom", "right", "top", "left", "notch"];

    /// <summary>
    /// Meshes the rectangle (0, width) × (0, height) with triangles. Its sides are the curves 1 to 4, named "bottom",
    /// "right", "top" and "left".
    /// </summary>
    public static Mesh Rectangle(double width, double height, double h) =>
        Rectangle(width, height, h, CellShape.Triangle);

    /// <summary>
    /// Meshes an L-shape with triangles: a rectangle centred on the origin, without its quarter x &gt; 0, y &lt; 0. The
    /// outer sides are the curves 1 to 4, named "bottom", "right", "top" and "left". The two sides of the missing
    /// quarter are curve 5, "notch".
    /// </summary>
    public static Mesh LShape(double width, double height, double h) => LShape(width, height, h, CellShape.Triangle);

    /// <summary>
    /// Meshes the box (0, width) × (0, depth) × (0, height), with six tetrahedra in each brick of the grid. Its sides
    /// are the surfaces 1 to 6, named "left" and "right" (x), "front" and "back" (y), and "bottom" and "top" (z).
    /// </summary>
    public static Mesh Box(double width, double depth, double height, double h)
    {
        Check("the box", BoxCells(width, depth, height, h));
        return BrickGrid.Build(
            new(width, depth, height), [(int)Steps(width, h), (int)Steps(depth, h), (int)Steps(height, h)]);
    }

    internal static double BoxCells(double width, double depth, double height, double h) =>
        6 * Steps(width, h) * Steps(depth, h) * Steps(height, h);

    internal static Mesh Rectangle(double width, double height, double h, CellShape shape)
    {
        Check("the rectangle", RectangleCells(width, height, h, shape));
        return Grid(default, new(width, height), (int)Steps(width, h), (int)Steps(height, h), shape, notched: false);
    }

    internal static Mesh LShape(double width, double height, double h, CellShape shape)
    {
        Check("the L-shape", LShapeCells(width, height, h, shape));
        var size = new Point(width, height);
        return Grid(
            -0.5 * size, size, 2 * (int)Steps(width / 2, h), 2 * (int)Steps(height / 2, h), shape, notched: true);
    }

    internal static double RectangleCells(double width, double height, double h, CellShape shape) =>
        Steps(width, h) * Steps(height, h) * (shape == CellShape.Parallelogram ? 1 : 2);

    internal static double LShapeCells(double width, double height, double h, CellShape shape) =>
        3 * RectangleCells(width / 2, height / 2, h, shape);

    private static void Check(string what, double cells) => MeshLimits.Check(cells, what, "Use a larger h.");

    /// <summary>Returns the fewest equal steps no longer than h that make up a length.</summary>
    private static double Steps(double length, double h)
    {
        if (!(length > 0 && h > 0 && double.IsFinite(length) && double.IsFinite(h)))
        {
            throw new InputException("the size of a shape and its h must be positive numbers.");
        }

        // 0.9 / 0.3 is 3 steps, however it rounds.
        return Math.Max(1, Math.Ceiling(length / h * (1 - 1e-12)));
    }

    /// <summary>
    /// Meshes a grid of rectangles, each whole or as two triangles. If <c>notched</c>, its lower right quarter is left
    /// out.
    /// </summary>
    private static Mesh Grid(Point origin, Point size, int columns, int rows, CellShape shape, bool notched)
    {
        var builder = new MeshBuilder(notched ? "the L-shape" : "the rectangle");
        builder.Regions.Name(1, "domain");
        for (int side = 0; side < (notched ? 5 : 4); side++)
        {
            builder.Curves.Name(side + 1, SideNames[side]);
        }

        for (int node = 0; node < (columns + 1) * (rows + 1); node++)
        {
            var (j, i) = Math.DivRem(node, columns + 1);
            builder.AddNode(origin + new Point(size.X * ((double)i / columns), size.Y * ((double)j / rows)));
        }

        for (int square = 0; square < columns * rows; square++)
        {
            var (j, i) = Math.DivRem(square, columns);
            if (!InNotch(i, j))
            {
                AddSquare(i, j);
            }
        }

        return builder.Build();

        bool InNotch(int i, int j) => notched && 2 * i >= columns && 2 * j < rows;

        void AddSquare(int i, int j)
        {
            int first = j * (columns + 1) + i;
            ReadOnlySpan<int> nodes = [first, first + 1, first + columns + 2, first + columns + 1];
            if (shape == CellShape.Parallelogram)
            {
                builder.Regions.Add(1, builder.AddCell(nodes));
            }
            else
            {
                builder.Regions.Add(1, builder.AddCell(nodes[..3]));
                builder.Regions.Add(1, builder.AddCell([nodes[0], nodes[2], nodes[3]]));
            }

            ReadOnlySpan<(int I, int J)> neighbours = [(i, j - 1), (i + 1, j), (i, j + 1), (i - 1, j)];
            for (int side = 0; side < 4; side++)
            {
                var (column, row) = neighbours[side];
                bool outside = column < 0 || row < 0 || column == columns || row == rows;
                if (outside || InNotch(column, row))
                {
                    builder.Curves.Add(outside ? side + 1 : 5, new(nodes[side], nodes[(side + 1) % 4]));
                }
            }
        }
    }
}
