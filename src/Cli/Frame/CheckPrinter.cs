using System.Text.Json;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Definition;
using KiteVerify.Verification.Framework;

namespace KiteVerify.Cli.Frame;

/// <summary>Checks as lines of text and as JSON. The figures come first, so that lines align as they arrive.</summary>
internal static class CheckPrinter
{
    /// <summary>A failure names its case.</summary>
    public static void Print(CheckResult check, bool withHeader)
    {
        if (withHeader)
        {
            Line("result", "measured", "limit", "check");
        }

        string name = check.Passed || check.Detail is null ? check.Name : $"{check.Name}: {check.Detail}";
        Line(check.Passed ? "ok" : "FAILED", check.MeasuredText, check.LimitText, name);
    }

    public static void Print(IEnumerable<CheckResult> checks)
    {
        foreach (var (index, check) in checks.Index())
        {
            Print(check, withHeader: index == 0);
        }
    }

    /// <summary>The members "passed" and "checks".</summary>
    public static void Checks(this Utf8JsonWriter json, IReadOnlyList<CheckResult> checks)
    {
        json.WriteBoolean("passed", checks.All(check => check.Passed));
        json.WriteStartArray("checks");
        foreach (CheckResult check in checks)
        {
            json.WriteStartObject();
            json.WriteString("name", check.Name);
            json.Number("measured", check.Measured);
            json.Number("limit", check.Limit);
            json.WriteString("bound", check.IsLowerLimit ? "lower" : "upper");
            json.WriteBoolean("passed", check.Passed);
            json.WriteString("case", check.Detail);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    /// <summary>The member "skipped".</summary>
    public static void Skipped(this Utf8JsonWriter json, IReadOnlyList<SkippedCheck> checks)
    {
        json.WriteStartArray("skipped");
        foreach (SkippedCheck check in checks)
        {
            json.WriteStartObject();
            json.WriteString("name", check.Name);
            json.WriteString("reason", check.Reason);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void Line(string result, string measured, string limit, string name) =>
        Console.Out.WriteLine($"{result,-6}  {measured,8}  {limit,-10}  {Names.Printable(name, int.MaxValue)}");
}
