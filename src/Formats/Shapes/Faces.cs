namespace KiteVerify.Formats.Shapes;

/// <summary>A connected part of one region of a drawing, which Gmsh fills with cells.</summary>
/// <param name="Loops">
/// The outer loop, then the loops around islands. Each lists links (edges of the mesh on the borders) with the face on
/// their left. The entry i is link i, and ~i is that link backward.
/// </param>
internal sealed record Face(Filling Filling, List<int[]> Loops);

/// <summary>
/// Finds the faces that the links of a <c>Skeleton</c> enclose, by the usual walk along the half-edges of a planar
/// graph. A half-edge is a link with a direction: i runs along link i, and its complement ~i runs back.
/// </summary>
internal static class Faces
{
    /// <summary>Returns the faces of all regions. The void has none.</summary>
    /// <param name="fault">Makes the error for a place where borders were too close to tell their sides apart.</param>
    public static List<Face> Of(Skeleton skeleton, Func<Point, Exception> fault)
    {
        Link Link(int half) => skeleton.Links[half < 0 ? ~half : half];
        int Tail(int half) => half < 0 ? Link(half).End : Link(half).Start;
        Point From(int half) => skeleton.Nodes[Tail(half)];
        Filling Left(int half) => half < 0 ? Link(half).Border.Right : Link(half).Border.Left;
        double Heading(int half) => Math.Atan2((From(~half) - From(half)).Y, (From(~half) - From(half)).X);

        int[] halfEdges = [.. Enumerable.Range(-skeleton.Links.Count, 2 * skeleton.Links.Count).Reverse()];

        // The half-edges that leave each node are sorted counter-clockwise.
        var leavingNode = halfEdges.GroupBy(Tail)
            .ToDictionary(leaving => leaving.Key, leaving => leaving.OrderBy(Heading).ToArray());
        HashSet<int> walked = [];
        List<(int[] Ways, Point[] Polygon, double Area)> loops = [];
        foreach (int first in halfEdges.Where(half => !Left(half).IsVoid && !walked.Contains(half)))
        {
            List<int> loop = [];
            int current = first;
            while (walked.Add(current))
            {
                if (Left(current) != Left(first))
                {
                    throw fault(From(current));
                }

                loop.Add(current);

                // The walk takes the sharpest turn to the left.
                int[] leaving = leavingNode[Tail(~current)];
                current = leaving[(Array.IndexOf(leaving, ~current) + leaving.Length - 1) % leaving.Length];
            }

            // The shoelace formula gives twice the signed area: positive for an outer loop, and not around an island.
            double area = loop.Sum(half => (From(half) - From(first)).CrossZ(From(~half) - From(first)));
            loops.Add(([.. loop], [.. loop.Select(From)], area));
        }

        var outer = loops.Where(loop => loop.Area > 0).OrderBy(loop => loop.Area).ToList();
        List<Face> faces = outer.ConvertAll(loop => new Face(Left(loop.Ways[0]), [loop.Ways]));

        // Each island belongs to the smallest outer loop that encloses it.
        foreach (var (island, polygon, _) in loops.Where(loop => loop.Area <= 0))
        {
            int around = outer.FindIndex(loop =>
                !loop.Polygon.Contains(polygon[0]) && Figure.Encloses(loop.Polygon, polygon[0]));
            if (around < 0 || Left(outer[around].Ways[0]) != Left(island[0]))
            {
                throw fault(polygon[0]);
            }

            faces[around].Loops.Add(island);
        }

        return faces;
    }
}
