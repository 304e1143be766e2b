using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Formats.Meshes.Drafts;

/// <summary>
/// Collects what a mesh file says about periodicity while it is read: the nodes that are declared to be copies of each
/// other. The lattice vectors follow from the displacements between them.
/// </summary>
internal sealed class DraftLattice
{
    private const double Tolerance = 1e-4;

    /// <summary>
    /// The pairs of nodes, each from an original to its copy. A group holds the pairs of one mapping.
    /// </summary>
    public GroupTable<Segment> Copies { get; } = new();

    /// <summary>
    /// The bounding boxes of the curves of the geometry that was meshed, or of pieces of those curves.
    /// </summary>
    public List<DrawnCurve> Curves { get; } = [];

    /// <summary>
    /// Returns up to two lattice vectors that are not parallel, each pointing right or up. Of more than two, the first
    /// two counter-clockwise from −45° are taken. Mappings that are not translations get a warning.
    /// </summary>
    /// <param name="position">Gives the position of a node.</param>
    public Point[] Vectors(Func<int, Point> position, Action<string> warn)
    {
        List<Point> found = [];
        bool turned = false;
        foreach (var (_, _, pairs) in Copies.Groups)
        {
            Point[] displacements = [.. pairs.Select(pair => position(pair.To) - position(pair.From))];
            Point first = displacements[0];
            bool pointsRightOrUp = first.X + first.Y > Tolerance * (first.X - first.Y);
            Point move = pointsRightOrUp ? first : default(Point) - first;
            if (move.Length == 0 || displacements.Any(other => (other - first).Length > Tolerance * move.Length))
            {
                turned = true;
            }
            else if (!found.Exists(known => Math.Abs(known.CrossZ(move)) <= Tolerance * known.Length * move.Length))
            {
                found.Add(move);
            }
        }

        if (turned)
        {
            warn("some periodic sides are turned or mirrored copies, "
                + "and only translations are supported: those sides are walls.");
        }

        return [.. found.OrderBy(move => Math.Atan2(move.Y, move.X)).Take(2)];
    }
}
