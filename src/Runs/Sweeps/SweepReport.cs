using System.Text.RegularExpressions;
using KiteVerify.Formats.Pictures;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Runs.Sweeps;

/// <summary>
/// Reports a parameter sweep. The file sweep.csv holds every number of every point (a combination of the parameters'
/// values). The leading result, which is the quantity most likely to be of interest, is also drawn in sweep.png and
/// shown as a table of text.
/// </summary>
internal sealed class SweepReport
{
    private const int MostLabels = 10;
    private const int MostListed = 10;

    /// <summary>
    /// The candidates for the leading result. The first pattern that matches the name of any column picks it. The
    /// quantity labels the chart's axis, and a spectrum is a quantity that has one value for each frequency.
    /// </summary>
    private static readonly (string Pattern, string Quantity, bool IsSpectrum)[] Leading =
    [
        ("^transmission$", "transmission", true),
        (@"^s\..*\.abs$", "|S|", true),
        (@"^orders\.", "share of the incident power", true),
        (@"^ringdown\.resonances\.frequency$", "frequency", false),
        (@"^monitors\.cross_section\.", "cross section", true),
        (@"^monitors\.flux\.", "flux", true),
        (@"^monitors\.probes\..*\.(Ez|Hz|p)\.abs$", "magnitude", true),
        (@"^monitors\.probes\..*\.abs$", "magnitude", true),
        (@"^gaps\.(low|high)$", "frequency", false),
        (@"^frequencies(\.\d+)?$", "frequency", false),
        (@"^probes\.", "field at the end", false),
        (@"^energy\.final$", "energy at the end", false),
        ("^(triangles|tetrahedra)$", "cells", false),
    ];

    private readonly SweepPlan plan;

    // These are the points that gave a result, the names of all their columns, and those of the leading result.
    private readonly (int Point, ResultColumns Columns)[] done;
    private readonly string[] names;
    private readonly string[] leading;

    private readonly string quantity;
    private readonly bool isSpectrum;
    private readonly string frequencyUnit;

    public SweepReport(SweepPlan plan, PointOutcome?[] outcomes)
    {
        this.plan = plan;
        done = [.. from point in outcomes.Index() where point.Item?.Result is not null
            select (point.Index, new ResultColumns(point.Item!.Result))];
        names = [.. done.SelectMany(point => point.Columns.Values.Keys).Distinct()];
        (string? pattern, quantity, isSpectrum) =
            Array.Find(Leading, entry => names.Any(name => Regex.IsMatch(name, entry.Pattern)));
        leading = pattern is null ? [] : Array.FindAll(names, name => Regex.IsMatch(name, pattern));
        frequencyUnit = outcomes.Select(outcome => (string?)outcome?.Result?["units"]?["frequency"])
            .FirstOrDefault(given => given is not null) ?? "";
    }

    /// <summary>Writes sweep.csv, and sweep.png too if <c>draw</c> is set and there is a leading result.</summary>
    public void WriteFiles(ResultFolder folder, string title, bool draw)
    {
        Csv.Write(
            folder,
            "sweep.csv",
            [.. plan.Names, "row", .. names],
            from point in done
            from row in Enumerable.Range(0, point.Columns.Rows)
            select (double[])[.. plan.Points[point.Point], row + 1,
                .. names.Select(name => point.Columns.At(name, row))]);
        if (draw && folder.IsWriter && leading.Length > 0)
        {
            bool againstFrequency = isSpectrum && Frequencies(done[0].Columns).Count > done.Length;
            Chart chart = againstFrequency ? Spectra(title) : Trends(title);
            chart.Draw().Save(folder.PathOf("sweep.png"));
        }
    }

    /// <summary>
    /// Returns a table with a line for each point: its parameters, up to three columns of the leading result, and any
    /// quality factors Q.
    /// </summary>
    public TextTable Table()
    {
        string[] shown = [.. leading.Take(3), .. names.Where(name => name is "q" or "ringdown.resonances.q")];
        var table = new TextTable([.. plan.Names, .. shown.Select(name => Names.Printable(name))]);
        static string Show(double value) => TextTable.Quantity(value, format: "G9");
        foreach (var (point, columns) in done)
        {
            table.Add(
            [
                .. plan.Points[point].Select(Show),
                .. shown.Select(name => columns[name]).Select(values => values.Count <= MostListed
                    ? string.Join(' ', values.Select(Show))
                    : $"{values.Count} values from {Show(values.Min())} to {Show(values.Max())}"),
            ]);
        }

        return table;
    }

    private static List<double> Frequencies(ResultColumns columns) =>
        columns["monitors.frequencies"] is { Count: > 0 } monitored ? monitored : columns["frequencies"];

    /// <summary>
    /// Returns a chart of the leading result against frequency, with a curve for each point and column.
    /// </summary>
    private Chart Spectra(string title)
    {
        var chart = new Chart(title, Scales.Label("frequency", frequencyUnit), quantity);
        foreach (var (index, (point, columns)) in done.Index())
        {
            foreach (var (column, name) in leading.Index())
            {
                string label = Names.Printable(leading.Length > 1 ? $"{plan.Label(point)}: {name}" : plan.Label(point));
                var line = Frequencies(columns).Zip(columns[name]).Order().ToArray();
                chart.Add(
                    index * leading.Length + column < MostLabels ? label : null,
                    line.Select(pair => pair.First),
                    line.Select(pair => pair.Second),
                    column % 2 == 0 ? SeriesStyle.Line : SeriesStyle.Dashed);
            }
        }

        return chart;
    }

    /// <summary>
    /// Returns a chart of the leading result against the parameter that has the most values. The points that agree in
    /// all other parameters form a family. Each family has a curve for each row of each leading column.
    /// </summary>
    private Chart Trends(string title)
    {
        int axis = Enumerable.Range(0, plan.Names.Length)
            .MaxBy(index => plan.Points.DistinctBy(point => point[index]).Count());
        string axisLabel = Scales.Label(quantity, quantity == "frequency" ? frequencyUnit : "");
        var chart = new Chart(title, plan.Names[axis], axisLabel);
        var families = done.OrderBy(point => plan.Points[point.Point][axis])
            .GroupBy(point => string.Join(", ", plan.Settings(point.Point).Where((_, index) => index != axis)))
            .ToArray();
        var familyColumns = families.SelectMany(_ => leading, (family, name) => (family, name));
        foreach (var (number, (family, name)) in familyColumns.Index())
        {
            // Lines would join different modes where their number changes.
            int[] counts = [.. family.Select(point => point.Columns[name].Count).Distinct()];
            bool byFrequency = isSpectrum && families.Length * leading.Length == 1;
            for (int row = 0; row < counts.Max(); row++)
            {
                double frequency = Frequencies(family.First().Columns).ElementAtOrDefault(row);
                string label = byFrequency
                    ? $"f = {TextTable.Quantity(frequency, frequencyUnit)}"
                    : Names.Printable($"{family.Key} {(leading.Length > 1 ? name : "")}".Trim());
                bool isInLegend = byFrequency ? row < MostLabels : row == 0 && number < MostLabels;
                chart.Add(
                    label.Length > 0 && isInLegend ? label : null,
                    family.Select(point => plan.Points[point.Point][axis]),
                    family.Select(point => point.Columns.At(name, row)),
                    counts.Length == 1 ? SeriesStyle.LineAndMarkers : SeriesStyle.Markers,
                    byFrequency ? row : number);
            }
        }

        return chart;
    }
}
