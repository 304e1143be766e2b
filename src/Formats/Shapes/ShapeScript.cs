using System.Globalization;
using System.Text;

namespace KiteVerify.Formats.Shapes;

/// <summary>
/// Writes the Gmsh script (.geo) that meshes a case's shapes. The borders have already been cut into edges, so each
/// curve of the script is exactly one edge of the mesh. Gmsh only fills the faces with triangles and curves the cells.
/// </summary>
internal static class ShapeScript
{
    /// <summary>
    /// Returns whether a name can pass through Gmsh unchanged. Its strings have no escapes, and its files cut a name
    /// off after 128 bytes.
    /// </summary>
    public static bool CanHold(string name) =>
        name.Trim() == name && Encoding.UTF8.GetByteCount(name) is > 0 and <= 120
        && !name.Any(letter => letter is '"' or '\\' || char.IsControl(letter));

    /// <summary>Returns the text of the script, with a physical group for each region and each wall.</summary>
    /// <param name="size">The longest edge in each filling (region).</param>
    /// <param name="order">The geometry order of curved cells.</param>
    /// <param name="withDevice">
    /// If false, the faces of the device's shapes join the regions that lie beneath them.
    /// </param>
    public static string Write(
        Drawing drawing, Skeleton skeleton, List<Face> faces, Func<Filling, double> size, int order, bool withDevice)
    {
        var text = new StringBuilder(
            "// Written by kite from [geometry] and [[shapes]]. Each curve is one edge of the mesh.\n");
        void Line(FormattableString line) => text.Append(line.ToString(CultureInfo.InvariantCulture)).Append(";\n");
        Dictionary<Point, int> points = [];

        // This returns a point's number in the script, and declares the point when it is first used.
        int Point(Point at)
        {
            if (points.TryAdd(at, points.Count + 1))
            {
                Line($"Point({points.Count}) = {{{at.X:R}, {at.Y:R}, 0}}");
            }

            return points[at];
        }

        void Groups(string kind, string[] names, ILookup<string, int> members)
        {
            foreach (var (index, name) in names.Index().Where(group => members.Contains(group.Item)))
            {
                Line($"Physical {kind}(\"{name}\", {index + 1}) = {{{List(members[name])}}}");
            }
        }

        Line($"Geometry.AutoCoherence = 0");
        foreach (var (index, (from, to, border)) in skeleton.Links.Index())
        {
            int start = Point(skeleton.Nodes[from]), end = Point(skeleton.Nodes[to]);
            Stroke stroke = border.Stroke;
            Point major = stroke.Origin + (stroke.U.Length > stroke.V.Length ? stroke.U : stroke.V);
            var (kind, through) = stroke.IsElliptic ? ("Ellipse", $"{Point(stroke.Origin)}, {Point(major)}, ")
                : stroke.IsArc ? ("Circle", $"{Point(stroke.Origin)}, ")
                : ("Line", "");
            Line($"{kind}({index + 1}) = {{{start}, {through}{end}}}");
        }

        int loops = 0;
        foreach (var (index, face) in faces.Index())
        {
            foreach (int[] loop in face.Loops)
            {
                loops++;
                Line($"Curve Loop({loops}) = {{{List(loop)}}}");
            }

            string own = List(Enumerable.Range(loops - face.Loops.Count, face.Loops.Count));
            Line($"Plane Surface({index + 1}) = {{{own}}}");
        }

        Groups("Surface", drawing.Regions, faces.Index().ToLookup(
            face => (withDevice ? null : face.Item.Filling.Beneath) ?? face.Item.Filling.Name, face => face.Index));
        Groups("Curve", drawing.Walls, (
            from link in skeleton.Links.Index()
            from side in new[] { link.Item.Border.Left, link.Item.Border.Right }
            where side.IsVoid
            select (side.Name, link.Index)).ToLookup(wall => wall.Name, wall => wall.Index));
        Line($"Transfinite Curve{{1:{skeleton.Links.Count}}} = 2");

        // Collecting the statements first lets any point that they use be declared before them.
        List<FormattableString> sizeStatements = SizeField.Statements(skeleton, faces, size, Point).ToList();
        foreach (FormattableString statement in sizeStatements)
        {
            Line(statement);
        }

        Line($"Mesh.MinimumCurvePoints = 2; Mesh.MinimumCirclePoints = 2");
        Line($"Mesh.ElementOrder = {(skeleton.Links.Exists(link => link.Border.Stroke.IsArc) ? order : 1)}");
        return text.ToString();
    }

    /// <summary>
    /// Formats indices from 0 as Gmsh's list. Gmsh counts from 1, and −n is curve n backward, which is our ~(n − 1).
    /// </summary>
    private static string List(IEnumerable<int> indices) =>
        string.Join(
            ", ", indices.Select(index => (index < 0 ? index : index + 1).ToString(CultureInfo.InvariantCulture)));
}
