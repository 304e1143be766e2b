using KiteVerify.CellMethod.Planar;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Adaptivity;

/// <summary>
/// Holds the discretization that the search for accuracy tries next, and improves it after each solve (hp-adaptivity).
/// The plan consists of the order, the levels of grading at each singular corner, the cell sizes at other points, and
/// the strength of the perfectly matched layer. Each step improves every part that has an error. The plan refers to
/// positions and not to cells, so it carries over to another mesh of the same geometry.
/// </summary>
/// <remarks>
/// Near a singular point the field goes as r^λ with the distance r, and λ is called its exponent. One level of grading
/// halves the cells there, which divides their squared error by 4^λ.
/// </remarks>
internal sealed class RefinementPlan
{
    private const int MostLevels = 150;

    // A singularity with an exponent under this is strong, and any other is weak.
    private const double Strong = 0.9;

    /// <summary>From this order on, smaller cells are the cheaper remedy.</summary>
    private const int HighOrder = 9;

    // By position, these hold the levels of grading at corners, the largest cell size allowed at other points, and the
    // exponents of spots, which are singular points other than corners.
    private readonly Dictionary<Point, int> levels = [];
    private readonly Dictionary<Point, double> sizes = [];
    private readonly Dictionary<Point, double> spots = [];
    private readonly Problem problem;
    private Corner[] corners = [];
    private Mesh start = null!;
    private double totalBefore = double.PositiveInfinity;
    private int order, step;

    public RefinementPlan(Problem problem, Point[] poles)
    {
        this.problem = problem with { Refine = 0, GradeCorners = 0 };
        order = problem.Pml is null ? 3 : 4;
        Refine = problem.Refine;

        // The indicator weights down the cells near a pole (a point source), so that the pole looks like a
        // singularity with this exponent or a higher one.
        foreach (Point pole in poles)
        {
            spots[pole] = 2;
        }
    }

    public GeometryError Geometry { get; private set; } = null!;

    private int Refine { get; }

    /// <summary>Takes a mesh as the one that is refined from now on, and finds its singular corners.</summary>
    /// <param name="isExact">
    /// Whether the mesh's straight edges are known to be straight in the true geometry too.
    /// </param>
    public void StartFrom(Mesh mesh, bool isExact)
    {
        WaveSystem drawn = Model.Create(problem with { Mesh = mesh }).System;
        var singular = new SingularPoints(drawn);
        start = Refinement.Uniform(drawn.Mesh, Refine);
        Geometry = new(drawn, isExact ? [] : singular.Bends.Select(bend => bend.Vertex));
        corners =
        [
            .. singular.Points.Concat(singular.Bends).Select(point => new Corner(
                point.Vertex,
                point.Position,
                singular.Exponent(point.Vertex),
                (int)Math.Clamp(CornerGrading.MostLevels(start, point.Vertex), 0, MostLevels))),
        ];
    }

    /// <summary>Returns the model with the planned mesh, order and layer.</summary>
    public Model Build(int ranks)
    {
        Mesh graded = CornerGrading.Grade(start, [.. corners.Select(corner => (corner.Vertex, Levels(corner)))]);
        Pml? pml = problem.Pml is null ? null : problem.Pml with { Attenuation = 6 + 2 * step + 0.25 * step * step };
        return Model.Create(
            problem with { Mesh = LocalRefinement.ToSizes(graded, sizes), Order = order, Pml = pml }, ranks);
    }

    /// <summary>
    /// Looks at the corners that can be graded no further. Returns the one with the most error, and the sum of the
    /// squared errors of them all.
    /// </summary>
    /// <param name="factor">The least factor by which the indicator is multiplied to give a squared error.</param>
    public (Corner? Worst, double Error) Exhausted(Mesh mesh, JumpIndicator indicator, double factor)
    {
        // The jumps show the outer part of the innermost cells. The error within falls only as r^2λ.
        double Error(Corner corner) => Cells(mesh, corner.Vertex).Sum(cell => indicator.Errors[cell])
            * Math.Max(factor, Math.Pow(corner.Exponent, -2));
        Corner[] spent = Array.FindAll(corners, corner => Levels(corner) == corner.MostLevels);
        return (spent.MaxBy(Error), spent.Sum(Error));
    }

    /// <summary>Refines the plan so that the indicator's sum should fall to <paramref name="goal"/>.</summary>
    /// <param name="mesh">The mesh that was built last, to which the indicator belongs.</param>
    /// <param name="least">The factor by which the error of each part that matters is to fall in any case.</param>
    public void Improve(Mesh mesh, JumpIndicator indicator, double goal, double least)
    {
        double[] rest = [.. indicator.Errors];

        // Returns the further levels that a singular point needs, and takes the errors of its cells out of the rest.
        int MoreLevels(int[] cells, double exponent)
        {
            // At a weak singularity much of the indicator is smooth error, which a higher order removes. So the goal is
            // approached in stages there.
            double aim = exponent < Strong ? goal * exponent * exponent : Math.Max(goal, 1e-4 * indicator.Total);
            double share = aim / (2 * (corners.Length + spots.Count));
            double error = cells.Sum(cell => rest[cell]);
            foreach (int own in cells)
            {
                rest[own] = 0;
            }

            return error < 1e-3 * share ? 0
                : (int)Math.Min(Math.Ceiling(Math.Log2(Math.Max(error / share, least)) / (2 * exponent)), MostLevels);
        }

        foreach (Corner corner in corners)
        {
            levels[corner.Position] = Levels(corner) + MoreLevels(Cells(mesh, corner.Vertex), corner.Exponent);
        }

        foreach (var (spot, exponent) in spots)
        {
            int[] near = [.. Enumerable.Range(0, rest.Length).Where(cell =>
                (mesh.Centre(cell) - spot).Length < mesh.Size(cell))];
            double size = near.Select(cell => mesh.Size(cell)).DefaultIfEmpty(double.PositiveInfinity).Min();
            int halvings = Math.Min(MoreLevels(near, exponent), 8);
            Shrink(spot, Math.Max(Math.ScaleB(1.1 * size, -halvings), 1e-10 * spot.Length));
        }

        ImproveElsewhere(mesh, rest, Math.Max(goal, 1e-4 * indicator.Total) / 2, goal / 2);
        totalBefore = indicator.Total;
        step++;
    }

    private static int[] Cells(Mesh mesh, int vertex) =>
        [.. mesh.CornersAt(vertex).Select(corner => corner / mesh.Shape.Corners)];

    private int Levels(Corner corner) => Math.Min(levels.GetValueOrDefault(corner.Position), corner.MostLevels);

    private void Shrink(Point at, double size) => sizes[at] = Math.Min(size, sizes.GetValueOrDefault(at, size));

    /// <summary>
    /// Deals with the error away from singular points. The order is raised, which helps where the fields are smooth.
    /// Cells are also split if a few of them have most of the error, or if the last step helped little.
    /// </summary>
    /// <param name="stage">The sum of these errors that this step aims at.</param>
    /// <param name="goal">The sum of these errors that is needed in the end.</param>
    private void ImproveElsewhere(Mesh mesh, double[] errors, double stage, double goal)
    {
        double total = errors.Sum();
        bool isSlow = total > totalBefore / 4;

        // The worst cells together hold 95% of the error (Dörfler's marking).
        List<int> worst = [];
        double left = total;
        foreach (int candidate in Enumerable.Range(0, errors.Length).OrderByDescending(cell => errors[cell]))
        {
            left -= errors[candidate];
            if (!(left + errors[candidate] > 0.05 * total))
            {
                break;
            }

            worst.Add(candidate);
        }

        bool isLocal = total > 100 * stage && worst.Count < errors.Length / 8;
        if (total > stage && (isSlow || isLocal || order >= HighOrder))
        {
            foreach (int marked in worst)
            {
                Shrink(mesh.Centre(marked), 0.6 * mesh.Size(marked));
            }

            // There may be a singular point that the mesh does not show, such as the end of a line source.
            int vertex = mesh.VerticesOf(worst[0]).ToArray().MaxBy(own => Cells(mesh, own).Sum(cell => errors[cell]));
            if (isSlow && Cells(mesh, vertex).Sum(cell => errors[cell]) > total / 4)
            {
                spots.TryAdd(mesh.Vertices[vertex], 1);
            }
        }

        order = Math.Min(order + (total > 100 * goal && order < HighOrder ? 2 : 1), Elements.HighestOrder);
    }

    /// <summary>A singular vertex, with its exponent λ and the most levels of grading that it can take.</summary>
    internal sealed record Corner(int Vertex, Point Position, double Exponent, int MostLevels);
}
