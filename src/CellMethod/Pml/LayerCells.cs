namespace KiteVerify.CellMethod.Pml;

/// <summary>The cells of a matched layer. The mesh need not follow its face.</summary>
internal static class LayerCells
{
    /// <summary>A depth under this is the rounding of a mesh file.</summary>
    private const double Rounding = 1e-6;

    /// <summary>Those that reach into the layer.</summary>
    public static int[] Inside(Mesh mesh, MatchedLayer layer) => [.. Enumerable.Range(0, mesh.CellCount)
        .Where(cell => Vertices(mesh, cell).Any(vertex => layer.At(vertex).Depths.Length > Rounding))];

    /// <summary>Whether a straight cell reaches into a box's layer along each axis.</summary>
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

    /// <summary>(p + 1) L / h.</summary>
    public static double UnknownsAcross(Mesh mesh, MatchedLayer layer, int order) => (order + 1) * layer.Thickness
        / Inside(mesh, layer).Select(cell => Math.Sqrt(mesh.CornerFrame(cell, 0).Determinant))
            .DefaultIfEmpty(1).Average();

    /// <summary>The greatest depth of a cell that lies partly in front of the layer.</summary>
    public static double DeepestStraddling(Mesh mesh, MatchedLayer layer) => Inside(mesh, layer)
        .Select(cell => Vertices(mesh, cell).Select(layer.Depth).ToArray())
        .Where(depths => depths.Min() <= Rounding)
        .Select(depths => depths.Max())
        .DefaultIfEmpty()
        .Max();

    private static IEnumerable<Point> Vertices(Mesh mesh, int cell) =>
        Enumerable.Range(0, mesh.Shape.Corners).Select(corner => mesh.Vertex(cell, corner));
}
