namespace KiteVerify.Abstractions.Waves;

/// <summary>A quadrature point of a curve, or of a surface.</summary>
/// <param name="Places">The corners that hold it: those on both sides, where the curve follows a border.</param>
/// <param name="Position">In mesh units.</param>
/// <param name="Element">The tangent times the weight: t ds. On a surface, n dS.</param>
/// <param name="Distance">From the curve's start.</param>
internal readonly record struct CurvePoint(CornerPoint[] Places, Point Position, Point Element, double Distance);

/// <summary>As <see cref="CurveSupport"/>, on a curve that need not follow edges.</summary>
internal sealed record TracedSupport(IReadOnlyList<CurvePoint> Points, bool Tangential = false) : SourceSupport;
