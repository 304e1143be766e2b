using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Pictures;

/// <summary>A copy of the domain at Offset + Flip × position, on which f is multiplied by a sign.</summary>
internal readonly record struct MirrorImage(Point Offset, Point Flip, int Sign)
{
    private static readonly string[] Sides = ["left", "right", "bottom", "top"];

    public static MirrorImage Itself { get; } = new(default, new(1, 1), 1);

    /// <summary>The domain and its images. Refuses a side that is no mirror.</summary>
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

    public Point Place(Point point) => Offset + Flipped(point);

    /// <summary>The point of the domain that is shown at a place.</summary>
    public Point Origin(Point place) => Flipped(place - Offset);

    /// <summary>
    /// u is a vector and f an axial one, so beside an even f the normal u is even and the tangential u odd.
    /// </summary>
    public FieldValue Of(FieldValue value) =>
        new(Sign * Flip.X * Flip.Y * Flipped(value.Electric), Sign * value.Magnetic);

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

    private MirrorImage After(MirrorImage first) => new(Place(first.Offset), Flipped(first.Flip), Sign * first.Sign);

    private Point Flipped(Point vector) => new(Flip.X * vector.X, Flip.Y * vector.Y);
}
