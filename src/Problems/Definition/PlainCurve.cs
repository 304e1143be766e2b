namespace KiteVerify.Problems.Definition;

/// <summary>
/// A curve that a case gives by coordinates, so that it need not follow the edges of the mesh. Sources and monitors can
/// lie on it. It is a chain of strokes (segments or arcs), each of which starts where the last one ends.
/// </summary>
internal sealed record PlainCurve(Stroke[] Strokes, bool IsClosed, Origin Origin = default);
