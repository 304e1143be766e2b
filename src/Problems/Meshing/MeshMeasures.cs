using KiteVerify.CellMethod;

namespace KiteVerify.Problems.Meshing;

/// <summary>Angles, areas and lengths, of curved cells too.</summary>
internal static class MeshMeasures
{
    /// <summary>The angle between the tangents of a cell's two edges at a vertex.</summary>
    public static double Angle(this Mesh mesh, int cell, int corner)
    {
        Matrix2 frame = mesh.Map(new(cell, corner, default)).Jacobian;
        return Math.Atan2(frame.Determinant, frame.XX * frame.XY + frame.YX * frame.YY);
    }
}
