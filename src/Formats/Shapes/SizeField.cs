namespace KiteVerify.Formats.Shapes;

/// <summary>
/// Writes the part of a Gmsh script that sets the cell sizes inside the faces (the connected parts of regions). Each
/// face has its own size, and cells grow to it quickly from the short edges of its border: size = min(the face's size,
/// an edge's length + 0.7 × the distance from that edge's nodes). Left to itself, Gmsh would spread a short edge's size
/// over the whole face.
/// </summary>
internal static class SizeField
{
    /// <summary>How much the size grows per unit of distance from a short edge.</summary>
    private const double Growth = 0.7;

    /// <summary>Sizes are rounded to powers of this ratio, so that a few of Gmsh's fields serve all edges.</summary>
    private const double Ratio = 1.4;

    /// <summary>Yields the statements that define Gmsh's size fields, each without its last semicolon.</summary>
    /// <param name="number">Gives the number that a node's point has in the script.</param>
    public static IEnumerable<FormattableString> Statements(
        Skeleton skeleton, List<Face> faces, Func<Filling, double> size, Func<Point, int> number)
    {
        int fields = 0;
        List<int> restricted = [];
        foreach (var alike in faces.Index().GroupBy(face => size(face.Item.Filling)))
        {
            fields++;
            List<int> parts = [fields];
            yield return $"Field[{fields}] = MathEval; Field[{fields}].F = \"{alike.Key:G9}\"";

            // The nodes of short edges are grouped by the power of the ratio by which they fall short of the size.
            var classes =
                from way in alike.SelectMany(face => face.Item.Loops).SelectMany(loop => loop)
                let link = skeleton.Links[way < 0 ? ~way : way]
                let length = (skeleton.Nodes[link.End] - skeleton.Nodes[link.Start]).Length
                from node in new[] { link.Start, link.End }
                group number(skeleton.Nodes[node]) by Math.Floor(Math.Log(alike.Key / length, Ratio)) into points
                where points.Key > 0
                select points;
            foreach (IGrouping<double, int> points in classes)
            {
                double least = alike.Key / Math.Pow(Ratio, points.Key);
                fields++;
                yield return $"Field[{fields}] = Distance";
                yield return $"Field[{fields}].PointsList = {{{string.Join(", ", points.Distinct())}}}";
                fields++;
                yield return $"Field[{fields}] = MathEval";
                yield return $"Field[{fields}].F = \"{least:G9} + {Growth} * F{fields - 1}\"";
                parts.Add(fields);
            }

            fields++;
            yield return $"Field[{fields}] = Min; Field[{fields}].FieldsList = {{{string.Join(", ", parts)}}}";
            fields++;
            yield return $"Field[{fields}] = Restrict; Field[{fields}].InField = {fields - 1}";
            string surfaces = string.Join(", ", alike.Select(face => face.Index + 1));
            yield return $"Field[{fields}].SurfacesList = {{{surfaces}}}";
            restricted.Add(fields);
        }

        fields++;
        yield return $"Field[{fields}] = Min; Field[{fields}].FieldsList = {{{string.Join(", ", restricted)}}}";
        yield return $"Background Field = {fields}; Mesh.MeshSizeExtendFromBoundary = 0; Mesh.MeshSizeFromPoints = 0";
    }
}
