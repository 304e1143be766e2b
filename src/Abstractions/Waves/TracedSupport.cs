namespace KiteVerify.Abstractions.Waves;

/// <summary>A quadrature point of a curve, or of a surface, that has been traced through a mesh.</summary>
/// <param name="Places">
/// The corners (parts of cells at one vertex) that hold the point. Where the curve follows a border between corners,
/// those on both sides are listed.
/// </param>
/// <param name="Position">The position, in mesh units.</param>
/// <param name="Element">
/// The unit tangent times the quadrature weight, t ds. On a surface it is the normal times the weight, n dS.
/// </param>
/// <param name="Distance">The distance from the curve's start.</param>
internal readonly record struct CurvePoint(CornerPoint[] Places, Point Position, Point Element, double Distance);

/// <summary>
/// The support of a source on a curve that need not follow the edges of the mesh, given by its quadrature points. The
/// source's value means the same as on a <see cref="CurveSupport"/>.
/// </summary>
internal sealed record TracedSupport(IReadOnlyList<CurvePoint> Points, bool Tangential = false) : SourceSupport;
