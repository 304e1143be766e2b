using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Problems.Meshing;

/// <summary>
/// Refines a mesh uniformly. Regions and curves are kept, and new vertices lie on the curved geometry.
/// </summary>
internal static class Refinement
{
    /// <summary>Returns the number of cells after this many refinements.</summary>
    public static double CellCount(double cells, int levels, int dimension = 2) =>
        cells * Math.Pow(1 << dimension, levels);

    /// <summary>
    /// Returns the mesh with every edge halved <paramref name="levels"/> times. In each level the children of cell c
    /// are 4c to 4c + 3, or 8c to 8c + 7 for tetrahedra.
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
