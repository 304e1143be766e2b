using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Problems.Meshing;

/// <summary>The extremes of a mesh. Angles are in degrees; those of tetrahedra lie between faces.</summary>
internal sealed class MeshQuality
{
    public MeshQuality(Mesh mesh)
    {
        for (int edge = 0; mesh.Dimension == 2 && edge < mesh.Twins.Length; edge++)
        {
            var (cell, corner) = Math.DivRem(edge, mesh.Shape.Corners);
            double angle = double.RadiansToDegrees(mesh.Angle(cell, corner)), length = mesh.Length(edge);
            Add((angle, angle), (length, length), mesh.Vertex(cell, corner));
        }

        for (int cell = 0; mesh.Dimension == 3 && cell < mesh.CellCount; cell++)
        {
            var shape = TetrahedronShape.Of(mesh, cell);
            double[] chords = mesh.Chords(cell);
            Add(shape.Dihedrals, (chords.Min(), chords.Max()), mesh.Centre(cell));
            RadiusRatio = Math.Min(RadiusRatio, shape.RadiusRatio);
            JacobianRatio = Math.Min(JacobianRatio, mesh.CurvedCells?[cell]?.JacobianRatio() ?? 1);
        }
    }

    public double SmallestAngle { get; private set; } = double.PositiveInfinity;

    public Point SmallestAngleAt { get; private set; }

    public double LargestAngle { get; private set; }

    public double ShortestEdge { get; private set; } = double.PositiveInfinity;

    public Point ShortestEdgeAt { get; private set; }

    public double LongestEdge { get; private set; }

    /// <summary>The least of any tetrahedron.</summary>
    public double RadiusRatio { get; } = 1;

    /// <summary>The least of any tetrahedron. A straight one has 1.</summary>
    public double JacobianRatio { get; } = 1;

    private void Add((double Least, double Greatest) angles, (double Least, double Greatest) edges, Point at)
    {
        if (angles.Least < SmallestAngle)
        {
            (SmallestAngle, SmallestAngleAt) = (angles.Least, at);
        }

        if (edges.Least < ShortestEdge)
        {
            (ShortestEdge, ShortestEdgeAt) = (edges.Least, at);
        }

        (LargestAngle, LongestEdge) = (Math.Max(LargestAngle, angles.Greatest), Math.Max(LongestEdge, edges.Greatest));
    }
}
