using KiteVerify.CellMethod.Bases;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Models;

/// <summary>
/// The edges of a named curve of the mesh, chained in order and directed so that a flux through the curve counts as
/// positive toward their right. That side follows from the shape of each connected piece alone, not from the direction
/// in which it was drawn. Monitors and ports integrate along it.
/// </summary>
/// <param name="Edges">The edges, one connected piece after another.</param>
/// <param name="Direction">
/// The positive side in words: "outward", "out of the mesh", "+x" or "+y". It lists several if the pieces differ.
/// </param>
internal sealed record OrientedCurve(CurveEdge[] Edges, string Direction)
{
    /// <summary>Orders and orients the named curve. It refuses a curve that branches.</summary>
    public static OrientedCurve Of(Mesh mesh, string name, Origin origin)
    {
        // An inner edge has a twin in the neighbouring cell, and only one of the two is kept.
        CurveEdge[] edges =
            [.. mesh.CurveEdges(name, origin).DistinctBy(edge => Math.Max(edge.Edge, mesh.Twins[edge.Edge]))];
        ILookup<int, CurveEdge> leaving = edges.Concat(edges.Select(Flipped)).ToLookup(edge => Tail(mesh, edge));
        if (leaving.FirstOrDefault(atVertex => atVertex.Count() > 2) is { } fork)
        {
            throw origin.Error(
                $"curve {Names.Quote(name)} branches at {mesh.Vertices[fork.Key]}, so it has no two sides. "
                + "Give each branch its own name.");
        }

        var visited = new HashSet<int>();
        var pieces = new List<OrientedCurve>();

        // Open pieces come first, each from one of its ends. What is left is closed.
        foreach (IGrouping<int, CurveEdge> start in leaving.OrderBy(atVertex => atVertex.Count()))
        {
            var piece = new List<CurveEdge>();
            int vertex = start.Key;
            while (leaving[vertex].Where(edge => !visited.Contains(edge.Edge)).ToArray() is [var next, ..])
            {
                visited.Add(next.Edge);
                piece.Add(next);
                vertex = Head(mesh, next);
            }

            if (piece.Count > 0)
            {
                pieces.Add(Orient(mesh, piece));
            }
        }

        return new([.. pieces.SelectMany(piece => piece.Edges)],
            string.Join(", ", pieces.Select(piece => piece.Direction).Distinct()));
    }

    /// <summary>
    /// Returns the point at a fraction <c>share</c> of a directed edge, in the coordinates of the nearer corner of the
    /// edge's cell. A corner, or kite, is the part of a cell at one vertex.
    /// </summary>
    public static CornerPoint PointOn(Mesh mesh, int edge, double share)
    {
        var (cell, corner) = Math.DivRem(edge, mesh.Shape.Corners);
        return share <= 0.5
            ? new(cell, corner, CellShape.OnSide(0, share))
            : new(cell, mesh.Shape.Next(corner), CellShape.OnSide(1, 1 - share));
    }

    /// <summary>Returns the derivative of the position of <see cref="PointOn"/> with respect to <c>share</c>.</summary>
    public static Point TangentOn(Mesh mesh, int edge, double share) =>
        mesh.Map(PointOn(mesh, edge, share)).Jacobian * (share <= 0.5 ? new Point(1, 0) : new(0, -1));

    /// <summary>
    /// Chooses the positive side of an open curve from its chord, the vector from its start to its end. Returns whether
    /// that side is on the right, and its name.
    /// </summary>
    public static (bool OnRight, string Direction) Across(Point chord) =>
        Math.Abs(chord.Y) >= (1 - 1e-9) * Math.Abs(chord.X) ? (chord.Y > 0, "+x") : (chord.X < 0, "+y");

    /// <summary>
    /// Returns Gauss points in order along the curve. On each half of an edge they integrate the flux f u·t exactly,
    /// where f is the scalar field and u·t the tangential vector field of this polynomial order.
    /// </summary>
    public List<CurvePoint> Points(Mesh mesh, int order)
    {
        Quadrature half = Quadrature.OnSide(0, order + 1);
        (double Share, double Weight)[] rule =
            [.. half.Points.Zip(half.Weights)
                .SelectMany(node => new[] { (node.First.X, node.Second), (1 - node.First.X, node.Second) }).Order()];
        var points = new List<CurvePoint>();
        double distance = 0;
        foreach (var (edge, reversed) in Edges)
        {
            double length = rule.Sum(node => node.Weight * TangentOn(mesh, edge, node.Share).Length);
            foreach (var (along, weight) in rule)
            {
                double share = reversed ? 1 - along : along;
                CornerPoint own = PointOn(mesh, edge, share);
                CornerPoint[] places = mesh.Twins[edge] < 0 ? [own] : [own, PointOn(mesh, mesh.Twins[edge], 1 - share)];
                Point element = (reversed ? -weight : weight) * TangentOn(mesh, edge, share);
                points.Add(new(places, mesh.Map(own).Position, element, distance + along * length));
            }

            distance += length;
        }

        return points;
    }

    /// <summary>
    /// Orients one connected piece: outward if it is closed, out of the mesh if it lies on the boundary, and otherwise
    /// toward +x or +y.
    /// </summary>
    private static OrientedCurve Orient(Mesh mesh, List<CurveEdge> piece)
    {
        int first = Tail(mesh, piece[0]), last = Head(mesh, piece[^1]);
        Point From(int vertex) => mesh.Vertices[vertex] - mesh.Vertices[first];
        Point chord = From(last);
        bool keep;
        string direction;
        if (first == last)
        {
            double twiceArea = piece.Sum(edge => From(Tail(mesh, edge)).CrossZ(From(Head(mesh, edge))));
            keep = twiceArea > 0;
            direction = "outward";
        }
        else if (piece.TrueForAll(edge => mesh.Twins[edge.Edge] < 0))
        {
            keep = !piece[0].Reversed;
            direction = "out of the mesh";
        }
        else
        {
            (keep, direction) = Across(chord);
        }

        return new(keep ? [.. piece] : [.. piece.Select(Flipped).Reverse()], direction);
    }

    private static CurveEdge Flipped(CurveEdge edge) => edge with { Reversed = !edge.Reversed };

    private static int Tail(Mesh mesh, CurveEdge edge) => End(mesh, edge.Edge, edge.Reversed ? 1 : 0);

    private static int Head(Mesh mesh, CurveEdge edge) => End(mesh, edge.Edge, edge.Reversed ? 0 : 1);

    private static int End(Mesh mesh, int edge, int end)
    {
        var (cell, corner, _) = PointOn(mesh, edge, end);
        return mesh.CellVertices[cell * mesh.Shape.Corners + corner];
    }
}
