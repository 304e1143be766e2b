using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Review;

/// <summary>
/// Warns of sides that look periodic but let no wave pass: either the mesh declares periodic sides and the problem does
/// not join them, or a boundary condition lies on sides that are joined.
/// </summary>
internal static class LatticeAdvice
{
    public static IEnumerable<string> Find(Model model)
    {
        Problem problem = model.Problem;
        if (problem.Periodic is null && problem.Mesh.DeclaredVectors.Count > 0)
        {
            yield return "the mesh has periodic sides, but they are walls here. "
                + "To join them, add a [periodic] table to the case.";
        }

        foreach (Boundary boundary in problem.Boundaries.Where(
            one => model.Mesh.Seams is not null && one.Curve != MeshNames.Default))
        {
            if (model.Mesh.CurveEdges(boundary.Curve, boundary.Origin)
                .Any(edge => model.Mesh.Step(edge.Edge) != default))
            {
                yield return boundary.Origin.Locate(
                    $"the boundary {Names.Quote(boundary.Curve)} lies on periodic sides, and no wave passes between "
                    + "the cells there. Unless that sheet is meant, take it out of [boundaries].");
            }
        }
    }
}
