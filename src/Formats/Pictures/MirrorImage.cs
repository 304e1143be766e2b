using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Pictures;

/// <summary>
/// A reflected copy of the domain, with which a picture shows the whole of a symmetric problem that was solved on a
/// half or a quarter. A point x appears at Offset + Flip × x, where the components of Flip are ±1 and multiply those of
/// x. The scalar field f is multiplied there by Sign.
/// </summary>
internal readonly record struct MirrorImage(Point Offset, Point Flip, int Sign)
{
    private static readonly string[] Sides = ["left", "right", "bottom", "top"];

    public static MirrorImage Itself { get; } = new(default, new(1, 1), 1);

    /// <summary>
    /// Returns the domain itself and its images in the sides that the style names. Refuses a side that is not a mirror.
    /// </summary>
    public static List<MirrorImage> Unfold(WaveSystem system, PictureStyle style)
    {
        List<MirrorImage> images = [Itself];
        foreach (var along in style.Unfold.Distinct()
            .Select(name => Names.IndexOf("side", name, Sides, style.UnfoldOrigin)).GroupBy(side => side / 2))
        {
            // Opposite mirrors each reflect what there was before both.
            MirrorImage[] mirrors = [.. along.Select(side => In(system, side, style.UnfoldOrigin))];
            images.AddRange([.. from mirror in mirrors from image in images select mirror.After(image)]);
        }

        return images;
    }

    /// <summary>Returns the place at which this image shows a point of the domain.</summary>
    public Point Place(Point point) => Offset + Flipped(point);

    /// <summary>Returns the point of the domain that this image shows at a place.</summary>
    public Point Origin(Point place) => Flipped(place - Offset);

    /// <summary>
    /// Reflects the fields. The in-plane field u is a vector and f is the z component of an axial vector, so where f is
    /// even, the normal part of u is even and its tangential part is odd.
    /// </summary>
    public FieldValue Of(FieldValue value) =>
        new(Sign * Flip.X * Flip.Y * Flipped(value.Electric), Sign * value.Magnetic);

    /// <summary>
    /// Returns the reflection in one side of the bounding box. The scalar f is even at a wall that zeroes the
    /// tangential u, and odd at a wall that zeroes f.
    /// </summary>
    private static MirrorImage In(WaveSystem system, int side, Origin origin)
    {
        Mesh mesh = system.Mesh;
        PlanarOnly.Unfolding.Refuse(mesh, origin);
        var (min, max) = mesh.BoundingBox();
        int axis = side / 2;
        double at = (side % 2 == 0 ? min : max)[axis];
        bool IsOnSide(int vertex) => Math.Abs(mesh.Vertices[vertex][axis] - at) <= 1e-7 * (max - min)[axis];
        int[] edges = [.. Enumerable.Range(0, mesh.Twins.Length)
            .Where(edge => IsOnSide(mesh.Edges.From(edge)) && IsOnSide(mesh.Edges.To(edge)))];
        Wall[] walls = [.. edges.Select(edge => system.Walls[edge]).Distinct()];
        bool behindLayer = edges.All(edge => system.Layer?.Depth(mesh.Vertices[mesh.Edges.From(edge)]) > 0.99);
        return walls is [{ Zeroed: { } zeroed }] && !behindLayer
            ? new(Point.Along(axis, 2 * at), new Point(1, 1) - Point.Along(axis, 2),
                zeroed == FieldKind.Electric ? 1 : -1)
            : throw origin.Error($"the side {Sides[side]} cannot be unfolded, as it is not one straight mirror: "
                + "all pec or all pmc, or for sound all hard or all soft, and not the back of a PML.");
    }

    /// <summary>Composes two reflections: the given one first, and then this one.</summary>
    private MirrorImage After(MirrorImage first) => new(Place(first.Offset), Flipped(first.Flip), Sign * first.Sign);

    private Point Flipped(Point vector) => new(Flip.X * vector.X, Flip.Y * vector.Y);
}
