namespace KiteVerify.Problems.Definition;

/// <summary>
/// A curve that is given by coordinates, not by the mesh. Each stroke starts where the last one ends.
/// </summary>
internal sealed record PlainCurve(Stroke[] Strokes, bool IsClosed, Origin Origin = default);
