using KiteVerify.CellMethod.Planar;
using KiteVerify.CellMethod.Solid;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Studies;

/// <summary>What a convergence study improves from level to level: the mesh size h or the order p.</summary>
internal enum StudyKind
{
    /// <summary>Each level halves every edge.</summary>
    H,

    /// <summary>Each level takes the next order. Tetrahedra have no order 1.</summary>
    P,
}

/// <summary>
/// The levels of a convergence study: ever finer discretizations of one problem. Level 0 is the problem as it was
/// given.
/// </summary>
/// <param name="Levels">The number of levels.</param>
internal sealed record StudyPlan(Problem Problem, StudyKind Kind, int Levels)
{
    /// <summary>A rate follows from two changes of a value, which takes three levels.</summary>
    public const int FewestLevels = 3;

    /// <summary>
    /// The size of each level: the longest edge before any grading toward corners, or 1 / (p + 1) for the order p.
    /// </summary>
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

    /// <summary>
    /// Returns the number of levels if the user gives none: four where that is cheap, otherwise three. At a high order
    /// one more halving costs much, and mostly leaves nothing but rounding to see. On tetrahedra it costs 16 times as
    /// much as the level before.
    /// </summary>
    public static int DefaultLevels(Problem problem, StudyKind kind)
    {
        bool affordsOneMore;
        if (problem.IsSolid)
        {
            affordsOneMore = problem.Order == 0;
        }
        else if (kind == StudyKind.H)
        {
            affordsOneMore = problem.Order <= 2;
        }
        else
        {
            affordsOneMore = problem.Order + FewestLevels <= Elements.HighestOrder;
        }

        return affordsOneMore ? FewestLevels + 1 : FewestLevels;
    }

    /// <summary>Returns the problem of a level. On tetrahedra, the level after order 0 has order 2.</summary>
    public Problem At(int level) => Kind == StudyKind.H
        ? Problem with { Refine = Problem.Refine + level }
        : Problem with { Order = level + (Problem is { IsSolid: true, Order: 0 } && level > 0 ? 1 : Problem.Order) };

    /// <summary>
    /// Returns the time settings of a level. A time step that the user gave shrinks at least as fast as the stability
    /// limit does.
    /// </summary>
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
