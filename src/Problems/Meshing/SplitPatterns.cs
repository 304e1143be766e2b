namespace KiteVerify.Problems.Meshing;

/// <summary>
/// The children of a cell with n corners, as lists of its local points: c is vertex c, n + c the middle
/// of edge c, and 2n the centre.
/// </summary>
internal static class SplitPatterns
{
    private static readonly int[] WholeTriangle = [0, 1, 2];
    private static readonly int[] QuarteredTriangle = [0, 3, 5, 3, 1, 4, 5, 4, 2, 4, 5, 3];

    private static readonly int[][] Bisected = [[0, 3, 2, 3, 1, 2], [1, 4, 0, 4, 2, 0], [2, 5, 1, 5, 0, 1]];

    // By the corner between the two halved edges: its small triangle, then the trapezoid cut along either diagonal.
    private static readonly int[][] CutToPrevious =
        [[0, 3, 5, 3, 1, 2, 3, 2, 5], [1, 4, 3, 4, 2, 0, 4, 0, 3], [2, 5, 4, 5, 0, 1, 5, 1, 4]];
    private static readonly int[][] CutToNext =
        [[0, 3, 5, 3, 1, 5, 1, 2, 5], [1, 4, 3, 4, 2, 3, 2, 0, 3], [2, 5, 4, 5, 0, 4, 0, 1, 4]];

    // By the two low bits of the mask: opposite edges are halved together.
    private static readonly int[][] Parallelograms =
        [[0, 1, 2, 3], [0, 4, 6, 3, 4, 1, 2, 6], [0, 1, 5, 7, 7, 5, 2, 3],
            [0, 4, 8, 7, 4, 1, 5, 8, 8, 5, 2, 6, 7, 8, 6, 3]];

    /// <summary>Bit c of <paramref name="halved"/> is set when edge c is halved.</summary>
    public static int[] Of(Mesh mesh, int cell, int halved) => mesh.Shape == CellShape.Parallelogram
        ? Parallelograms[halved & 0b11]
        : halved switch
        {
            0b000 => WholeTriangle,
            0b111 => QuarteredTriangle,
            0b101 => AroundCorner(mesh, cell, 0),
            0b011 => AroundCorner(mesh, cell, 1),
            0b110 => AroundCorner(mesh, cell, 2),
            _ => Bisected[int.Log2(halved)],
        };

    /// <summary>The cell coordinates of a local point.</summary>
    public static Point Position(CellShape shape, int local) => local == 2 * shape.Corners
        ? shape.Centre
        : shape.ToCell(local % shape.Corners, new(local < shape.Corners ? 0 : 0.5, 0));

    // The shorter diagonal ends on the shorter of the two edges.
    private static int[] AroundCorner(Mesh mesh, int cell, int corner)
    {
        Matrix3 frame = mesh.CornerFrame(cell, corner);
        return (frame * new Point(0, 1)).Length < (frame * new Point(1, 0)).Length
            ? CutToPrevious[corner]
            : CutToNext[corner];
    }
}
