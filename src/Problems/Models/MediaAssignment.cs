using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Models;

/// <summary>The medium of every cell, from a problem's materials.</summary>
internal static class MediaAssignment
{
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
                byCell[cell] = merged.TryGetValue(earlier, out Material? known)
                    ? known
                    : merged[earlier] = material.Over(earlier);
            }
        }

        var media = new Dictionary<Material, Medium>(ReferenceEqualityComparer.Instance);
        var result = new Medium[mesh.CellCount];
        Point[] stops = Stops(mesh.Shape);
        for (int cell = 0; cell < result.Length; cell++)
        {
            if (!media.TryGetValue(byCell[cell], out Medium? medium))
            {
                media[byCell[cell]] = medium = problem.Physics.Medium(MaterialCheck.Guard(byCell[cell]), scales);
            }

            result[cell] = medium;
            if (medium.Varies(FieldKind.Electric) || medium.Varies(FieldKind.Magnetic))
            {
                Sample(medium, mesh, cell, stops);
            }
        }

        return result;
    }

    /// <summary>The regions that keep the background somewhere, and how many such cells lie in no region.</summary>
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

    /// <summary>The last material with poles or a loss tangent that count in some cell.</summary>
    public static (string What, Origin Origin)? Dispersive(Problem problem, WaveSystem system) =>
        problem.Materials.LastOrDefault(material => material.DispersiveKey is not null
            && system.Mesh.RegionCells(material.Region, default)
                .Any(cell => system.Media[cell].IsDispersive)) is { } found
            ? ($"{found.DispersiveKey} in region {Names.Quote(found.Region)}", found.Origin)
            : null;

    /// <summary>Refuses a loss tangent, which no causal medium has at all frequencies.</summary>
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

    // Guarded functions throw wherever they are evaluated. This finds a bad one early, and alike on every rank.
    private static void Sample(Medium medium, Mesh mesh, int cell, Point[] stops)
    {
        for (int corner = 0; corner < mesh.Shape.Corners; corner++)
        {
            foreach (Point xi in stops)
            {
                Point at = mesh.Map(new CornerPoint(cell, corner, xi)).Position;
                _ = (medium.Permittivity.At(at), medium.Permeability.At(at), medium.Conductivity.At(at),
                    medium.MagneticConductivity.At(at));
            }
        }
    }

    private static Point[] Stops(CellShape shape)
    {
        double[] shares = [0.03, 0.5, 0.97], ends = [0.03, 0.97];
        return shape.Dimension == 3
            ? [.. from r in ends from s in ends from t in ends select CornerCube.Map(new(r, s, t)).Position]
            : [.. from s in shares from t in shares select shape.FromUnitSquare(s, t)];
    }
}
