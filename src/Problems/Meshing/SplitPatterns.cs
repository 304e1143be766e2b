namespace KiteVerify.Problems.Meshing;

/// <summary>
/// The ways in which <see cref="Subdivision"/> cuts a triangle or a parallelogram when some of its edges are halved. A
/// pattern lists the vertices of the children, one child after another, as local points. In a cell with n vertices, the
/// local point c is vertex c, n + c is the middle of edge c, and 2n is the centre.
/// </summary>
internal static class SplitPatterns
{
    private static readonly int[] WholeTriangle = [0, 1, 2];
    private static readonly int[] QuarteredTriangle = [0, 3, 5, 3, 1, 4, 5, 4, 2, 4, 5, 3];

    // These are indexed by the one edge that is halved.
    private static readonly int[][] Bisected = [[0, 3, 2, 3, 1, 2], [1, 4, 0, 4, 2, 0], [2, 5, 1, 5, 0, 1]];

    // These are indexed by the vertex between the two halved edges. The small triangle at that vertex comes first, and
    // then the remaining trapezoid, cut along one diagonal or the other.
    private static readonly int[][] CutToPrevious =
        [[0, 3, 5, 3, 1, 2, 3, 2, 5], [1, 4, 3, 4, 2, 0, 4, 0, 3], [2, 5, 4, 5, 0, 1, 5, 1, 4]];
    private static readonly int[][] CutToNext =
        [[0, 3, 5, 3, 1, 5, 1, 2, 5], [1, 4, 3, 4, 2, 3, 2, 0, 3], [2, 5, 4, 5, 0, 4, 0, 1, 4]];

    // These are indexed by the two low bits of the mask of halved edges, since opposite edges are halved together.
    private static readonly int[][] Parallelograms =
        [[0, 1, 2, 3], [0, 4, 6, 3, 4, 1, 2, 6], [0, 1, 5, 7, 7, 5, 2, 3],
            [0, 4, 8, 7, 4, 1, 5, 8, 8, 5, 2, 6, 7, 8, 6, 3]];

    /// <summary>
    /// Returns the pattern of a cell. Bit c of <paramref name="halved"/> is set when edge c is halved.
    /// </summary>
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

    /// <summary>Returns the coordinates of a local point in the reference cell.</summary>
    public static Point Position(CellShape shape, int local) => local == 2 * shape.Corners
        ? shape.Centre
        : shape.ToCell(local % shape.Corners, new(local < shape.Corners ? 0 : 0.5, 0));

    /// <summary>
    /// Returns the pattern that cuts the trapezoid along its shorter diagonal, which ends on the shorter of the two
    /// halved edges.
    /// </summary>
    private static int[] AroundCorner(Mesh mesh, int cell, int corner)
    {
        Matrix3 frame = mesh.CornerFrame(cell, corner);
        return (frame * new Point(0, 1)).Length < (frame * new Point(1, 0)).Length
            ? CutToPrevious[corner]
            : CutToNext[corner];
    }
}
