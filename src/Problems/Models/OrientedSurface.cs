using KiteVerify.CellMethod.Bases;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Models;

/// <summary>
/// A surface's facets, with their normals toward the positive side of its flux. As for an
/// <see cref="OrientedCurve"/>, that side follows from the shape of each connected piece alone.
/// </summary>
/// <param name="Direction">"outward", "out of the mesh", "+x", "+y" or "+z"; several if the pieces differ.</param>
internal sealed record OrientedSurface(CurveEdge[] Facets, string Direction)
{
    public static OrientedSurface Of(Mesh mesh, string name, Origin origin)
    {
        CurveEdge[] facets =
            [.. mesh.CurveEdges(name, origin).DistinctBy(facet => Math.Max(facet.Edge, mesh.Twins[facet.Edge]))];
        ILookup<(int, int), int> around = facets
            .SelectMany(facet => Rim(mesh, facet), (facet, edge) => (facet.Edge, Ends: Sorted(edge)))
            .ToLookup(entry => entry.Ends, entry => entry.Edge);
        var turned = new Dictionary<int, CurveEdge>();
        var pieces = new List<OrientedSurface>();
        foreach (CurveEdge first in facets.Where(facet => turned.TryAdd(facet.Edge, facet)))
        {
            List<CurveEdge> piece = [first];
            for (int i = 0; i < piece.Count; i++)
            {
                foreach (var edge in Rim(mesh, piece[i]))
                {
                    Spread(piece, edge, [.. around[Sorted(edge)].Where(other => other != piece[i].Edge)]);
                }
            }

            bool isClosed = piece.SelectMany(facet => Rim(mesh, facet)).All(edge => around[Sorted(edge)].Count() == 2);
            pieces.Add(Orient(mesh, piece, isClosed));
        }

        return new(
            [.. pieces.SelectMany(piece => piece.Facets)],
            string.Join(", ", pieces.Select(piece => piece.Direction).Distinct()));

        // Facets that agree run along their common edge in opposite directions.
        void Spread(List<CurveEdge> piece, (int From, int To) edge, int[] others)
        {
            foreach (int other in others)
            {
                var agreeing = new CurveEdge(other, Rim(mesh, new(other, false)).Contains(edge));
                piece.AddRange(turned.TryAdd(other, agreeing) ? [agreeing] : []);
                if (others.Length > 1 || turned[other] != agreeing)
                {
                    throw origin.Error($"surface {Names.Quote(name)} {(others.Length > 1 ? "branches" : "twists")} at "
                        + $"{mesh.Show(mesh.Vertices[edge.From])}, so it has no two sides. Name each part.");
                }
            }
        }
    }

    /// <summary>The point of a facet with these shares of its second and third vertex.</summary>
    public static Point PositionOn(Mesh mesh, int facet, double second, double third)
    {
        var (cell, opposite) = Math.DivRem(facet, 4);
        Point Vertex(int axis) => mesh.Shape.ToCell(mesh.Shape.Neighbour(opposite, axis), default);
        return mesh.Map(
            new(cell, 0, (1 - second - third) * Vertex(0) + second * Vertex(1) + third * Vertex(2))).Position;
    }

    /// <summary>Gauss points that integrate n · (u × f) exactly on each corner's side. Their element is n dS.</summary>
    public List<CurvePoint> Points(Mesh mesh, int order)
    {
        Quadrature[] rules = [.. Enumerable.Range(0, 3).Select(side => Quadrature.OnSide(mesh.Shape, side, order + 1))];
        return
        [
            .. from facet in Facets
               from part in mesh.Shape.SidesOf(facet.Edge % 4)
               from node in rules[part.Side].Points.Zip(rules[part.Side].Weights)
               let own = new CornerPoint(facet.Edge / 4, part.Corner, node.First)
               let at = mesh.Map(own)
               let twin = mesh.Twins[facet.Edge]
               select new CurvePoint(
                   twin < 0 ? [own] : [own, SeenFrom(mesh, twin / 4, own, part.Side)],
                   at.Position,
                   (facet.Reversed ? -node.Second : node.Second) * CellShape.OutwardArea(at.Jacobian, part.Side),
                   0),
        ];
    }

    /// <summary>n dS of a facet's flat triangle.</summary>
    public static Point Area(Mesh mesh, CurveEdge facet)
    {
        Point[] at = Array.ConvertAll(mesh.VerticesOfFacet(facet.Edge), vertex => mesh.Vertices[vertex]);
        return (facet.Reversed ? -0.5 : 0.5) * (at[1] - at[0]).Cross(at[2] - at[0]);
    }

    // A point on a side, in the cell beyond it. An axis keeps the vertex that it points to.
    private static CornerPoint SeenFrom(Mesh mesh, int cell, CornerPoint point, int side)
    {
        int Image(int corner) => mesh.VerticesOf(cell).IndexOf(mesh.VerticesOf(point.Cell)[corner]);
        Point Along(int axis) =>
            Point.Along((Image(point.Corner) ^ Image(mesh.Shape.Neighbour(point.Corner, axis))) - 1, point.Xi[axis]);
        return new(cell, Image(point.Corner), Along((side + 1) % 3) + Along((side + 2) % 3));
    }

    private static OrientedSurface Orient(Mesh mesh, List<CurveEdge> piece, bool isClosed)
    {
        (Point Area, Point At)[] parts =
            [.. piece.Select(facet => (Area(mesh, facet), PositionOn(mesh, facet.Edge, 1.0 / 3, 1.0 / 3)))];
        Point net = parts.Aggregate(default(Point), (sum, part) => sum + part.Area);
        int axis = Enumerable.Range(0, 3)
            .First(one => Enumerable.Range(0, 3).All(other => Math.Abs(net[one]) >= (1 - 1e-9) * Math.Abs(net[other])));

        // A tube faces no way as a whole, and counts as closed.
        bool isTube = net.Length < 1e-3 * parts.Sum(part => part.Area.Length);
        var (keep, direction) =
            !isClosed && piece.TrueForAll(facet => mesh.Twins[facet.Edge] < 0) ? (!piece[0].Reversed, "out of the mesh")
            : isClosed || isTube ? (parts.Sum(part => part.Area.Dot(part.At - parts[0].At)) > 0, "outward")
            : (net[axis] > 0, $"+{"xyz"[axis]}");
        return new([.. piece.Select(facet => facet with { Reversed = facet.Reversed == keep })], direction);
    }

    // Its edges, directed round its normal.
    private static (int From, int To)[] Rim(Mesh mesh, CurveEdge facet)
    {
        int[] vertices = mesh.VerticesOfFacet(facet.Edge);
        var (a, b, c) = (vertices[0], vertices[facet.Reversed ? 2 : 1], vertices[facet.Reversed ? 1 : 2]);
        return [(a, b), (b, c), (c, a)];
    }

    private static (int, int) Sorted((int From, int To) edge) =>
        (Math.Min(edge.From, edge.To), Math.Max(edge.From, edge.To));
}
