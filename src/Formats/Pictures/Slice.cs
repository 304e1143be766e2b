using System.Runtime.CompilerServices;
using KiteVerify.Problems.Models;
using static System.FormattableString;

namespace KiteVerify.Formats.Pictures;

/// <summary>
/// A plane through a mesh of tetrahedra, at right angles to a coordinate axis, on which a 3D field is drawn. A point of
/// the slice is given by the two other coordinates, along the picture's axes "right" and "up".
/// </summary>
internal sealed class Slice
{
    private const int PiecesOfCurvedFacet = 6;

    private readonly Mesh mesh;
    private readonly int normal, right, up;
    private readonly double level, size;

    /// <summary>
    /// Makes the plane on which the coordinate <c>axis</c> equals <c>at</c>, within the mesh's bounding box.
    /// </summary>
    public Slice(Mesh mesh, (Point Min, Point Max) box, int axis, double at)
    {
        Point extent = box.Max - box.Min;
        var (first, second) = (axis == 0 ? 1 : 0, axis == 2 ? 1 : 2);
        (right, up) = extent[second] > 1.5 * extent[first] ? (second, first) : (first, second);
        this.mesh = mesh;
        normal = axis;
        size = extent.Length;
        Box = (Flatten(box.Min), Flatten(box.Max));
        Name = Invariant($"{"xyz"[axis]} = {(Math.Abs(at) < 1e-6 * size ? 0 : at):G4}");

        // The cut is made just beside the given plane, because that plane often holds faces of the mesh.
        level = at + (at < box.Max[axis] - 1e-6 * size ? 1e-7 : -1e-7) * extent[axis];
    }

    /// <summary>The plane's equation for a title, such as "z = 0.5".</summary>
    public string Name { get; }

    public (string Right, string Up) Axes => ("xyz"[right..(right + 1)], "xyz"[up..(up + 1)]);

    public (Point Min, Point Max) Box { get; }

    /// <summary>Projects a point in space onto the slice, and returns its two coordinates there.</summary>
    public Point Flatten(Point at) => new(at[right], at[up]);

    /// <summary>Returns the position in space of a point of the slice.</summary>
    public Point Lift(Point at) => Point.Along(right, at.X) + Point.Along(up, at.Y) + Point.Along(normal, level);

    /// <summary>Returns whether a point in space is near enough to the plane to be marked in the picture.</summary>
    public bool Holds(Point at) => Math.Abs(at[normal] - level) < 0.005 * size;

    /// <summary>Evaluates a function at the pixels of a view. The pixels are visited cell by cell.</summary>
    public Raster Paint(Viewport view, Func<CornerPoint, double> function)
    {
        var raster = new Raster(mesh, view);
        for (int cell = 0; cell < mesh.CellCount; cell++)
        {
            if (MayCross(cell))
            {
                Paint(cell, view, raster.Values, function);
            }
        }

        return raster;
    }

    /// <summary>
    /// Returns the segments in which the plane meets a facet (a face of a cell). A curved facet is first cut into flat
    /// triangles.
    /// </summary>
    public IEnumerable<Point[]> Trace(int facet)
    {
        int n = !MayCross(facet / 4) ? 0 : mesh.IsCurved(facet / 4) ? PiecesOfCurvedFacet : 1;
        Point At(int i, int j) => OrientedSurface.PositionOn(mesh, facet, (double)i / n, (double)j / n);
        return from i in Enumerable.Range(0, n)
               from j in Enumerable.Range(0, n - i)
               from flipped in Enumerable.Range(0, i + j + 1 < n ? 2 : 1)
               let ends = Crossings([At(i + flipped, j + flipped), At(i + 1, j), At(i, j + 1)])
               where ends.Length == 2
               select ends;
    }

    /// <summary>
    /// Returns the least barycentric coordinate of a point of the reference tetrahedron, which is negative outside.
    /// </summary>
    private static double Least(Point inCell) =>
        Math.Min(Math.Min(inCell.X, inCell.Y), Math.Min(inCell.Z, 1 - inCell.X - inCell.Y - inCell.Z));

    /// <summary>Returns the points at which the edges of a triangle cross the plane.</summary>
    private Point[] Crossings(Point[] triangle) =>
    [
        .. from i in Enumerable.Range(0, 3)
           let a = triangle[i]
           let b = triangle[(i + 1) % 3]
           where a[normal] < level != b[normal] < level
           select Flatten(a + (level - a[normal]) / (b[normal] - a[normal]) * (b - a)),
    ];

    /// <summary>
    /// Returns a box that holds a cell, with a margin for a curved cell, which may bulge a little beyond its nodes.
    /// </summary>
    private (Point Min, Point Max) Reach(int cell)
    {
        Point min = mesh.Vertex(cell, 0), max = min;
        ReadOnlySpan<Point> vertices = [mesh.Vertex(cell, 1), mesh.Vertex(cell, 2), mesh.Vertex(cell, 3)];
        foreach (Point node in mesh.CurvedCells?[cell] is { } curved ? curved.Nodes : vertices)
        {
            (min, max) = (Point.Min(min, node), Point.Max(max, node));
        }

        Point margin = (mesh.IsCurved(cell) ? 0.1 : 0) * (max - min);
        return (min - margin, max + margin);
    }

    private bool MayCross(int cell)
    {
        var (min, max) = Reach(cell);
        return min[normal] <= level && level <= max[normal];
    }

    /// <summary>
    /// Fills the unpainted pixels that lie in one cell. The reference coordinates of a pixel come from the cell's
    /// affine map, and in a curved cell are corrected by Newton's method.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Paint(int cell, Viewport view, double[,] values, Func<CornerPoint, double> function)
    {
        var (min, max) = Reach(cell);
        var (low, high) = (view.ToPixel(Flatten(min)), view.ToPixel(Flatten(max)));
        var (origin, inverse) = (mesh.Vertex(cell, 0), mesh.CornerFrame(cell, 0).Inverse());
        CurvedCell? curved = mesh.CurvedCells?[cell];
        double bulge = curved is null ? 0 : 1.5 * curved.Nodes.Min(node => Least(inverse * (node - origin))) - 0.02;
        for (int row = Math.Max(0, (int)high.Y); row <= Math.Min(low.Y, view.Height - 1); row++)
        {
            for (int column = Math.Max(0, (int)low.X); column <= Math.Min(high.X, view.Width - 1); column++)
            {
                Point at = Lift(view.At(row, column)), inCell = inverse * (at - origin);
                if (!double.IsNaN(values[row, column]) || Least(inCell) < bulge - 1e-9)
                {
                    continue;
                }

                double miss = curved is null ? 0 : 1;
                for (int iteration = 0; iteration < 10 && miss > 3e-3; iteration++)
                {
                    var (position, jacobian) = curved!.Map(inCell);
                    Point change = jacobian.Inverse() * (at - position);
                    (inCell, miss) = (inCell + change, change.Length);
                }

                if (miss <= 3e-3 && Least(inCell) > -1e-4)
                {
                    int corner = CornerOf(inCell);
                    values[row, column] = function(new(cell, corner, mesh.Shape.ToCorner(corner, inCell)));
                }
            }
        }
    }

    /// <summary>
    /// Returns the corner (the part of the cell at one vertex) that holds a reference point: that of the greatest
    /// barycentric coordinate.
    /// </summary>
    private static int CornerOf(Point inCell)
    {
        ReadOnlySpan<double> shares = [1 - inCell.X - inCell.Y - inCell.Z, inCell.X, inCell.Y, inCell.Z];
        return shares.IndexOf(Math.Max(Math.Max(shares[0], shares[1]), Math.Max(shares[2], shares[3])));
    }
}
