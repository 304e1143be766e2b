using KiteVerify.Formats.Pictures;
using KiteVerify.Problems.Studies;
using KiteVerify.Verification.Cases;
using KiteVerify.Verification.Claims;
using KiteVerify.Verification.Framework;

namespace KiteVerify.Verification.Experiments;

/// <summary>
/// Measures how one eigenvalue of a cavity converges as the mesh size h is halved, at several polynomial orders. It
/// gives the report of <c>kite verify --full</c> a chart, and a check of the rate at each order. Eigenvalues are
/// numbered from 1.
/// </summary>
internal sealed class RefinementStudy
{
    private readonly Cavity cavity;
    private readonly int number;
    private readonly double coarsestH;
    private readonly (int Order, Convergence Study)[] byOrder;

    /// <summary>
    /// Studies orders 0 to 4, starting from the cavity's mesh, which has h = 0.2. Low orders get more levels of
    /// refinement, because they need finer meshes before their rate shows.
    /// </summary>
    public RefinementStudy(Subject subject, Cavity cavity, int number)
        : this(subject, level => cavity with { Problem = cavity.Problem with { Refine = level } }, number, 0.2,
            [(0, 5), (1, 4), (2, 3), (3, 3), (4, 3)])
    {
    }

    /// <summary>Solves the eigenproblems. The plan gives the number of meshes for each order.</summary>
    /// <param name="atLevel">Returns the cavity with h halved the given number of times.</param>
    public RefinementStudy(
        Subject subject, Func<int, Cavity> atLevel, int number, double coarsestH, (int Order, int Levels)[] plan)
    {
        cavity = atLevel(0);
        this.number = number;
        this.coarsestH = coarsestH;
        byOrder = Array.ConvertAll(plan, part => (part.Order, new Convergence(
            $"p = {part.Order}",
            Sizes(part.Levels),
            [.. Enumerable.Range(0, part.Levels).Select(level =>
                subject.Lowest(atLevel(level).With(part.Order).Problem, number)[^1])],
            cavity.Exact(number)[^1])));
    }

    public IReadOnlyList<CheckResult> Checks => [.. byOrder.Select(part =>
        CheckResult.AtLeast(
            $"{cavity.Name}: rate of eigenvalue {number} at order {part.Order}",
            part.Study.Rate,
            RateClaims.FullRate.Limit * ExpectedRate(part.Order))
            with { Detail = $"fitted to the last levels; the method has {ExpectedRate(part.Order)}" })];

    /// <summary>Plots the errors against h, each order with a dashed line of the expected slope.</summary>
    public Picture Draw()
    {
        var chart =
            new Chart($"{cavity.Name}: eigenvalue {number}", "h", "relative error") { LogX = true, LogY = true };
        foreach (var (order, study) in byOrder)
        {
            double[] sizes = Sizes(study.Values.Count);
            double[] errors = [.. study.Errors.Select(error => error / study.Exact!.Value)];
            int rate = ExpectedRate(order);
            chart.Add(FormattableString.Invariant($"{study.Name}: {study.Rate:F2} against {rate}"), sizes,
                errors, SeriesStyle.Markers, order);
            chart.Add(
                null, sizes, sizes.Select(h => errors[^2] * Math.Pow(h / sizes[^2], rate)), SeriesStyle.Dashed, order);
        }

        return chart.Draw();
    }

    private int ExpectedRate(int order) => RateFit.OfEigenvalues(order, cavity.Problem.Mesh.Dimension);

    private double[] Sizes(int levels) =>
        [.. Enumerable.Range(0, levels).Select(level => Math.ScaleB(coarsestH, -level))];
}
