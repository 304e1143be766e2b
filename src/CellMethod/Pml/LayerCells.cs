namespace KiteVerify.CellMethod.Pml;

/// <summary>
/// Finds the cells of a perfectly matched layer, and measures how well they resolve it. The mesh need not follow the
/// layer's inner face. A depth is measured from that face in units of the layer's thickness, so it is 1 at the back.
/// </summary>
internal static class LayerCells
{
    /// <summary>A depth under this is the rounding of a mesh file.</summary>
    private const double Rounding = 1e-6;

    /// <summary>Returns the cells that have a vertex in the layer.</summary>
    public static int[] Inside(Mesh mesh, MatchedLayer layer) => [.. Enumerable.Range(0, mesh.CellCount)
        .Where(cell => Vertices(mesh, cell).Any(vertex => layer.At(vertex).Depths.Length > Rounding))];

    /// <summary>Tells, for each axis, whether a straight cell reaches into a box's layer along that axis.</summary>
    public static (bool X, bool Y) Axes(Mesh mesh, MatchedLayer layer, int cell)
    {
        (bool X, bool Y) axes = default;
        foreach (int vertex in mesh.VerticesOf(cell))
        {
            Point depths = layer.At(mesh.Vertices[vertex]).Depths;
            axes = (axes.X || Math.Abs(depths.X) > Rounding, axes.Y || Math.Abs(depths.Y) > Rounding);
        }

        return axes;
    }

    /// <summary>
    /// Returns the number of unknowns across the layer, (p + 1) L / h, for the polynomial order p, the thickness L and
    /// the mean size h of its cells.
    /// </summary>
    public static double UnknownsAcross(Mesh mesh, MatchedLayer layer, int order) => (order + 1) * layer.Thickness
        / Inside(mesh, layer).Select(cell => Math.Sqrt(mesh.CornerFrame(cell, 0).Determinant))
            .DefaultIfEmpty(1).Average();

    /// <summary>Returns the greatest depth that is reached by a cell which lies partly in front of the layer.</summary>
    public static double DeepestStraddling(Mesh mesh, MatchedLayer layer) => Inside(mesh, layer)
        .Select(cell => Vertices(mesh, cell).Select(layer.Depth).ToArray())
        .Where(depths => depths.Min() <= Rounding)
        .Select(depths => depths.Max())
        .DefaultIfEmpty()
        .Max();

    private static IEnumerable<Point> Vertices(Mesh mesh, int cell) =>
        Enumerable.Range(0, mesh.Shape.Corners).Select(corner => mesh.Vertex(cell, corner));
}
