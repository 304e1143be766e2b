using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Waveguides;

/// <summary>The look-ups in a mesh that are needed to place ports on it.</summary>
/// <param name="Named">Gives the quadrature points of the curve with a name.</param>
/// <param name="Segment">Gives the quadrature points of that part of a straight segment which lies in the mesh.</param>
/// <param name="Locate">Gives the places in the cells that hold a point. There are none outside the mesh.</param>
internal sealed record Survey(
    WaveSystem System,
    Func<string, Origin, IReadOnlyList<CurvePoint>> Named,
    Func<Point, Point, IReadOnlyList<CurvePoint>> Segment,
    Func<Point, CornerPoint[]> Locate);

/// <summary>
/// The quadrature points of a line parallel to a port. Looking along their tangents, the device is on the right.
/// </summary>
/// <param name="Offset">The line's distance from the port's own curve, the reference plane, toward the device.</param>
internal sealed record PortPlane(double Offset, CurvePoint[] Points);

/// <summary>
/// Works out where a port lies: on which side the device is, on which line the port sends its wave, and on which line
/// it reads the fields. A port on the boundary does both on its own curve. A port inside the mesh sends with current
/// sheets, and the cells cannot follow the jump of the fields there. So it sends from behind the line on which it
/// reads, and refers the waves on both lines to its own curve.
/// </summary>
/// <remarks>
/// The "core" is the guide's material with the highest εμ, and the "layer" is the perfectly matched layer (PML).
/// </remarks>
internal sealed class PortPlanes
{
    // These are the distances to try between the two lines, in cells of the core. The widest over which the guide is
    // uniform is taken.
    private static readonly double[] Gaps = [2, 1.5, 1, 0.5];

    private readonly Survey survey;
    private readonly IReadOnlyList<CurvePoint> curve;

    public PortPlanes(Port port, Survey survey)
    {
        this.survey = survey;
        curve = survey.Named(port.Curve, port.Origin);
        (Section, IsSquare) = PortCut.Of(port, curve, System);
        CurvePoint[] clear = [.. curve.Where(point => !InLayer(point.Position))];
        if (clear.Length == 0)
        {
            throw port.Error("lies in the PML. Put it across the guide in front of the layer.");
        }

        double top = clear.Max(SquaredIndex);
        double size = clear.Where(point => SquaredIndex(point) > 0.9 * top)
            .Max(point => PortCut.CellSize(System.Mesh, point.Places[0].Cell));
        CurvePoint[] dense = Array.FindAll(clear, point => SquaredIndex(point) == top);
        Point core = dense[dense.Length / 2].Position;
        Point normal = Stroke.Left(Section.Along);

        // The port is on the boundary if the mesh lies on just one side of each of its points.
        double hair = 1e-4 * Math.Min(size, Section.Length);
        int Sides(CurvePoint point) =>
            new[] { -hair, hair }.Count(x => survey.Locate(point.Position + x * normal).Length > 0);
        IsOnBoundary = Array.TrueForAll(clear, point => Sides(point) == 1);
        if (IsOnBoundary)
        {
            Inward = survey.Locate(core + hair * normal).Length > 0 ? normal : -1 * normal;
            Sending = Reading = Plane(0, clear);
            Changes = [.. Differences(0.01 * size), .. Differences(0.1 * size)];
            return;
        }

        // Unless the user gives the direction, the device lies opposite the likelier way out of the mesh.
        var one = WayOut(core, normal, size);
        var other = WayOut(core, -1 * normal, size);
        bool reversed = port.Direction is { } given ? given.Dot(normal) < 0 : one.CompareTo(other) < 0;
        Inward = reversed ? -1 * normal : normal;
        var behind = reversed ? one : other;
        if (behind.IsClosed || Math.Abs(port.Direction?.Dot(normal) ?? 1) < 1e-9)
        {
            throw port.Error(behind.IsClosed
                ? "has no PML behind it. Put it on the boundary of a closed guide, or let the guide run on into "
                    + "a [pml]."
                : "runs along its direction. Give a vector that points from it toward the device.");
        }

        // Find how far the sending line may move back. A cell that reaches into the layer is stretched as a whole.
        double free = behind.Distance;
        while (free > 0 && survey.Locate(core - free * Inward)
            .Any(place =>
                System.Mesh.VerticesOf(place.Cell).ToArray().Any(vertex => InLayer(System.Mesh.Vertices[vertex]))))
        {
            free = Math.Max(0, free - size / 8);
        }

        // The sending line lies `back` behind the port, and the reading line `gap` in front of the sending one.
        double gap = 0, back = 0;
        double room = Math.Max((reversed ? other : one).Distance / 3, 0.1 * size);
        foreach (double cells in Gaps)
        {
            gap = Math.Min(cells * size, free + room);
            back = Math.Min(gap, free);
            Changes = [.. Enumerable.Range(0, 5).Select(i => (i + 0.01) * gap / 4 - back).SelectMany(Differences)];
            if (Changes.Length == 0)
            {
                break;
            }
        }

        Sending = Shifted(-back);
        Reading = gap == back ? Plane(0, clear) : Shifted(gap - back);
    }

    public CrossSection Section { get; }

    /// <summary>Whether the walls at the port's ends meet it at right angles.</summary>
    public bool IsSquare { get; }

    public bool IsOnBoundary { get; }

    /// <summary>The unit normal toward the device.</summary>
    public Point Inward { get; }

    public PortPlane Sending { get; }

    public PortPlane Reading { get; }

    /// <summary>
    /// The points near the port at which the guide differs from the cross-section that the port cuts.
    /// </summary>
    public Point[] Changes { get; } = [];

    private WaveSystem System => survey.System;

    /// <summary>Returns the edges of the mesh that lie on the port.</summary>
    public IEnumerable<int> Edges()
    {
        Mesh mesh = System.Mesh;
        double slack = PortCut.Slack * Section.Length;
        bool Holds(Point at) => Math.Abs((at - Section.Start).Dot(Inward)) < slack
            && Math.Abs(Section.Coordinate(at) - Section.Length / 2) < Section.Length / 2 + slack;
        return from cell in curve.SelectMany(point => point.Places, (_, place) => place.Cell).Distinct()
               from corner in Enumerable.Range(0, mesh.Shape.Corners)
               where Holds(mesh.Vertex(cell, corner)) && Holds(mesh.Vertex(cell, mesh.Shape.Next(corner)))
               select cell * mesh.Shape.Corners + corner;
    }

    /// <summary>Tells whether two media, each at its own point, differ in their mass, loss or dispersion.</summary>
    private static bool Differ(Medium one, Point here, Medium other, Point there)
    {
        bool DiffersIn(FieldKind field)
        {
            Matrix3 a = one.Mass(field).At(here), b = other.Mass(field).At(there);
            return Math.Abs(a.XX - b.XX) + Math.Abs(a.YY - b.YY) + Math.Abs(a.ZZ - b.ZZ) > 1e-6 * (a.XX + a.ZZ)
                || Math.Abs(one.Loss(field).At(here) - other.Loss(field).At(there)) > 1e-6 * one.Loss(field).At(here)
                || !Equals(one.Dispersion(field), other.Dispersion(field));
        }

        return DiffersIn(FieldKind.Electric) || DiffersIn(FieldKind.Magnetic);
    }

    private bool InLayer(Point at) => System.Layer?.Depth(at) > 1e-6;

    /// <summary>Returns εμ, the square of the refractive index, at a point.</summary>
    private double SquaredIndex(CurvePoint point)
    {
        Medium medium = System.Media[point.Places[0].Cell];
        return medium.Permittivity.At(point.Position).XX * medium.Permeability.At(point.Position).ZZ;
    }

    private Medium? MediumAt(Point at) => survey.Locate(at) is [var place, ..] ? System.Media[place.Cell] : null;

    private bool Differ(Point here, Point there) =>
        MediumAt(here) is { } one && (MediumAt(there) is not { } other || Differ(one, here, other, there));

    private PortPlane Plane(double offset, IEnumerable<CurvePoint> points) => new(offset,
        [.. points.Select(point => point with { Element = point.Element.Length * Stroke.Left(Inward) })]);

    private PortPlane Shifted(double offset) => Plane(
        offset,
        (offset == 0 ? curve
            : survey.Segment(Section.Start + offset * Inward, Section.At(Section.Length) + offset * Inward))
            .Where(point => !InLayer(point.Position)));

    /// <summary>
    /// Returns the points of a parallel line at which the medium differs from the port's. It looks opposite the port's
    /// own points, and close to either side of each interface and each end.
    /// </summary>
    private IEnumerable<Point> Differences(double offset) =>
        from s in curve.Select(point => Section.Coordinate(point.Position)).Concat(Section.Strata.SelectMany(
            stratum =>
                new[] { double.Lerp(stratum.From, stratum.To, 1e-4), double.Lerp(stratum.To, stratum.From, 1e-4) }))
        let there = Section.At(s) + offset * Inward
        where !InLayer(there) && Differ(Section.At(s), there)
        select there;

    /// <summary>
    /// Follows the core in a direction until it reaches the PML or a wall. Returns whether that end reflects, whether
    /// the guide changes on the way, and the distance. Of two such tuples, the lesser is the likelier way out.
    /// </summary>
    private (bool IsClosed, bool Changes, double Distance) WayOut(Point core, Point way, double size)
    {
        var (min, max) = System.Mesh.BoundingBox();
        bool Passes(double distance) => !InLayer(core + distance * way) && MediumAt(core + distance * way) is not null;
        double step = Math.Max(size / 8, (max - min).Length / 2000);
        double low = 0, high = step;
        bool changes = false;
        while (Passes(high))
        {
            changes |= Differ(core, core + high * way);
            low = high;
            high += step;
        }

        while (high - low > 1e-5 * step)
        {
            double middle = (low + high) / 2;
            (low, high) = Passes(middle) ? (middle, high) : (low, middle);
        }

        int corners = System.Mesh.Shape.Corners;
        bool absorbs = InLayer(core + high * way) || survey.Locate(core + low * way)
            .Any(place => System.Walls.AsSpan(place.Cell * corners, corners).Contains(Wall.Absorbing));

        // The distance stays short of the layer's face, so that rounding puts no point of a line there into the layer.
        return (!absorbs, changes, Math.Max(0, low - 1e-3 * size));
    }
}
