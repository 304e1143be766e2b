using System.Numerics;
using System.Runtime.InteropServices;

namespace KiteVerify.Formats.Pictures;

/// <summary>
/// The values of a function on a mesh at the pixels of a viewport, with NaN outside the mesh. Pictures of fields are
/// coloured from it. Each kite (the part of a cell at one vertex) is cut into pieces of a few pixels, which are
/// interpolated linearly from the kite's own values, so high orders, jumps and curved edges all show. A cell that
/// covers no pixel is not evaluated.
/// </summary>
internal sealed class Raster
{
    private const int MostSteps = 64;
    private const double PixelsPerPiece = 4;

    // Pieces of unequal size do not meet exactly along a curved edge, so each reaches a little beyond itself.
    private const double Overlap = 0.02;

    private readonly Mesh mesh;
    private readonly Viewport view;
    private readonly (Point Pixel, double Value)[] samples = new (Point, double)[(MostSteps + 1) * (MostSteps + 1)];

    /// <summary>Makes a raster in which every value is NaN.</summary>
    public Raster(Mesh mesh, Viewport view)
    {
        this.mesh = mesh;
        this.view = view;
        Values = new double[view.Height, view.Width];
        Flat.Fill(double.NaN);
    }

    /// <summary>Samples a function on a plane mesh.</summary>
    /// <param name="mesh">The domain.</param>
    /// <param name="view">The pixels.</param>
    /// <param name="tabulate">
    /// Takes points of the reference kite, and returns the function's value for a cell, a corner (kite) of that cell
    /// and the index of a point.
    /// </param>
    public Raster(Mesh mesh, Viewport view, Func<Point[], Func<int, int, int, double>> tabulate)
        : this(mesh, view)
    {
        foreach (IGrouping<int, int> cells in Enumerable.Range(0, mesh.CellCount).Where(MayCoverAPixel).GroupBy(Steps))
        {
            int steps = cells.Key;
            Point[] lattice = [.. Enumerable.Range(0, (steps + 1) * (steps + 1))
                .Select(
                    index => mesh.Shape.FromUnitSquare(
                        (double)(index % (steps + 1)) / steps, (double)(index / (steps + 1)) / steps))];
            Func<int, int, int, double> function = tabulate(lattice);
            foreach (int cell in cells)
            {
                PaintCell(cell, steps, lattice, function);
            }
        }
    }

    /// <summary>The values, indexed by the row from the top and then by the column.</summary>
    public double[,] Values { get; }

    private Span<double> Flat => MemoryMarshal.CreateSpan(ref Values[0, 0], Values.Length);

    /// <summary>Returns the least and the greatest finite value, or null if none is finite.</summary>
    public (double Low, double High)? Range()
    {
        double low = double.PositiveInfinity, high = double.NegativeInfinity;
        foreach (double value in Flat)
        {
            if (double.IsFinite(value))
            {
                low = double.MinNative(low, value);
                high = double.MaxNative(high, value);
            }
        }

        return low <= high ? (low, high) : null;
    }

    /// <summary>
    /// Replaces each value, in place, by a function of it and the other raster's value. Returns this raster.
    /// </summary>
    public Raster Combine(Raster other, Func<double, double, double> function)
    {
        Span<double> mine = Flat, theirs = other.Flat;
        for (int pixel = 0; pixel < mine.Length; pixel++)
        {
            mine[pixel] = function(mine[pixel], theirs[pixel]);
        }

        return this;
    }

    /// <summary>
    /// Returns false only for a cell that certainly holds no pixel's centre. A cell that reaches less than a pixel from
    /// its own centre can hold only the four pixels around that centre.
    /// </summary>
    private bool MayCoverAPixel(int cell)
    {
        Point origin = view.ToPixel(mesh.Vertex(cell, 0));
        Point next = view.ToPixel(mesh.Vertex(cell, 1)) - origin,
            previous = view.ToPixel(mesh.Vertex(cell, mesh.Shape.Corners - 1)) - origin;
        if (mesh.IsCurved(cell) || Math.Max(next.Length, previous.Length) > 1)
        {
            return true;
        }

        var frame = Matrix3.FromColumns(next, previous);
        Point centre = origin + frame * mesh.Shape.Centre,
            first = new Point(Math.Floor(centre.X), Math.Floor(centre.Y)) - origin;
        Matrix3 inverse = frame.Inverse();
        for (int pixel = 0; pixel < 4; pixel++)
        {
            var (x, y) = inverse * (first + new Point(pixel & 1, pixel >> 1));
            if (x >= -Overlap && y >= -Overlap
                && (mesh.Shape == CellShape.Triangle ? x + y : Math.Max(x, y)) <= 1 + Overlap)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Returns the number of pieces along a kite's side. It is a power of two, so that few tables are needed.
    /// </summary>
    private int Steps(int cell)
    {
        Point first = view.ToPixel(mesh.Vertex(cell, 0));
        double size = Math.Max(
            (view.ToPixel(mesh.Vertex(cell, 1)) - first).Length, (view.ToPixel(mesh.Vertex(cell, 2)) - first).Length);
        return (int)BitOperations.RoundUpToPowerOf2(
            (uint)Math.Clamp(Math.Ceiling(size / 2 / PixelsPerPiece), 1, MostSteps));
    }

    private void PaintCell(int cell, int steps, Point[] lattice, Func<int, int, int, double> function)
    {
        for (int corner = 0; corner < mesh.Shape.Corners; corner++)
        {
            for (int point = 0; point < lattice.Length; point++)
            {
                samples[point] =
                    (view.ToPixel(mesh.Map(new(cell, corner, lattice[point])).Position), function(cell, corner, point));
            }

            for (int piece = 0; piece < steps * steps; piece++)
            {
                int first = piece + piece / steps, opposite = first + steps + 2;
                PaintTriangle(samples[first], samples[first + 1], samples[opposite]);
                PaintTriangle(samples[first], samples[opposite], samples[opposite - 1]);
            }
        }
    }

    /// <summary>
    /// Interpolates the values at three vertices to the pixels between them, by barycentric coordinates.
    /// </summary>
    private void PaintTriangle(
        (Point Pixel, double Value) a, (Point Pixel, double Value) b, (Point Pixel, double Value) c)
    {
        var (left, right) = Between(a.Pixel.X, b.Pixel.X, c.Pixel.X, view.Width);
        var (top, bottom) = Between(a.Pixel.Y, b.Pixel.Y, c.Pixel.Y, view.Height);
        Point toB = b.Pixel - a.Pixel, toC = c.Pixel - a.Pixel;
        double area = toB.CrossZ(toC);
        for (int row = top; row <= bottom; row++)
        {
            for (int column = left; column <= right; column++)
            {
                Point offset = new Point(column, row) - a.Pixel;
                double shareOfB = offset.CrossZ(toC) / area, shareOfC = toB.CrossZ(offset) / area;
                if (shareOfB >= -Overlap && shareOfC >= -Overlap && shareOfB + shareOfC <= 1 + Overlap)
                {
                    Values[row, column] = a.Value + shareOfB * (b.Value - a.Value) + shareOfC * (c.Value - a.Value);
                }
            }
        }

        static (int First, int Last) Between(double x, double y, double z, int count) => (
            Math.Max(0, (int)Math.Ceiling(Math.Min(x, Math.Min(y, z)) - Overlap)),
            Math.Min(count - 1, (int)Math.Floor(Math.Max(x, Math.Max(y, z)) + Overlap)));
    }
}
