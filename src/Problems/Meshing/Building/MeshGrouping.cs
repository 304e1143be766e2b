namespace KiteVerify.Problems.Meshing.Building;

/// <summary>
/// Turns the groups that <see cref="MeshBuilder"/> collected into the regions and curves of the finished mesh, whose
/// cells and vertices may be numbered differently. Empty groups are left out, so that naming one is an error.
/// </summary>
internal static class MeshGrouping
{
    /// <summary>Returns the regions, each with its cells sorted and listed once.</summary>
    /// <param name="cellOfRaw">For each cell as it was added, its index in the mesh.</param>
    public static List<Region> Regions(GroupTable<int> table, int[] cellOfRaw, MeshMessages messages)
    {
        var regions = new List<Region>();

        // Each cell is marked with the last region that took it, counted from 1.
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

    /// <summary>
    /// Returns the curves, or in space the surfaces. A segment that is no facet of a cell is left out with a warning.
    /// </summary>
    public static List<Curve> Curves(
        GroupTable<Segment> table,
        int dimension,
        EdgeIndex edges,
        int[] vertexOfNode,
        List<Point> nodes,
        MeshMessages messages)
    {
        var (group, pieces, facets, remedy) = dimension == 3
            ? ("surface", "triangles", "faces",
                "Embed the surface in the volume (in Gmsh: BooleanFragments, or Surface{...} In Volume{...}).")
            : ("curve", "segments", "edges", "Embed the curve in the surface (in Gmsh: Curve{...} In Surface{...}).");
        var curves = new List<Curve>();
        foreach (var (number, name, members) in table.Groups)
        {
            List<Segment> distinct = [.. members.DistinctBy(segment => segment.Key)];
            var curve = new Curve(number, name, [.. distinct.Select(Find).Where(edge => edge.Edge >= 0)]);
            if (distinct.Count == 0)
            {
                messages.Warn($"{group} \"{name}\" has no {facets} and is left out.");
            }
            else if (curve.Edges.Length < distinct.Count)
            {
                messages.Warn(
                    $"{distinct.Count - curve.Edges.Length} of the {distinct.Count} {pieces} of {group} "
                    + $"\"{curve.Label}\" are not {facets} of cells and are left out, the first at "
                    + $"{nodes[distinct.Find(segment => Find(segment).Edge < 0).From].ToString(dimension)}. {remedy}");
            }

            if (curve.Edges.Length > 0)
            {
                curves.Add(curve);
            }
        }

        return curves;

        CurveEdge Find(Segment segment)
        {
            int third = dimension == 3 ? vertexOfNode[segment.Third] : -1;
            var facet = new Segment(vertexOfNode[segment.From], vertexOfNode[segment.To], third);
            if (facet.From < 0 || facet.To < 0 || (dimension == 3 && facet.Third < 0))
            {
                return new(-1, false);
            }

            int along = facet.FindIn(edges);
            return along >= 0 ? new(along, false) : new(facet.Reversed.FindIn(edges), true);
        }
    }
}
