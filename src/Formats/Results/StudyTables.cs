using KiteVerify.Problems.Studies;

namespace KiteVerify.Formats.Results;

/// <summary>
/// Formats a convergence study for the terminal. Each observed quantity gets a table with a row for each level (each
/// discretization), followed by its observed rate, its extrapolated value and an estimate of its error.
/// </summary>
internal static class StudyTables
{
    public static string Text(Study study) =>
        string.Concat(study.Quantities.Select(quantity => $"{Levels(study, quantity)}\n{Findings(study, quantity)}\n"));

    private static TextTable Levels(Study study, Convergence quantity)
    {
        bool refines = study.Plan.Kind == StudyKind.H;
        var table = new TextTable(
            refines ? "h" : "order", "cells", "unknowns", quantity.Name,
            quantity.Exact is null ? "error (estimated)" : "error", "rate");
        foreach (var (index, level) in study.Levels.Index())
        {
            table.Add(
                refines ? Show(study.Plan.Sizes[index], "G4") : $"{level.Element.Order}",
                $"{level.System.Mesh.CellCount}",
                $"{level.Unknowns(FieldKind.Magnetic) + level.Unknowns(FieldKind.Electric)}",
                Show(quantity.Values[index], "G13"),
                Show(quantity.Errors[index], "0.0e+00"),
                Show(quantity.Rates[index], "F2"));
        }

        return table;
    }

    private static TextTable Findings(Study study, Convergence quantity)
    {
        string law = study.Plan.Kind == StudyKind.H
            ? "error ~ h^rate"
            : "error ~ (p + 1)^-rate; a rate that keeps rising is exponential convergence";
        string remark = quantity.ReachesRounding ? ", which is rounding" : "";
        string noRate =
            quantity.ReachesRounding ? "none: too few levels are above rounding. A lower order shows it." : "none";
        var table = new TextTable().Add(
            "observed rate", double.IsFinite(quantity.Rate) ? $"{Show(quantity.Rate, "F2")} ({law})" : noRate);
        if (study.ExpectedRate is { } expected)
        {
            table.Add("expected rate", $"{expected} for a smooth mode, on fine meshes");
        }

        return double.IsFinite(quantity.ErrorEstimate)
            ? table.Add("extrapolated", Show(quantity.Limit, "G13"))
                .Add("error estimate", $"{Show(quantity.ErrorEstimate, "0.0e+00")} for the last level{remark}")
            : table.Add(
                "error estimate", "none: the values do not settle yet. Start from a finer mesh or a higher order.");
    }

    private static string Show(double value, string format) =>
        double.IsFinite(value) ? TextTable.Quantity(value, format: format) : "-";
}
