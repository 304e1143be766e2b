namespace KiteVerify.Abstractions.Waves;

/// <summary>A contribution to j or to m of a <see cref="WaveSystem"/>, or the value g on a driven wall.</summary>
/// <param name="Name">For messages.</param>
/// <param name="Support">Where it acts.</param>
/// <param name="Field">The part of the value that counts: j, or else m or g.</param>
internal abstract record Source(string Name, SourceSupport Support, FieldKind Field)
{
    public InputException NotFiniteAt(Point position) =>
        new($"{Name} is not finite at {position}. Give a formula that is finite wherever the source acts.");
}

/// <summary>Shape(x) × Signal(t). The shape is projected once.</summary>
internal sealed record SeparableSource(
    string Name, SourceSupport Support, FieldKind Field, Func<Point, FieldValue> Shape, Func<double, double> Signal)
    : Source(Name, Support, Field);

/// <summary>Any function of position and time. It is projected at every step.</summary>
internal sealed record GeneralSource(
    string Name, SourceSupport Support, FieldKind Field, Func<Point, double, FieldValue> Value)
    : Source(Name, Support, Field);

internal abstract record SourceSupport;

/// <summary>The value times δ(x − At).</summary>
internal sealed record PointSupport(Point At) : SourceSupport;

/// <summary>
/// The value per unit length, in space per unit area. <paramref name="Tangential"/>: j is X times the
/// curve's unit tangent.
/// </summary>
internal sealed record CurveSupport(IReadOnlyList<CurveEdge> Edges, bool Tangential = false) : SourceSupport;

/// <summary>The value per unit area, in space per unit volume.</summary>
internal sealed record RegionSupport(IReadOnlyList<int> Cells) : SourceSupport;

/// <summary>
/// f on facets whose wall is <see cref="Wall.Driven"/>, or u·t on those whose wall is <see cref="Wall.Electric"/>.
/// </summary>
internal sealed record DrivenWallSupport(IReadOnlyList<int> Edges) : SourceSupport;
