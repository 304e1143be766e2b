using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Problems.Meshing;

/// <summary>Uniform refinement. Regions and curves are kept, and new vertices lie on the curved geometry.</summary>
internal static class Refinement
{
    public static double CellCount(double cells, int levels, int dimension = 2) =>
        cells * Math.Pow(1 << dimension, levels);

    /// <summary>
    /// Halves every edge <paramref name="levels"/> times. The children of cell c are 4c to 4c + 3, or 8c to 8c + 7.
    /// </summary>
    public static Mesh Uniform(Mesh mesh, int levels = 1)
    {
        if (levels < 0)
        {
            throw new InputException($"a mesh cannot be refined {levels} times. Give 0 or more.");
        }

        double curved = mesh.CurvedCells?.Average(cell => cell?.Nodes.Length ?? 0) ?? 0;
        double cells = CellCount(mesh.CellCount, levels, mesh.Dimension);
        MeshLimits.Check(cells, $"the mesh refined {levels} times", "Refine it less.", curved);
        for (int level = 0; level < levels; level++)
        {
            mesh = mesh.Dimension == 3 ? new TetrahedronSplit(mesh).Split() : Subdivision.Split(mesh, _ => true);
        }

        return mesh;
    }
}
