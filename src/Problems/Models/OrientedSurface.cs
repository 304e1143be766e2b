using KiteVerify.CellMethod.Bases;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Models;

/// <summary>
/// The triangular facets of a named surface in a mesh of tetrahedra, turned so that a flux through the surface counts
/// as positive along their normals. As for an <see cref="OrientedCurve"/>, that side follows from the shape of each
/// connected piece alone.
/// </summary>
/// <param name="Direction">
/// The positive side in words: "outward", "out of the mesh", "+x", "+y" or "+z". It lists several if the pieces differ.
/// </param>
internal sealed record OrientedSurface(CurveEdge[] Facets, string Direction)
{
    /// <summary>
    /// Orients the named surface by a breadth-first search from facet to facet. It refuses a surface that branches or
    /// has only one side.
    /// </summary>
    public static OrientedSurface Of(Mesh mesh, string name, Origin origin)
    {
        CurveEdge[] facets =
            [.. mesh.CurveEdges(name, origin).DistinctBy(facet => Math.Max(facet.Edge, mesh.Twins[facet.Edge]))];
        ILookup<(int, int), int> around = facets
            .SelectMany(facet => Rim(mesh, facet), (facet, edge) => (facet.Edge, Ends: Sorted(edge)))
            .ToLookup(entry => entry.Ends, entry => entry.Edge);
        var turned = new Dictionary<int, CurveEdge>();
        var pieces = new List<OrientedSurface>();
        foreach (CurveEdge first in facets)
        {
            if (!turned.TryAdd(first.Edge, first))
            {
                continue;
            }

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

        // This adds the facets beyond an edge to the piece. Facets whose normals agree run along their common edge in
        // opposite directions.
        void Spread(List<CurveEdge> piece, (int From, int To) edge, int[] others)
        {
            foreach (int other in others)
            {
                var agreeing = new CurveEdge(other, Rim(mesh, new(other, false)).Contains(edge));
                if (turned.TryAdd(other, agreeing))
                {
                    piece.Add(agreeing);
                }

                if (others.Length > 1 || turned[other] != agreeing)
                {
                    throw origin.Error($"surface {Names.Quote(name)} {(others.Length > 1 ? "branches" : "twists")} at "
                        + $"{mesh.Show(mesh.Vertices[edge.From])}, so it has no two sides. Name each part.");
                }
            }
        }
    }

    /// <summary>Returns the point of a facet with these barycentric weights of its second and third vertex.</summary>
    public static Point PositionOn(Mesh mesh, int facet, double second, double third)
    {
        var (cell, opposite) = Math.DivRem(facet, 4);
        Point Vertex(int axis) => mesh.Shape.ToCell(mesh.Shape.Neighbour(opposite, axis), default);
        return mesh.Map(
            new(cell, 0, (1 - second - third) * Vertex(0) + second * Vertex(1) + third * Vertex(2))).Position;
    }

    /// <summary>
    /// Returns Gauss points that integrate the flux n · (E × H) exactly on each third of a facet, which is a side of
    /// one of the tetrahedron's four hexahedral corners. The element of each point is n dS.
    /// </summary>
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

    /// <summary>Returns the unit normal times the area of the flat triangle through a facet's vertices.</summary>
    public static Point Area(Mesh mesh, CurveEdge facet)
    {
        Point[] at = Array.ConvertAll(mesh.VerticesOfFacet(facet.Edge), vertex => mesh.Vertices[vertex]);
        return (facet.Reversed ? -0.5 : 0.5) * (at[1] - at[0]).Cross(at[2] - at[0]);
    }

    /// <summary>
    /// Returns a point on a side of a corner in the coordinates of the cell beyond that side. Each coordinate goes to
    /// the axis that points to the same vertex of the mesh.
    /// </summary>
    private static CornerPoint SeenFrom(Mesh mesh, int cell, CornerPoint point, int side)
    {
        int Image(int corner) => mesh.VerticesOf(cell).IndexOf(mesh.VerticesOf(point.Cell)[corner]);
        Point Along(int axis) =>
            Point.Along((Image(point.Corner) ^ Image(mesh.Shape.Neighbour(point.Corner, axis))) - 1, point.Xi[axis]);
        return new(cell, Image(point.Corner), Along((side + 1) % 3) + Along((side + 2) % 3));
    }

    /// <summary>
    /// Orients one connected piece: out of the mesh if it is open and on the boundary, outward if it is closed or a
    /// tube, and otherwise along the axis that it faces most.
    /// </summary>
    private static OrientedSurface Orient(Mesh mesh, List<CurveEdge> piece, bool isClosed)
    {
        (Point Area, Point At)[] parts =
            [.. piece.Select(facet => (Area(mesh, facet), PositionOn(mesh, facet.Edge, 1.0 / 3, 1.0 / 3)))];
        Point net = parts.Aggregate(default(Point), (sum, part) => sum + part.Area);
        int axis = Enumerable.Range(0, 3)
            .First(one => Enumerable.Range(0, 3).All(other => Math.Abs(net[one]) >= (1 - 1e-9) * Math.Abs(net[other])));

        // A tube faces no way as a whole, and counts as closed.
        bool isTube = net.Length < 1e-3 * parts.Sum(part => part.Area.Length);
        bool keep;
        string direction;
        if (!isClosed && piece.TrueForAll(facet => mesh.Twins[facet.Edge] < 0))
        {
            keep = !piece[0].Reversed;
            direction = "out of the mesh";
        }
        else if (isClosed || isTube)
        {
            // The sum is three times the enclosed volume, and is positive if the normals point outward.
            keep = parts.Sum(part => part.Area.Dot(part.At - parts[0].At)) > 0;
            direction = "outward";
        }
        else
        {
            keep = net[axis] > 0;
            direction = $"+{"xyz"[axis]}";
        }

        return new([.. piece.Select(facet => facet with { Reversed = facet.Reversed == keep })], direction);
    }

    /// <summary>Returns the three edges of a facet, directed counter-clockwise around its normal.</summary>
    private static (int From, int To)[] Rim(Mesh mesh, CurveEdge facet)
    {
        int[] vertices = mesh.VerticesOfFacet(facet.Edge);
        var (a, b, c) = (vertices[0], vertices[facet.Reversed ? 2 : 1], vertices[facet.Reversed ? 1 : 2]);
        return [(a, b), (b, c), (c, a)];
    }

    private static (int, int) Sorted((int From, int To) edge) =>
        (Math.Min(edge.From, edge.To), Math.Max(edge.From, edge.To));
}
