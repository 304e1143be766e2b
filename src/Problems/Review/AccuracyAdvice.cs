using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Review;

/// <summary>
/// Warns of an error that the estimate of an adaptive analysis cannot see: the reflection from an absorbing wall, which
/// no refinement reduces. A grating is exempt, since its open sides continue as exact half-spaces.
/// </summary>
internal static class AccuracyAdvice
{
    public static IEnumerable<string> Find(Model model) =>
        !Grating.Describes(model.Problem, model.Mesh) && model.System.Walls.Contains(Wall.Absorbing)
        ? ["the estimated errors do not cover what the absorbing boundary reflects. "
            + "If it stands for open space, use a [pml]."]
        : [];
}
