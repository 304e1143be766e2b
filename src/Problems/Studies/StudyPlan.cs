using KiteVerify.CellMethod.Planar;
using KiteVerify.CellMethod.Solid;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Studies;

internal enum StudyKind
{
    /// <summary>Each level halves every edge.</summary>
    H,

    /// <summary>Each level takes the next order. Tetrahedra have no order 1.</summary>
    P,
}

/// <summary>The levels of a convergence study. Level 0 is the problem as it was given.</summary>
internal sealed record StudyPlan(Problem Problem, StudyKind Kind, int Levels)
{
    /// <summary>Two changes are the least that show a rate.</summary>
    public const int FewestLevels = 3;

    /// <summary>By level: the longest edge before any grading, or 1 / (p + 1).</summary>
    public double[] Sizes
    {
        get
        {
            Mesh mesh = Problem.Mesh;
            double longest = Problem.IsSolid
                ? Enumerable.Range(0, mesh.CellCount).Max(mesh.Size)
                : Enumerable.Range(0, mesh.Twins.Length).Max(edge => mesh.Length(edge));
            return [.. Enumerable.Range(0, Levels).Select(At).Select(level =>
                Kind == StudyKind.H ? Math.ScaleB(longest, -level.Refine) : 1.0 / (level.Order + 1))];
        }
    }

    // At a high order one more halving costs much, and mostly leaves nothing but rounding to see.
    // On tetrahedra it costs 16 times the level before.
    public static int DefaultLevels(Problem problem, StudyKind kind) =>
        (problem.IsSolid ? problem.Order == 0
            : kind == StudyKind.H ? problem.Order <= 2 : problem.Order + FewestLevels <= Elements.HighestOrder)
            ? FewestLevels + 1 : FewestLevels;

    public Problem At(int level) => Kind == StudyKind.H
        ? Problem with { Refine = Problem.Refine + level }
        : Problem with { Order = level + (Problem is { IsSolid: true, Order: 0 } && level > 0 ? 1 : Problem.Order) };

    /// <summary>A given step shrinks at least as fast as the stability limit does.</summary>
    public TimeSettings At(int level, TimeSettings time) =>
        time with
        {
            Step = time.Step * Math.Pow(Sizes[level] / Sizes[0], Kind == StudyKind.H ? 1 : Problem.IsSolid ? 3 : 2),
        };

    /// <summary>Refuses a last level that cannot be reached, before the first is computed.</summary>
    public void Validate(int ranks)
    {
        int highest = Problem.IsSolid ? TetrahedronElement.HighestOrder : Elements.HighestOrder;
        if (At(Levels - 1).Order > highest)
        {
            throw new InputException(
                $"{Levels} levels from order {Problem.Order} would pass the highest order, {highest}. "
                + "Lower --order or --levels.");
        }

        MemoryLimit.BeforeRefining(At(Levels - 1), ranks);
    }
}
