using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Models;

/// <summary>
/// Samples the curves and the sources of a model at a few points each, for geometric questions such as whether a curve
/// is straight or encloses something.
/// </summary>
internal static class Outlines
{
    /// <summary>
    /// Returns the start, the middle and the end of each edge, in the curve's direction. For a face of a tetrahedron it
    /// returns the three vertices and the middle.
    /// </summary>
    public static IEnumerable<Point> Of(Mesh mesh, IEnumerable<CurveEdge> edges) => mesh.Dimension == 3
        ? edges.SelectMany(facet => mesh.VerticesOfFacet(facet.Edge).Select(vertex => mesh.Vertices[vertex])
            .Append(OrientedSurface.PositionOn(mesh, facet.Edge, 1.0 / 3, 1.0 / 3)))
        : from edge in edges
          from share in (double[])(edge.Reversed ? [1, 0.5, 0] : [0, 0.5, 1])
          select mesh.Map(OrientedCurve.PointOn(mesh, edge.Edge, share)).Position;

    /// <summary>
    /// Returns points on the place where a source acts. For a region they are the centres of its cells.
    /// </summary>
    public static IEnumerable<Point> Of(Mesh mesh, SourceSupport support) => support switch
    {
        PointSupport point => [point.At],
        CurveSupport curve => Of(mesh, curve.Edges),
        TracedSupport curve => curve.Points.Select(point => point.Position),
        DrivenWallSupport wall => Of(mesh, wall.Edges.Select(edge => new CurveEdge(edge, false))),
        _ => ((RegionSupport)support).Cells.Select(mesh.Centre),
    };

    /// <summary>
    /// Returns each connected piece of a curve as points in order along it. A closed piece ends where it starts.
    /// </summary>
    public static List<List<Point>> Pieces(Model model, string curve, Origin origin)
    {
        if (model.Trace(curve, origin) is { } traced)
        {
            return traced.Pieces;
        }

        Mesh mesh = model.Mesh;
        List<List<Point>> pieces = [];
        foreach (Point[] edge in Of(mesh, OrientedCurve.Of(mesh, curve, origin).Edges).Chunk(3))
        {
            if (pieces.Count == 0 || !Meet(pieces[^1][^1], edge))
            {
                pieces.Add([]);
            }

            pieces[^1].AddRange(edge);
        }

        return pieces;
    }

    public static bool IsClosed(List<Point> piece) => Meet(piece[^1], [piece[0], piece[1]]);

    /// <summary>
    /// Tells whether the points <c>next</c> start at <c>end</c>, to within a millionth of their spacing.
    /// </summary>
    private static bool Meet(Point end, Point[] next) => (end - next[0]).Length < 1e-6 * (next[1] - next[0]).Length;
}
