using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Models;
using static System.FormattableString;

namespace KiteVerify.Problems.Review;

/// <summary>
/// Warns if a few flat tetrahedra (slivers) set the time step, and with it the cost of runs and of eigenvalue searches.
/// </summary>
internal static class SliverAdvice
{
    private const double NotableCost = 2;

    public static IEnumerable<string> Find(Model model)
    {
        // Order 0 has no unknown of E inside a cell, and hardly feels a lone sliver.
        if (model.Problem is { IsSolid: true, Order: > 0 }
            && Warning(model.Mesh, Slivers.Of(model.System)) is { } warning)
        {
            yield return warning;
        }
    }

    /// <summary>Returns the warning, or null if the slivers do not even double the work.</summary>
    public static string? Warning(Mesh mesh, Slivers slivers)
    {
        if (slivers.Cost < NotableCost)
        {
            return null;
        }

        double angle = TetrahedronShape.Of(mesh, slivers.Stiffest).Dihedrals.Least;
        string count = slivers.Cells.Length == 1 ? "a sliver" : Invariant($"{slivers.Cells.Length} slivers");
        return $"the mesh has {count}, and the work takes about {Wording.Down(slivers.Cost)} times as long for it. "
            + $"The worst, {Wording.Place(mesh, slivers.Stiffest)}, has an angle of {Wording.Down(angle)}° and a step "
            + $"{Wording.Down(slivers.StepFactor)} times shorter than the typical cell's. Mesh again with Gmsh's "
            + "Mesh.Optimize = 1 and Mesh.OptimizeThreshold = 0.6, or Mesh.OptimizeNetgen = 1 if it has that. "
            + "A thin layer or gap needs flat cells, unless a sheet can stand for it.";
    }
}
