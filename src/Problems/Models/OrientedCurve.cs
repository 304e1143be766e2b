using KiteVerify.CellMethod.Bases;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Models;

/// <summary>
/// A curve's edges in order, with the positive side of its flux on their right. That side follows from
/// the shape of each connected piece alone, not from the direction in which it was drawn.
/// </summary>
/// <param name="Edges">Piece by piece.</param>
/// <param name="Direction">"outward", "out of the mesh", "+x" or "+y"; several if the pieces differ.</param>
internal sealed record OrientedCurve(CurveEdge[] Edges, string Direction)
{
    public static OrientedCurve Of(Mesh mesh, string name, Origin origin)
    {
        CurveEdge[] edges =
            [.. mesh.CurveEdges(name, origin).DistinctBy(edge => Math.Max(edge.Edge, mesh.Twins[edge.Edge]))];
        ILookup<int, CurveEdge> leaving = edges.Concat(edges.Select(Flipped)).ToLookup(edge => Tail(mesh, edge));
        if (leaving.FirstOrDefault(fan => fan.Count() > 2) is { } fork)
        {
            throw origin.Error(
                $"curve {Names.Quote(name)} branches at {mesh.Vertices[fork.Key]}, so it has no two sides. "
                + "Give each branch its own name.");
        }

        var visited = new HashSet<int>();
        var pieces = new List<OrientedCurve>();

        // Open pieces come first, each from one of its ends. What is left is closed.
        foreach (IGrouping<int, CurveEdge> start in leaving.OrderBy(fan => fan.Count()))
        {
            var piece = new List<CurveEdge>();
            int vertex = start.Key;
            while (leaving[vertex].Where(edge => !visited.Contains(edge.Edge)).ToArray() is [var next, ..])
            {
                visited.Add(next.Edge);
                piece.Add(next);
                vertex = Head(mesh, next);
            }

            pieces.AddRange(piece.Count > 0 ? [Orient(mesh, piece)] : []);
        }

        return new([.. pieces.SelectMany(piece => piece.Edges)],
            string.Join(", ", pieces.Select(piece => piece.Direction).Distinct()));
    }

    /// <summary>The point at a share of a directed edge, in the edge's cell.</summary>
    public static CornerPoint PointOn(Mesh mesh, int edge, double share)
    {
        var (cell, corner) = Math.DivRem(edge, mesh.Shape.Corners);
        return share <= 0.5
            ? new(cell, corner, CellShape.OnSide(0, share))
            : new(cell, mesh.Shape.Next(corner), CellShape.OnSide(1, 1 - share));
    }

    /// <summary>The derivative of that point's position by the share.</summary>
    public static Point TangentOn(Mesh mesh, int edge, double share) =>
        mesh.Map(PointOn(mesh, edge, share)).Jacobian * (share <= 0.5 ? new Point(1, 0) : new(0, -1));

    /// <summary>The positive side of an open curve with this chord, and whether it lies on the right.</summary>
    public static (bool OnRight, string Direction) Across(Point chord) =>
        Math.Abs(chord.Y) >= (1 - 1e-9) * Math.Abs(chord.X) ? (chord.Y > 0, "+x") : (chord.X < 0, "+y");

    /// <summary>In order: Gauss points that integrate f u·t exactly in each kite.</summary>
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

    private static OrientedCurve Orient(Mesh mesh, List<CurveEdge> piece)
    {
        int first = Tail(mesh, piece[0]), last = Head(mesh, piece[^1]);
        Point From(int vertex) => mesh.Vertices[vertex] - mesh.Vertices[first];
        Point chord = From(last);
        var (keep, direction) =
            first == last ? (piece.Sum(edge => From(Tail(mesh, edge)).CrossZ(From(Head(mesh, edge)))) > 0, "outward")
            : piece.TrueForAll(edge => mesh.Twins[edge.Edge] < 0) ? (!piece[0].Reversed, "out of the mesh")
            : Across(chord);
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
