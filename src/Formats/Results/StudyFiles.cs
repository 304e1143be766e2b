using System.Text.Json;
using KiteVerify.Formats.Pictures;
using KiteVerify.Problems.Studies;

namespace KiteVerify.Formats.Results;

/// <summary>
/// Writes a convergence study as result.json, convergence.csv and a plot of the errors. A "level" is one of the study's
/// ever finer discretizations.
/// </summary>
internal static class StudyFiles
{
    private const string JsonFile = "result.json";
    private const string CsvFile = "convergence.csv";
    private const string PlotFile = "convergence.png";

    /// <summary>The files that a study may write. They identify earlier results in a folder.</summary>
    public static IReadOnlyList<string> Patterns { get; } = [JsonFile, CsvFile, PlotFile];

    /// <summary>
    /// Returns the text of result.json. The numbers of cells and unknowns at its top are those of the last level.
    /// </summary>
    public static string Json(
        Study study, Backend backend, ResultFolder folder, IEnumerable<string> warnings) => JsonText.Object(json =>
    {
        json.Sizes(study.Levels[^1], backend);
        json.WriteString("study", study.Plan.Kind == StudyKind.H ? "h" : "p");
        if (study.ExpectedRate is { } expected)
        {
            json.WriteNumber("expected_rate", expected);
        }

        Objects(json, "levels", study.Levels.Index(), level =>
        {
            json.WriteNumber("refine", study.Plan.At(level.Index).Refine);
            json.WriteNumber("order", level.Item.Element.Order);
            json.Number("size", study.Plan.Sizes[level.Index]);
            json.Sizes(level.Item, backend);
        });
        Objects(json, "quantities", study.Quantities, quantity =>
        {
            json.WriteString("name", quantity.Name);
            json.Numbers("values", quantity.Values);
            json.Numbers("errors", quantity.Errors);
            json.Numbers("rates", quantity.Rates);
            json.Number("rate", quantity.Rate);
            json.Number("exact", quantity.Exact);
            json.Number("extrapolated", quantity.Limit);
            json.Number("error_estimate", quantity.ErrorEstimate);
        });
        json.Strings("warnings", warnings);
        json.WriteString("out", folder.Path);
    });

    public static void Write(ResultFolder folder, Study study, string json, bool pictures)
    {
        folder.WriteText(JsonFile, json + "\n");
        Csv.Write(
            folder,
            CsvFile,
            [Axis(study), "cells", .. study.Quantities.SelectMany(
                quantity => new[] { quantity.Name, $"error of {quantity.Name}" })],
            study.Levels.Select((level, index) => (double[])
            [
                Positions(study)[index],
                level.System.Mesh.CellCount,
                .. study.Quantities.SelectMany(quantity => new[] { quantity.Values[index], quantity.Errors[index] }),
            ]));
        if (pictures && folder.IsWriter)
        {
            Plot(study).Save(folder.PathOf(PlotFile));
        }
    }

    private static string Axis(Study study) =>
        study.Plan.Kind == StudyKind.H
            ? KiteVerify.Problems.Definition.Scales.Label("h", study.Plan.Problem.Units.Length ?? "")
            : "order";

    /// <summary>Returns each level's place on the horizontal axis: its mesh size h or its order.</summary>
    private static double[] Positions(Study study) =>
        study.Plan.Kind == StudyKind.H
            ? study.Plan.Sizes
            : [.. study.Levels.Select(level => (double)level.Element.Order)];

    private static Picture Plot(Study study)
    {
        string error = study.Quantities[0].Exact is null ? "distance from the extrapolated value" : "error";
        var chart = new Chart("Convergence", Axis(study), error) { LogX = study.Plan.Kind == StudyKind.H, LogY = true };
        foreach (Convergence quantity in study.Quantities)
        {
            string rate =
                double.IsFinite(quantity.Rate) ? $": rate {TextTable.Quantity(quantity.Rate, format: "F2")}" : "";

            // Values that do not settle have no limit, and are measured from the last.
            IEnumerable<double> errors = double.IsFinite(quantity.Errors[0])
                ? quantity.Errors
                : quantity.Values.Select(value => Math.Abs(value - quantity.Values[^1]));
            chart.Add(quantity.Name + rate, Positions(study), errors, SeriesStyle.LineAndMarkers);
        }

        return chart.Draw();
    }

    private static void Objects<T>(Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> members)
    {
        json.WriteStartArray(name);
        foreach (T item in items)
        {
            json.WriteStartObject();
            members(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
