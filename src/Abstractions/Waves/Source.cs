namespace KiteVerify.Abstractions.Waves;

/// <summary>
/// A source of a <see cref="WaveSystem"/>: a contribution to the electric current j or to the magnetic current m, or
/// the value g that a driven wall prescribes.
/// </summary>
/// <param name="Name">The name by which messages refer to the source.</param>
/// <param name="Support">Where the source acts.</param>
/// <param name="Field">
/// Which part of the source's value counts: the electric part as j, or the magnetic part as m or g.
/// </param>
internal abstract record Source(string Name, SourceSupport Support, FieldKind Field)
{
    public InputException NotFiniteAt(Point position) =>
        new($"{Name} is not finite at {position}. Give a formula that is finite wherever the source acts.");
}

/// <summary>
/// A source of the form Shape(x) × Signal(t). The shape is projected onto the finite element space only once.
/// </summary>
internal sealed record SeparableSource(
    string Name, SourceSupport Support, FieldKind Field, Func<Point, FieldValue> Shape, Func<double, double> Signal)
    : Source(Name, Support, Field);

/// <summary>A source that is any function of position and time. It is projected at every step.</summary>
internal sealed record GeneralSource(
    string Name, SourceSupport Support, FieldKind Field, Func<Point, double, FieldValue> Value)
    : Source(Name, Support, Field);

/// <summary>The set on which a source acts, which also fixes the meaning of its value.</summary>
internal abstract record SourceSupport;

/// <summary>A single point. The current is the source's value times δ(x − At).</summary>
internal sealed record PointSupport(Point At) : SourceSupport;

/// <summary>
/// A curve made of edges of the mesh. The source's value is per unit length, or in space per unit area.
/// </summary>
/// <param name="Tangential">Whether j is the X component of the value times the curve's unit tangent.</param>
internal sealed record CurveSupport(IReadOnlyList<CurveEdge> Edges, bool Tangential = false) : SourceSupport;

/// <summary>A set of cells. The source's value is per unit area, or in space per unit volume.</summary>
internal sealed record RegionSupport(IReadOnlyList<int> Cells) : SourceSupport;

/// <summary>
/// A set of facets (sides of cells) on walls. The source prescribes the magnetic field f where the wall is
/// <see cref="Wall.Driven"/>, and the tangential electric field u·t where it is <see cref="Wall.Electric"/>.
/// </summary>
internal sealed record DrivenWallSupport(IReadOnlyList<int> Edges) : SourceSupport;
