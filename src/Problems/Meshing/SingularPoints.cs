using System.Runtime.InteropServices;

namespace KiteVerify.Problems.Meshing;

internal enum Singularity
{
    ReentrantCorner,

    /// <summary>The end of a crack or of a sheet.</summary>
    Tip,
    WallChange,
    MaterialCorner,
}

internal readonly record struct SingularPoint(int Vertex, Point Position, Singularity Kind);

/// <summary>
/// Finds the vertices where fields are not smooth. In a wedge of angle ω they go like r^(π/ω), or r^(π/2ω) between unlike walls.
/// Angles are those of the tangents, so the joints of a curved boundary are smooth.
/// </summary>
internal static class SingularPoints
{
    // The tangents of second-order arcs, eight to a circle, differ by 1.7°; finer ones by less.
    private const double CurvedTolerance = 0.06;
    private const double StraightTolerance = 1e-6;

    public static List<SingularPoint> Find(WaveSystem system)
    {
        Mesh mesh = system.Mesh;
        var found = new List<SingularPoint>();
        var fan = new List<int>();
        foreach (int vertex in Candidates(system))
        {
            ReadOnlySpan<int> corners = mesh.Edges.Leaving(vertex);
            Singularity? kind = null;
            fan.Clear();
            foreach (int corner in corners)
            {
                if (system.Across(corner) < 0)
                {
                    kind ??= ClassifyOpen(system, Walk(system, corner, fan));
                }
            }

            if (fan.Count == 0)
            {
                kind = ClassifyClosed(system, Walk(system, corners[0], fan));
            }

            if (kind is { } singularity)
            {
                found.Add(new(vertex, mesh.Vertices[vertex], singularity));
            }
        }

        return found;
    }

    /// <summary>The vertices on walls and between media.</summary>
    private static SortedSet<int> Candidates(WaveSystem system)
    {
        var vertices = new SortedSet<int>();
        int corners = system.Mesh.Shape.Corners;
        for (int edge = 0; edge < system.Walls.Length; edge++)
        {
            int twin = system.Across(edge);
            if (twin < 0 || !ReferenceEquals(system.Media[edge / corners], system.Media[twin / corners]))
            {
                vertices.Add(system.Mesh.CellVertices[edge]);
            }
        }

        return vertices;
    }

    /// <summary>The corners counter-clockwise from <paramref name="first"/>, up to a wall or all the way round.</summary>
    private static ReadOnlySpan<int> Walk(WaveSystem system, int first, List<int> fan)
    {
        fan.Clear();
        for (int corner = first; corner >= 0 && (corner != first || fan.Count == 0); corner = system.Across(system.Mesh.EdgeOfSide(corner, 1)))
        {
            fan.Add(corner);
        }

        return CollectionsMarshal.AsSpan(fan);
    }

    private static Singularity? ClassifyOpen(WaveSystem system, ReadOnlySpan<int> fan)
    {
        var (angle, interfaces, tolerance) = Measure(system, fan, closed: false);
        bool unlike = Kind(system.Walls[fan[0]]) != Kind(system.Walls[system.Mesh.EdgeOfSide(fan[^1], 1)]);

        // An interface at right angles to a straight wall mirrors into a straight interface.
        bool mirrors = interfaces is [var only] && Math.Abs(only - Math.PI / 2) <= tolerance && Math.Abs(angle - Math.PI) <= tolerance;
        return angle >= 2 * Math.PI - tolerance ? Singularity.Tip
            : angle > Math.PI + tolerance ? Singularity.ReentrantCorner
            : unlike && angle > Math.PI / 2 + tolerance ? Singularity.WallChange
            : interfaces.Count > 0 && !mirrors ? Singularity.MaterialCorner
            : null;

        static Wall Kind(Wall wall) => wall == Wall.Driven ? Wall.ScalarZero : wall;
    }

    private static Singularity? ClassifyClosed(WaveSystem system, ReadOnlySpan<int> fan)
    {
        var (_, interfaces, tolerance) = Measure(system, fan, closed: true);
        bool smooth = interfaces is [] || (interfaces is [var first, var second] && Math.Abs(second - first - Math.PI) <= tolerance);
        return smooth ? null : Singularity.MaterialCorner;
    }

    /// <summary>The whole angle of a fan, and the angles at which its material changes.</summary>
    private static (double Angle, List<double> Interfaces, double Tolerance) Measure(WaveSystem system, ReadOnlySpan<int> fan, bool closed)
    {
        Mesh mesh = system.Mesh;
        double angle = 0, tolerance = StraightTolerance;
        var interfaces = new List<double>();
        for (int index = 0; index < fan.Length; index++)
        {
            var (cell, corner) = Math.DivRem(fan[index], mesh.Shape.Corners);
            int before = fan[(index + fan.Length - 1) % fan.Length] / mesh.Shape.Corners;
            if ((closed || index > 0) && Differ(system.Media[before], system.Media[cell], mesh.Vertex(cell, corner)))
            {
                interfaces.Add(angle);
            }

            angle += mesh.Angle(cell, corner);
            tolerance = mesh.IsCurved(cell) ? CurvedTolerance : tolerance;
        }

        return (angle, interfaces, tolerance);
    }

    private static bool Differ(Medium a, Medium b, Point at) =>
        !ReferenceEquals(a, b) && (a.VectorMass.At(at), a.ScalarMass.At(at), a.VectorLoss.At(at), a.ScalarLoss.At(at))
            != (b.VectorMass.At(at), b.ScalarMass.At(at), b.VectorLoss.At(at), b.ScalarLoss.At(at));
}
