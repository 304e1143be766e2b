using KiteVerify.Formats.Pictures;
using KiteVerify.Problems;
using KiteVerify.Problems.Exact;
using KiteVerify.Verification.Cases;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;
using KiteVerify.Verification.Report;

namespace KiteVerify.Verification.Experiments;

/// <summary>
/// Redoes the time-domain experiment of the method's paper for the report of <c>kite verify --full</c>. A waveguide is
/// driven at one end and shorted at the other, and Ez at its centre is compared with the exact signal at each
/// polynomial order.
/// </summary>
internal static class WaveguideExperiment
{
    private const int Intervals = 460;
    private const int HighestOrder = 5;

    public static Section Run(Subject subject, string title)
    {
        var sine = new Waveguide(WaveguideField.Sine, HighestOrder);
        var pulse = new Waveguide(WaveguideField.Pulse, HighestOrder);
        int[] orders = [.. Enumerable.Range(0, HighestOrder + 1)];
        double[][] traces = [.. orders.Select(order => (sine with { Order = order }).Trace(subject, Intervals))];
        double[] exact = sine.ExactTrace(Intervals);
        double[] sineErrors = [.. traces.Select(trace => Errors.Absolute(trace, exact))];
        double[] pulseErrors =
            [.. orders.Select(
                order => (pulse with { Order = order }).Error(subject with { Integrator = Integrator.Fourth }))];
        Picture errors = new Chart("Largest error at the centre", "order p", "error of Ez") { LogY = true }
            .Add("sine, leapfrog", orders.Select(order => (double)order), sineErrors, SeriesStyle.LineAndMarkers)
            .Add("smooth pulse, time order 4", orders.Select(order => (double)order), pulseErrors,
                SeriesStyle.LineAndMarkers)
            .Draw();
        return new(
            title,
            "The guide (0, 1) × (0, 2) has PEC walls and starts at rest. "
            + "Ez = sin(πx) g(t) is prescribed on y = 0, and the mesh has h = 0.2. "
            + "The paper does not give its g. A sine switched on at t = 0 has a kink, "
            + "which returns to the centre at t = 3 and limits the accuracy.")
        {
            Figures =
            [
                new("The three fields at t = 2, at order 5, for g = sin(2πt).", 3, Fields(subject, sine.Problem)),
                new("Ez at the centre by order, and the kink enlarged.", 2,
                    Traces(traces, exact, 0, Waveguide.End), Traces(traces, exact, 2.85, 3.15)),
                new("With the smooth g = exp(−((t − 1.5) / 0.3)²) sin(2πt) the error falls exponentially.", 1, errors),
            ],
            Checks =
                [CheckResult.AtMost("waveguide with a kink: error at order 5 over that at order 1",
                    sineErrors[5] / sineErrors[1], 0.5)],
        };
    }

    private static Picture[] Fields(Subject subject, Problem problem)
    {
        using var experiment = new Experiment(subject, problem);
        ICellFields fields = experiment.Run(2);
        return [.. problem.Physics.Fields.Select(
            field => FieldPicture.Draw(fields, $"{field.Name} at t = 2", field.Name, field.Read))];
    }

    /// <summary>Plots the signal of each order and the exact signal between two times.</summary>
    private static Picture Traces(double[][] byOrder, double[] exact, double from, double to)
    {
        int first = (int)Math.Round(from / Waveguide.End * Intervals);
        int last = (int)Math.Round(to / Waveguide.End * Intervals);
        Range shown = first..(last + 1);
        double[] times = Waveguide.Times(Intervals)[shown];
        var chart = new Chart("Ez at (0.5, 1)", "t", "Ez");
        foreach (var (order, trace) in byOrder.Index())
        {
            chart.Add($"p = {order}", times, trace[shown]);
        }

        return chart.Add("exact", times, exact[shown], SeriesStyle.Dashed).Draw();
    }
}
