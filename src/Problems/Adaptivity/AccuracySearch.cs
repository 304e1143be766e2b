using KiteVerify.Problems.Models;
using static System.FormattableString;

namespace KiteVerify.Problems.Adaptivity;

/// <summary>Reports the progress of a search for accuracy, after one of its solves.</summary>
/// <param name="ErrorBefore">
/// The largest error that this solve revealed in the solve before it, or null for the first solve.
/// </param>
internal sealed record AccuracyStep(int Order, int Cells, double? ErrorBefore);

/// <summary>
/// The adaptive loop behind <see cref="Accuracy"/> and <c>--tolerance</c>. It solves an analysis on better and better
/// discretizations, which a <see cref="RefinementPlan"/> chooses from the <see cref="JumpIndicator"/> of each cell's
/// error. Each solve is checked by the next, which is better in every respect, so their difference is nearly the error
/// of the first. The first solve that meets the tolerance is the result. Every MPI rank must take part.
/// </summary>
internal sealed class AccuracySearch<T>(Analysis<T> analysis, double tolerance, int ranks)
{
    private const double Rounding = 1e-13;
    private const int MostSteps = 14;

    // No solve is begun whose size, cells × (order + 1)², passes both this and 30 times the size of the first solve.
    private const double MostSize = 1.5e6;

    // The calibration is the values' relative error divided by (the indicator's sum)^Power. These are the latest and
    // the greatest that were measured.
    private double calibration = 1, greatestCalibration = 1;

    /// <summary>
    /// Meshes the geometry again with curved cells of the highest order, or is null if that is not possible. Its
    /// argument, if given, is the largest angle in radians by which an edge may turn.
    /// </summary>
    public Func<double?, Mesh>? Remesh { get; set; }

    public Action<AccuracyStep>? Progress { get; init; }

    /// <summary>
    /// Returns the first result that meets the tolerance, or else the best one with the reason why it does not.
    /// </summary>
    public (T Result, ErrorEstimate Estimate) Run(Model given)
    {
        Accuracy.Validate(given.Problem, tolerance);
        analysis.Validate(given);
        Point[] poles = [.. analysis.Poles(given)];
        var plan = new RefinementPlan(given.Problem, poles);
        Mesh? exact = TryRemesh(null);
        plan.StartFrom(exact ?? given.Problem.Mesh, exact is not null);
        Trial last = Solve(plan, plan.Build(ranks), poles);
        Progress?.Invoke(new(last.Model.Problem.Order, last.Model.Mesh.CellCount, null));
        (T Result, ErrorEstimate Estimate) best = (last.Result, last.Estimate(_ => double.PositiveInfinity));
        double mostSize = Math.Max(MostSize, 30 * Size(last.Model));
        string? limit = null;
        for (int step = 1, idle = 0; limit is null; step++)
        {
            Trial next;
            try
            {
                Improve(plan, last);
                Model model = plan.Build(ranks);
                if (Size(model) > mostSize)
                {
                    throw new ComputationException(
                        $"it would take {model.Mesh.CellCount} cells of order {model.Problem.Order}.");
                }

                next = Solve(plan, model, poles);
            }
            catch (Exception failure) when (failure is InputException or ComputationException)
            {
                limit = $"a finer solve is out of reach: {failure.Message}";
                break;
            }

            ErrorEstimate estimate = Compare(plan, last, next);
            Progress?.Invoke(new(next.Model.Problem.Order, next.Model.Mesh.CellCount, estimate.Largest));
            if (estimate.Largest <= tolerance)
            {
                return (last.Result, estimate);
            }

            // Fields that are not resolved yet may take some steps to settle.
            bool hasImproved = estimate.Largest < best.Estimate.Largest / 1.5;
            bool isUnresolved = last.Indicator.Total > 1e-4;
            idle = hasImproved || isUnresolved ? 0 : idle + 1;
            if (estimate.Largest <= best.Estimate.Largest)
            {
                best = (last.Result, estimate);
            }

            bool mayGoOn = idle < 2 && step < MostSteps;
            limit = Limit(plan, last, estimate.Largest) ?? (mayGoOn ? null : Stall(best.Estimate));
            last = next;
        }

        best.Estimate.Shortfall = Invariant($"the tolerance {tolerance:0.##e0} was not reached. ")
            + (double.IsFinite(best.Estimate.Largest)
                ? Invariant($"The best result has an estimated error of {best.Estimate.Largest:0.0e0}, and {limit}")
                : $"The result has no estimate, and {limit}");
        return best;
    }

    private static double Size(Model model) => model.Mesh.CellCount * Math.Pow(model.Problem.Order + 1, 2);

    /// <summary>Explains why finer solves no longer lower the estimate.</summary>
    private static string Stall(ErrorEstimate best) => best.Largest < 1e-10
        ? "rounding limits it."
        : "finer solves do not settle the value of "
            + $"'{best.Names[best.Errors.Index().MaxBy(error => error.Item).Index]}'. "
            + "It may be infinite, as at a point source or a sharp corner, lie at the end of the range that was "
            + "asked for, or depend on the PML.";

    private Mesh? TryRemesh(double? turn)
    {
        try
        {
            return Remesh?.Invoke(turn);
        }
        catch (InputException)
        {
            Remesh = null;
            return null;
        }
    }

    private Trial Solve(RefinementPlan plan, Model model, Point[] poles)
    {
        T result = analysis.Solve(model);
        var indicator = new JumpIndicator(model, analysis.Fields(result), poles);
        return new(model, result, [.. analysis.Values(result)], indicator)
        {
            Geometry = plan.Geometry.Of(model, indicator),
        };
    }

    /// <summary>
    /// Refines the plan so that the next solve should meet the tolerance. It also meshes the geometry again if the
    /// error of the curved edges would stand in the way.
    /// </summary>
    private void Improve(RefinementPlan plan, Trial last)
    {
        double aim = Math.Max(tolerance, Math.Max(Rounding, last.Corners + (Remesh is null ? last.Geometry : 0)));
        double total = last.Indicator.Total;

        // The indicator must fall by this factor for the values' error to fall by 4.
        double least = Math.Pow(4, 1 / analysis.Power);
        double goal = Math.Pow(aim / (6 * calibration), 1 / analysis.Power);
        plan.Improve(last.Model.Mesh, last.Indicator, Math.Min(goal, total / (4 * least)), least);
        if (Remesh is not null && last.Geometry > aim / 2.5
            && TryRemesh(plan.Geometry.TurnFor(aim / 6, last.Model, last.Indicator)) is { } mesh)
        {
            plan.StartFrom(mesh, isExact: true);

            // A meshing script may fix the number of edges on its curves. Then meshing again does not help.
            Remesh = plan.Geometry.Of(last.Model, last.Indicator) < 0.8 * last.Geometry ? Remesh : null;
        }
    }

    /// <summary>
    /// Estimates the errors of the coarse solve. If the fine solve has the share q of the coarse one's error, then that
    /// error is their difference over 1 − q. The estimate is twice this, plus the errors that the comparison cannot
    /// see. The call also updates the calibration, and the fine solve's error at corners.
    /// </summary>
    private ErrorEstimate Compare(RefinementPlan plan, Trial coarse, Trial fine)
    {
        double Distance(int index)
        {
            if (coarse.Values.Length != fine.Values.Length)
            {
                return double.PositiveInfinity;
            }

            return analysis.IsOrdered
                ? coarse.Values[index].Distance(fine.Values[index])
                : Math.Max(
                    fine.Values.Min(coarse.Values[index].Distance),
                    coarse.Values.Min(fine.Values[index].Distance));
        }

        double before = Math.Pow(coarse.Indicator.Total, analysis.Power);
        double after = Math.Pow(fine.Indicator.Total, analysis.Power);
        double largest = Enumerable.Range(0, coarse.Values.Length).Select(Distance).DefaultIfEmpty().Max();
        bool hasFallen = after < before / 2;
        if (hasFallen && largest > Rounding && double.IsFinite(largest))
        {
            calibration = Math.Clamp(largest / (before - after), 1e-3, 1e3);
            greatestCalibration = Math.Max(greatestCalibration, calibration);
        }

        var (worstCorner, squared) =
            plan.Exhausted(fine.Model.Mesh, fine.Indicator, Math.Pow(2 * greatestCalibration, 1 / analysis.Power));
        fine.Corner = worstCorner;
        fine.Corners = Math.Pow(squared, analysis.Power);

        // Where the indicator has not fallen, the difference says little, and the indicator itself must do.
        double factor = 2 / (1 - (hasFallen ? after / before : 0.5));
        double unseen = Rounding + coarse.Geometry + fine.Corners + (hasFallen ? 0 : 2 * calibration * after);
        return coarse.Estimate(index => coarse.Values[index].Scale == 0 ? 0 : factor * Distance(index) + unseen);
    }

    /// <summary>
    /// Describes an error that no refinement can lower, if that error both spoils the tolerance and is a good part of
    /// the estimate. Otherwise it returns null.
    /// </summary>
    private string? Limit(RefinementPlan plan, Trial trial, double estimate)
    {
        bool Limits(double error) => error > 0.9 * tolerance && error > estimate / 3;
        if (Remesh is null && Limits(trial.Geometry))
        {
            int order = plan.Geometry.Order;
            return "the geometry limits it: "
                + (order == 1 ? "polygons stand for its curves. " : $"its curves are polynomials of order {order}. ")
                + "Give the .geo file or [[shapes]], so that kite can mesh again, or a mesh with more and higher "
                + "curved edges." + (order == 1 ? " If the corners are meant, give each side two edges." : "");
        }

        if (Limits(trial.Corners))
        {
            return $"the corner at {trial.Corner!.Position} limits it: "
                + Invariant($"the field goes as r^{trial.Corner.Exponent:G3} ")
                + "there, and its cells can be made no smaller. Round it"
                + (trial.Corner.Position.Length > 0
                    ? ", or move it to the origin, where coordinates have most digits." : ".");
        }

        return Limits(Rounding) ? "rounding limits it." : null;
    }

    /// <summary>One solve of the search, with its values and what is known of its errors.</summary>
    private sealed record Trial(Model Model, T Result, Quantity[] Values, JumpIndicator Indicator)
    {
        /// <summary>The relative error that comes from approximating curves by polynomials.</summary>
        public double Geometry { get; init; }

        /// <summary>The relative error from singular corners whose cells can be made no smaller.</summary>
        public double Corners { get; set; }

        /// <summary>The corner that has the most of that error.</summary>
        public RefinementPlan.Corner? Corner { get; set; }

        public ErrorEstimate Estimate(Func<int, double> error) =>
            new(Model, Indicator.Errors, [.. Values.Select(value => value.Name)],
                [.. Values.Select((_, index) => error(index))]);
    }
}
