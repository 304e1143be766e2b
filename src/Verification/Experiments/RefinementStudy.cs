using KiteVerify.Formats.Pictures;
using KiteVerify.Problems.Studies;
using KiteVerify.Verification.Cases;
using KiteVerify.Verification.Claims;
using KiteVerify.Verification.Framework;

namespace KiteVerify.Verification.Experiments;

/// <summary>The h-convergence of one eigenvalue, counted from 1, at several orders.</summary>
internal sealed class RefinementStudy
{
    private readonly Cavity cavity;
    private readonly int number;
    private readonly double coarsestH;
    private readonly (int Order, Convergence Study)[] byOrder;

    /// <summary>
    /// At orders 0 to 4 on a mesh with h = 0.2. Low orders need finer meshes before their rate shows.
    /// </summary>
    public RefinementStudy(Subject subject, Cavity cavity, int number)
        : this(subject, level => cavity with { Problem = cavity.Problem with { Refine = level } }, number, 0.2,
            [(0, 5), (1, 4), (2, 3), (3, 3), (4, 3)])
    {
    }

    /// <param name="atLevel">The cavity with h halved so many times.</param>
    public RefinementStudy(
        Subject subject, Func<int, Cavity> atLevel, int number, double coarsestH, (int Order, int Levels)[] plan)
    {
        (cavity, this.number, this.coarsestH) = (atLevel(0), number, coarsestH);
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
            RateClaims.FullRate.Limit * Rate(part.Order))
            with { Detail = $"fitted to the last levels; the method has {Rate(part.Order)}" })];

    public Picture Draw()
    {
        var chart =
            new Chart($"{cavity.Name}: eigenvalue {number}", "h", "relative error") { LogX = true, LogY = true };
        foreach (var (order, study) in byOrder)
        {
            double[] sizes = Sizes(study.Values.Count),
                errors = [.. study.Errors.Select(error => error / study.Exact!.Value)];
            int rate = Rate(order);
            chart.Add(FormattableString.Invariant($"{study.Name}: {study.Rate:F2} against {rate}"), sizes,
                errors, SeriesStyle.Markers, order);
            chart.Add(
                null, sizes, sizes.Select(h => errors[^2] * Math.Pow(h / sizes[^2], rate)), SeriesStyle.Dashed, order);
        }

        return chart.Draw();
    }

    private int Rate(int order) => RateFit.OfEigenvalues(order, cavity.Problem.Mesh.Dimension);

    private double[] Sizes(int levels) =>
        [.. Enumerable.Range(0, levels).Select(level => Math.ScaleB(coarsestH, -level))];
}
