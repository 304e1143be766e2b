namespace KiteVerify.Problems.Meshing;

/// <summary>The extremes of a mesh. Angles are in degrees.</summary>
internal sealed class MeshQuality
{
    public MeshQuality(Mesh mesh)
    {
        for (int edge = 0; edge < mesh.Twins.Length; edge++)
        {
            double angle = double.RadiansToDegrees(mesh.Angle(edge / mesh.Shape.Corners, edge % mesh.Shape.Corners)), length = mesh.Length(edge);
            if (angle < SmallestAngle)
            {
                (SmallestAngle, SmallestAngleAt) = (angle, mesh.Vertices[mesh.CellVertices[edge]]);
            }

            if (length < ShortestEdge)
            {
                (ShortestEdge, ShortestEdgeAt) = (length, mesh.Vertices[mesh.CellVertices[edge]]);
            }

            LargestAngle = Math.Max(LargestAngle, angle);
            LongestEdge = Math.Max(LongestEdge, length);
        }
    }

    public double SmallestAngle { get; } = double.PositiveInfinity;

    public Point SmallestAngleAt { get; }

    public double LargestAngle { get; }

    public double ShortestEdge { get; } = double.PositiveInfinity;

    public Point ShortestEdgeAt { get; }

    public double LongestEdge { get; }
}
