using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.FarFields;

/// <summary>
/// A straight, reflecting wall that runs out to infinity, such as a ground plane or a plane of symmetry.
/// </summary>
/// <param name="Normal">The unit normal, which points into the mesh.</param>
/// <param name="Level">The value of Normal · x at the points x of the wall.</param>
/// <param name="Wall">
/// The type of wall. The scalar field is even about an electric wall, and odd about a magnetic one.
/// </param>
internal sealed record Mirror(Point Normal, double Level, Wall Wall)
{
    /// <summary>Returns a point's distance from the wall, which is negative behind it.</summary>
    public double Height(Point at) => Normal.Dot(at) - Level;

    public DeviceImage Reflect(DeviceImage image) => new(
        (Matrix3.Identity + -2 * Matrix3.Outer(Normal, Normal)) * image.Turn,
        image.Shift - 2 * Height(image.Shift) * Normal,
        Wall == Wall.Electric ? image.Sign : -image.Sign);
}

/// <summary>
/// A mirror image of the device: its point x lies at Turn × x + Shift, and its scalar field is multiplied by Sign.
/// </summary>
internal sealed record DeviceImage(Matrix3 Turn, Point Shift, int Sign);

/// <summary>
/// Finds the mirror walls of an open model, and the images of the device in them. By the method of images, the far
/// field is that of the device and all its images in free space. The constructor refuses walls that have no finite set
/// of images.
/// </summary>
internal sealed class Mirrors
{
    private readonly double tolerance;

    public Mirrors(WaveSystem system, Origin origin)
    {
        Mesh mesh = system.Mesh;
        var (min, max) = mesh.BoundingBox();
        tolerance = 1e-7 * (max - min).Length;
        int[] rim = [.. Enumerable.Range(0, mesh.Twins.Length).Where(edge => mesh.Twins[edge] < 0)];
        int[] Ends(int edge) => [mesh.Edges.From(edge), mesh.Edges.To(edge)];
        HashSet<int> absorbing = [.. rim.Where(edge => system.Walls[edge] == Wall.Absorbing).SelectMany(Ends)];

        // A mirror is a reflecting edge that leads into the open region (the matched layer or an absorbing wall), and
        // that has no part of that region behind it.
        bool IsOpen(int vertex) => system.Layer?.Depth(mesh.Vertices[vertex]) > 1e-6 || absorbing.Contains(vertex);
        foreach (int edge in rim.Where(edge => !system.Walls[edge].IsOpen && Ends(edge).Count(IsOpen) == 1))
        {
            Point from = mesh.Vertices[mesh.Edges.From(edge)], along = mesh.Vertices[mesh.Edges.To(edge)] - from;
            Point normal = 1 / along.Length * new Point(-along.Y, along.X);
            var mirror = new Mirror(normal, normal.Dot(from), system.Walls[edge]);
            if (!Walls.Exists(known => known.Normal.Dot(normal) > 1 - 1e-10 && known.Wall == mirror.Wall)
                && mesh.CellVertices.Where(IsOpen).All(vertex => mirror.Height(mesh.Vertices[vertex]) > -tolerance))
            {
                Walls.Add(mirror);
            }
        }

        // Two mirrors at the angle π / n make 2n images, which agree in sign if n is even or the walls are alike.
        double n = Walls is [var a, var b]
            ? Math.PI / Math.Acos(Math.Clamp(-a.Normal.Dot(b.Normal), -1, 1))
            : Walls.Count;
        bool dividesHalfTurn = Math.Abs(n - Math.Round(n)) < 1e-6 && n < 100;
        bool signsClash = Walls.Count == 2 && Walls[0].Wall != Walls[1].Wall && Math.Round(n) % 2 == 1;
        if (Walls.Count > 2 || !dividesHalfTurn || signsClash)
        {
            throw origin.Error(
                "a far field needs open space, or that beside one mirror wall, or between two at 180° / n, "
                + "where n is even if they differ in type. These walls are none of that. Put a PML on more sides.");
        }

        while (Images.Count < 2 * Math.Round(n))
        {
            Images.Add(Walls[Images.Count % Walls.Count].Reflect(Images[^1]));
        }

        Centre = Walls switch
        {
            [var one, var other] => Matrix3.FromColumns(one.Normal, other.Normal).Transposed().Inverse()
                * new Point(one.Level, other.Level),
            [var only] => only.Level * only.Normal,
            _ => default,
        };
    }

    public List<Mirror> Walls { get; } = [];

    /// <summary>The device itself, followed by its images.</summary>
    public List<DeviceImage> Images { get; } = [new(Matrix3.Identity, default, 1)];

    /// <summary>A point that lies on all the walls, or the origin if there are none.</summary>
    public Point Centre { get; }

    /// <summary>
    /// A direction in which a ray meets no wall. Its odd numbers make it unlikely to be parallel to an edge of the
    /// mesh.
    /// </summary>
    public Point Away
    {
        get
        {
            if (Walls.Count == 0)
            {
                return new(0.8137, 0.5813);
            }

            Point inward = Walls.Aggregate(default(Point), (sum, wall) => sum + wall.Normal);
            return inward + 0.01237 * new Point(-inward.Y, inward.X);
        }
    }

    /// <summary>Tells whether a point lies behind one of the walls.</summary>
    public bool Hide(Point at) => Walls.Exists(wall => wall.Height(at) < -tolerance);

    /// <summary>Moves a point that lies on or behind a wall, as in a groove, to just in front of that wall.</summary>
    public Point InFront(Point at) =>
        Walls.Aggregate(at, (moved, wall) => moved + Math.Max(0, 2 * tolerance - wall.Height(moved)) * wall.Normal);

    /// <summary>Returns the wall on which a point lies, or null if there is none.</summary>
    public Mirror? At(Point at) => Walls.Find(wall => Math.Abs(wall.Height(at)) < tolerance);
}
