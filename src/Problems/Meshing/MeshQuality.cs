using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Problems.Meshing;

/// <summary>
/// The extreme angles and edge lengths of a mesh, and where the smallest lie, for reports. Angles are in degrees; those
/// of tetrahedra are the dihedral angles between faces.
/// </summary>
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

    /// <summary>The least <see cref="TetrahedronShape.RadiusRatio"/> of any tetrahedron. A regular one has 1.</summary>
    public double RadiusRatio { get; } = 1;

    /// <summary>
    /// The least ratio, in any tetrahedron, of the smallest to the largest determinant of its Jacobian. A straight one
    /// has 1.
    /// </summary>
    public double JacobianRatio { get; } = 1;

    private void Add((double Least, double Greatest) angles, (double Least, double Greatest) edges, Point at)
    {
        if (angles.Least < SmallestAngle)
        {
            SmallestAngle = angles.Least;
            SmallestAngleAt = at;
        }

        if (edges.Least < ShortestEdge)
        {
            ShortestEdge = edges.Least;
            ShortestEdgeAt = at;
        }

        LargestAngle = Math.Max(LargestAngle, angles.Greatest);
        LongestEdge = Math.Max(LongestEdge, edges.Greatest);
    }
}
