using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Models;

/// <summary>
/// Turns a problem's list of materials, which are given by region and may overlap, into one <see cref="Medium"/> for
/// each cell: the coefficients of the equations in the solver's units.
/// </summary>
internal static class MediaAssignment
{
    /// <summary>
    /// Returns the medium of each cell. The default material is laid down first and the others over it in order. Cells
    /// with the same stack of materials share one instance.
    /// </summary>
    public static Medium[] Assign(Problem problem, Mesh mesh, Scales scales)
    {
        var background = new Material(MeshNames.Default);
        Material[] byCell = new Material[mesh.CellCount];
        Array.Fill(byCell, background);
        foreach (Material given in problem.Materials.OrderBy(material => !mesh.IsDefaultRegion(material.Region)))
        {
            Material material = FittedMaterial.Resolve(given, problem);
            var merged = new Dictionary<Material, Material>(ReferenceEqualityComparer.Instance);
            foreach (int cell in mesh.RegionCells(material.Region, material.Origin))
            {
                Material earlier = byCell[cell];
                if (!merged.TryGetValue(earlier, out Material? combined))
                {
                    combined = material.Over(earlier);
                    merged[earlier] = combined;
                }

                byCell[cell] = combined;
            }
        }

        var media = new Dictionary<Material, Medium>(ReferenceEqualityComparer.Instance);
        var result = new Medium[mesh.CellCount];
        Point[] stops = Stops(mesh.Shape);
        for (int cell = 0; cell < result.Length; cell++)
        {
            if (!media.TryGetValue(byCell[cell], out Medium? medium))
            {
                medium = problem.Physics.Medium(MaterialCheck.Guard(byCell[cell]), scales);
                media[byCell[cell]] = medium;
            }

            result[cell] = medium;
            if (medium.Varies(FieldKind.Electric) || medium.Varies(FieldKind.Magnetic))
            {
                Sample(medium, mesh, cell, stops);
            }
        }

        return result;
    }

    /// <summary>
    /// Finds the cells that no material covers, and that so keep vacuum or air. Returns the regions that have such
    /// cells, and the number of such cells that lie in no region.
    /// </summary>
    public static (string[] Regions, int LooseCells) Unassigned(Problem problem)
    {
        Mesh mesh = problem.Mesh;
        bool[] covered = new bool[mesh.CellCount];
        foreach (int cell in problem.Materials.SelectMany(
            material => mesh.RegionCells(material.Region, material.Origin)))
        {
            covered[cell] = true;
        }

        Region[] regions = [.. mesh.Regions.Where(region => region.Cells.Any(cell => !covered[cell]))];
        foreach (int cell in regions.SelectMany(region => region.Cells))
        {
            covered[cell] = true;
        }

        return ([.. regions.Select(region => region.Label)], covered.Count(done => !done));
    }

    /// <summary>
    /// Names the last material whose poles or loss tangent are in effect in some cell, or returns null.
    /// </summary>
    public static (string What, Origin Origin)? Dispersive(Problem problem, WaveSystem system)
    {
        Material? found = problem.Materials.LastOrDefault(material => material.DispersiveKey is not null
            && system.Mesh.RegionCells(material.Region, default).Any(cell => system.Media[cell].IsDispersive));
        if (found is null)
        {
            return null;
        }

        return ($"{found.DispersiveKey} in region {Names.Quote(found.Region)}", found.Origin);
    }

    /// <summary>
    /// Refuses a loss tangent for a run in time, since no causal medium has the same one at all frequencies.
    /// </summary>
    public static void RequireCausal(Problem problem, WaveSystem system)
    {
        bool HasTangent(int cell) =>
            (system.Media[cell].ElectricDispersion ?? system.Media[cell].MagneticDispersion)?.LossTangent > 0;
        if (problem.Materials.LastOrDefault(material => material.LossTangent > 0
            && system.Mesh.RegionCells(material.Region, default).Any(HasTangent)) is { } found)
        {
            throw found.Origin.Error($"loss_tangent in region {Names.Quote(found.Region)} has no meaning in time. "
                + "Use `kite solve` or `kite eigen --frequency`, or give the loss at your frequency f "
                + "as sigma = 2 pi f epsilon loss_tangent (times 8.854e-12 F/m in SI).");
        }
    }

    /// <summary>
    /// Evaluates a medium's formulas at a few points of a cell. They throw wherever they give a bad value, so this
    /// finds a bad formula early, and alike on every MPI rank.
    /// </summary>
    private static void Sample(Medium medium, Mesh mesh, int cell, Point[] stops)
    {
        for (int corner = 0; corner < mesh.Shape.Corners; corner++)
        {
            foreach (Point xi in stops)
            {
                Point at = mesh.Map(new CornerPoint(cell, corner, xi)).Position;
                _ = medium.Permittivity.At(at);
                _ = medium.Permeability.At(at);
                _ = medium.Conductivity.At(at);
                _ = medium.MagneticConductivity.At(at);
            }
        }
    }

    /// <summary>Returns sample points in the reference corner, the part of a cell at one of its vertices.</summary>
    private static Point[] Stops(CellShape shape)
    {
        double[] shares = [0.03, 0.5, 0.97], ends = [0.03, 0.97];
        return shape.Dimension == 3
            ? [.. from r in ends from s in ends from t in ends select CornerCube.Map(new(r, s, t)).Position]
            : [.. from s in shares from t in shares select shape.FromUnitSquare(s, t)];
    }
}
