namespace KiteVerify.Problems.Meshing.Building;

/// <summary>Carries groups over to the finished cells and edges. Empty groups are left out, so that naming one is an error.</summary>
internal static class MeshGrouping
{
    public static List<Region> Regions(GroupTable<int> table, int[] cellOfRaw, MeshMessages messages)
    {
        var regions = new List<Region>();
        int[] lastRegion = new int[cellOfRaw.Length];
        foreach (var (number, name, members) in table.Groups)
        {
            var cells = new List<int>(members.Count);
            foreach (int member in members)
            {
                if (lastRegion[cellOfRaw[member]] != regions.Count + 1)
                {
                    lastRegion[cellOfRaw[member]] = regions.Count + 1;
                    cells.Add(cellOfRaw[member]);
                }
            }

            if (cells.Count > 0)
            {
                cells.Sort();
                regions.Add(new(number, name, [.. cells]));
            }
            else
            {
                messages.Warn($"region \"{name}\" has no cells and is left out.");
            }
        }

        return regions;
    }

    public static List<Curve> Curves(GroupTable<Segment> table, EdgeIndex edges, int[] vertexOfNode, List<Point> nodes, MeshMessages messages)
    {
        var curves = new List<Curve>();
        foreach (var (number, name, members) in table.Groups)
        {
            List<Segment> distinct = [.. members.DistinctBy(segment => (Math.Min(segment.From, segment.To), Math.Max(segment.From, segment.To)))];
            var curve = new Curve(number, name, [.. distinct.Select(Find).Where(edge => edge.Edge >= 0)]);
            if (distinct.Count == 0)
            {
                messages.Warn($"curve \"{name}\" has no edges and is left out.");
            }
            else if (curve.Edges.Length < distinct.Count)
            {
                messages.Warn(
                    $"{distinct.Count - curve.Edges.Length} of the {distinct.Count} segments of curve \"{curve.Label}\" are not edges of cells " +
                    $"and are left out, the first at {nodes[distinct.Find(segment => Find(segment).Edge < 0).From]}. " +
                    "Embed the curve in the surface (in Gmsh: Curve{...} In Surface{...}).");
            }

            if (curve.Edges.Length > 0)
            {
                curves.Add(curve);
            }
        }

        return curves;

        CurveEdge Find(Segment segment)
        {
            int from = vertexOfNode[segment.From], to = vertexOfNode[segment.To];
            if (from < 0 || to < 0)
            {
                return new(-1, false);
            }

            return edges.Find(from, to) is >= 0 and var along ? new(along, false) : new(edges.Find(to, from), true);
        }
    }
}
