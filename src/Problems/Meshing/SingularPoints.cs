using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Meshing;

/// <summary>
/// Finds the vertices of a planar mesh where the fields are not smooth, so that the mesh can be graded toward them. In
/// a wedge of angle α the scalar field behaves like r^λ, with λ = π/α between like walls and π/2α between unlike ones,
/// and it is smooth if λ is a whole number. Angles are those of the tangents, so the joints of a curved boundary are
/// smooth.
/// </summary>
/// <remarks>
/// A corner is the part of a cell at one vertex, and has the index of the directed edge that leaves the vertex in that
/// cell. A fan is the sequence of corners around a vertex, from wall to wall or all the way round.
/// </remarks>
internal sealed class SingularPoints
{
    // In radians. The tangents of second-order arcs, eight to a circle, differ by 1.7°, and those of finer ones by
    // less.
    private const double CurvedTolerance = 0.06;

    // A regular polygon of 15 sides or more bends by less than this at each vertex.
    private const double GentleBend = 25 * Math.PI / 180;

    private readonly WaveSystem system;
    private readonly bool isFormat1;

    // The corners that the last call of Walk listed.
    private readonly List<int> fan = [];

    // Vertices at which a wall or an interface bends gently, and nothing else happens.
    private readonly HashSet<int> gentle = [];

    /// <summary>Classifies every vertex that lies on a wall or between two media.</summary>
    /// <param name="system">
    /// The system on the unrefined mesh, in which the vertices of a polygon are neighbours.
    /// </param>
    /// <param name="rules">The rules of format 1 know no convex corner, no exponent and no polygon.</param>
    public SingularPoints(WaveSystem system, Rules rules = Rules.Current)
    {
        this.system = system;
        isFormat1 = rules == Rules.Format1;
        Mesh mesh = system.Mesh;
        (int From, int To)[] borders =
        [
            .. Enumerable.Range(0, system.Walls.Length).Where(IsBorder)
                .Select(edge => (mesh.Site(mesh.Edges.From(edge)), mesh.Site(mesh.Edges.To(edge)))),
        ];
        SingularPoint[] all =
            [.. borders.Select(edge => edge.From).Distinct().Order().Select(Classify).OfType<SingularPoint>()];
        HashSet<int> facets = isFormat1 ? [] : OnPolygons(borders);
        Points = [.. all.Where(point => !facets.Contains(point.Vertex))];
        Bends = [.. all.Where(point => facets.Contains(point.Vertex))];
    }

    /// <summary>The singular vertices, in ascending order.</summary>
    public List<SingularPoint> Points { get; }

    /// <summary>
    /// The gentle bends that are left out of <see cref="Points"/>, because they lie on a polygon that stands for a
    /// smooth curve.
    /// </summary>
    public List<SingularPoint> Bends { get; }

    public int PolygonVertices => Bends.Count;

    // Coordinates of six digits bend a straight wall by nearly 1e-3.
    private double StraightTolerance => isFormat1 ? 1e-6 : 1e-3;

    public static List<SingularPoint> Find(WaveSystem system) => new SingularPoints(system).Points;

    /// <summary>
    /// Returns λ at any vertex, also where materials meet. A dispersive material counts with its ε at infinite
    /// frequency.
    /// </summary>
    public double Exponent(int vertex)
    {
        int[] corners = system.Mesh.CornersAt(vertex);
        int[] starts = Array.FindAll(corners, corner => system.Across(corner) < 0);
        bool Vanishes(int edge) => system.Walls[edge].Zeroed == FieldKind.Magnetic || system.Walls[edge] == Wall.Driven;
        (double, double)[] Sectors(int first)
        {
            Walk(first);
            return [.. fan.Select(corner => (AngleInMedium(corner), 1 / MeanPermittivity(corner)))];
        }

        if (starts.Length == 0)
        {
            return SectorExponent.AllAround(Sectors(corners[0]));
        }

        return starts.Min(first =>
        {
            var sectors = Sectors(first);
            int lastWall = system.Mesh.EdgeOfSide(fan[^1], 1);
            return SectorExponent.BetweenWalls(sectors, Vanishes(first), Vanishes(lastWall));
        });
    }

    private static bool Differ(Medium a, Medium b, Point at) =>
        !ReferenceEquals(a, b) && (
            a.Permittivity.At(at), a.Permeability.At(at), a.Conductivity.At(at), a.MagneticConductivity.At(at))
            != (b.Permittivity.At(at), b.Permeability.At(at), b.Conductivity.At(at), b.MagneticConductivity.At(at));

    /// <summary>Tells whether an edge is a wall or lies between two media.</summary>
    private bool IsBorder(int edge)
    {
        int twin = system.Across(edge), corners = system.Mesh.Shape.Corners;
        return twin < 0 || !ReferenceEquals(system.Media[edge / corners], system.Media[twin / corners]);
    }

    /// <summary>Returns the vertices of every run of three or more gentle bends, each one edge from the next.</summary>
    private HashSet<int> OnPolygons((int From, int To)[] borders) =>
    [
        .. borders.Where(edge => gentle.Contains(edge.From) && gentle.Contains(edge.To))
            .SelectMany(edge => new[] { edge, (From: edge.To, To: edge.From) })
            .Distinct()
            .GroupBy(edge => edge.From, edge => edge.To)
            .Where(neighbours => neighbours.Count() > 1)
            .SelectMany(neighbours => neighbours.Append(neighbours.Key)),
    ];

    /// <summary>
    /// Returns the strongest singularity of the wedges at a vertex, or null if all of them are smooth.
    /// </summary>
    private SingularPoint? Classify(int vertex)
    {
        int[] corners = system.Mesh.CornersAt(vertex);
        Wedge[] wedges = [.. corners.Where(corner => system.Across(corner) < 0).Select(BetweenWalls)];
        wedges = Array.FindAll(wedges.Length > 0 ? wedges : [AllAround(corners[0])], wedge => wedge.Kind is not null);
        if (wedges.Length == 0)
        {
            return null;
        }

        if (Array.TrueForAll(wedges, wedge => wedge.IsGentle))
        {
            gentle.Add(vertex);
        }

        Wedge strongest = wedges.MinBy(wedge => wedge.Exponent);
        return new(vertex, system.Mesh.Vertices[vertex], strongest.Kind!.Value, isFormat1 ? 0 : strongest.Exponent);
    }

    /// <summary>Classifies the wedge that starts at the wall of this corner and ends at the next wall.</summary>
    private Wedge BetweenWalls(int first)
    {
        Walk(first);
        var (angle, interfaces, tolerance) = Measure(closed: false);
        bool unlike = Kind(system.Walls[first]) != Kind(system.Walls[system.Mesh.EdgeOfSide(fan[^1], 1)]);
        if (interfaces.Count == 0 && !isFormat1)
        {
            angle = fan.Sum(AngleInMedium);
        }

        // An interface at right angles to a straight wall mirrors into a straight interface.
        bool Near(double a, double b) => Math.Abs(a - b) <= tolerance;
        bool layered = interfaces.Count > 0
            && !(interfaces is [var only] && Near(only, Math.PI / 2) && Near(angle, Math.PI));
        double span = unlike ? Math.PI / 2 : Math.PI, exponent = span / angle;
        bool whole = Near(angle, span / Math.Max(1, Math.Round(exponent)));
        Singularity? kind = angle switch
        {
            _ when angle >= 2 * Math.PI - tolerance => Singularity.Tip,
            _ when angle > Math.PI + tolerance => Singularity.ReentrantCorner,
            _ when unlike && angle > Math.PI / 2 + tolerance => Singularity.WallChange,
            _ when layered => Singularity.MaterialCorner,
            _ when whole || isFormat1 => null,
            _ when unlike => Singularity.WallChange,
            _ => Singularity.ConvexCorner,
        };
        return new(kind, layered ? 0 : exponent, !unlike && !layered && Math.Abs(angle - Math.PI) < GentleBend);

        static Wall Kind(Wall wall) => wall == Wall.Driven ? Wall.Magnetic : wall;
    }

    /// <summary>
    /// Classifies an inner vertex, which is smooth if no interface or one straight interface passes through it.
    /// </summary>
    private Wedge AllAround(int first)
    {
        Walk(first);
        var (_, interfaces, tolerance) = Measure(closed: true);
        double bend = interfaces switch
        {
            [] => 0,
            [var one, var other] => Math.Abs(other - one - Math.PI),
            _ => Math.PI,
        };
        return new(bend > tolerance ? Singularity.MaterialCorner : null, 0, bend < GentleBend);
    }

    /// <summary>
    /// Fills <c>fan</c> with the corners counter-clockwise from the first, up to a wall or all the way round.
    /// </summary>
    private void Walk(int first)
    {
        fan.Clear();
        for (int corner = first; corner >= 0 && (corner != first || fan.Count == 0);)
        {
            fan.Add(corner);
            corner = system.Across(system.Mesh.EdgeOfSide(corner, 1));
        }
    }

    /// <summary>
    /// Returns the whole angle of the current fan, the angles at which its material changes, and the tolerance for
    /// comparing them.
    /// </summary>
    private (double Angle, List<double> Interfaces, double Tolerance) Measure(bool closed)
    {
        Mesh mesh = system.Mesh;
        double angle = 0, tolerance = StraightTolerance;
        var interfaces = new List<double>();
        for (int index = 0; index < fan.Count; index++)
        {
            var (cell, corner) = Math.DivRem(fan[index], mesh.Shape.Corners);
            int before = fan[(index + fan.Count - 1) % fan.Count] / mesh.Shape.Corners;
            if ((closed || index > 0) && Differ(system.Media[before], system.Media[cell], mesh.Vertex(cell, corner)))
            {
                interfaces.Add(angle);
            }

            angle += mesh.Angle(cell, corner);
            tolerance = mesh.IsCurved(cell) ? CurvedTolerance : tolerance;
        }

        return (angle, interfaces, tolerance);
    }

    /// <summary>
    /// Returns a corner's angle in the coordinates that make its tensor ε isotropic. If the columns of A are the
    /// corner's edges, their Gram matrix in those coordinates is Aᵀ ε⁻¹ A.
    /// </summary>
    private double AngleInMedium(int cellCorner)
    {
        var (cell, corner) = Math.DivRem(cellCorner, system.Mesh.Shape.Corners);
        var (position, frame) = system.Mesh.Map(new(cell, corner, default));
        Matrix3 epsilon = system.Media[cell].Permittivity.At(position);
        Matrix3 gram = frame.Transposed() * epsilon.Inverse() * frame;
        double angle = Math.Atan2(frame.Determinant / Math.Sqrt(epsilon.X.CrossZ(epsilon.Y)), gram.XY);

        // A formula may vanish or have a pole on a wall.
        return angle is > 0 and < Math.PI ? angle : system.Mesh.Angle(cell, corner);
    }

    /// <summary>Returns the geometric mean of the principal values of ε in the plane, just inside a corner.</summary>
    private double MeanPermittivity(int cellCorner)
    {
        var (cell, corner) = Math.DivRem(cellCorner, system.Mesh.Shape.Corners);
        Matrix3 epsilon =
            system.Media[cell].Permittivity.At(system.Mesh.Map(new(cell, corner, new(0.01, 0.01))).Position);
        return Math.Sqrt(epsilon.X.CrossZ(epsilon.Y));
    }

    /// <summary>The cells between two walls, or around an inner vertex. It has no kind if it is smooth.</summary>
    private readonly record struct Wedge(Singularity? Kind, double Exponent, bool IsGentle);
}
