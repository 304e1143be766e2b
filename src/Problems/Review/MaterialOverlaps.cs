using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Review;

/// <summary>
/// Warns where two materials set the same property on the same cells, so that the later one replaces the earlier. There
/// is no warning if that is plainly meant: if the later one is a part of the device whose transmission is measured, or
/// is an inclusion, whose region is a proper part of the earlier one's.
/// </summary>
internal static class MaterialOverlaps
{
    public static IEnumerable<string> Find(Problem problem)
    {
        Mesh mesh = problem.Mesh;
        IReadOnlyList<string> device = problem.Monitors?.Ports?.Device ?? [];

        // For each property, the material that last set it in each cell.
        var setBy = new Dictionary<string, Material?[]>();
        foreach (Material material in problem.Materials.Where(material => !mesh.IsDefaultRegion(material.Region)))
        {
            int[] cells = mesh.RegionCells(material.Region, material.Origin);
            bool IsMeant(Material other) => device.Contains(material.Region)
                || mesh.RegionCells(other.Region, other.Origin).ToHashSet().IsProperSupersetOf(cells);
            foreach (var (name, _) in material.Properties)
            {
                Material?[] earlier = setBy.GetValueOrDefault(name) ?? new Material?[mesh.CellCount];
                setBy[name] = earlier;
                IEnumerable<Material> replaced = cells.Select(cell => earlier[cell]).OfType<Material>();
                if (replaced.DistinctBy(other => other.Region).FirstOrDefault(other => !IsMeant(other)) is { } other)
                {
                    yield return material.Origin.Locate($"{name} of {Names.Quote(material.Region)} replaces that of "
                        + $"{Names.Quote(other.Region)} where they overlap.");
                }

                foreach (int cell in cells)
                {
                    earlier[cell] = material;
                }
            }
        }
    }
}
