using System.Text.Json;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Definition;
using KiteVerify.Verification.Framework;

namespace KiteVerify.Cli.Frame;

/// <summary>
/// Prints the checks of <c>kite verify</c> and <c>kite compare</c>, as lines of text or as JSON. A check holds a
/// measured number against a limit. The figures come before the name, so that lines align as they arrive.
/// </summary>
internal static class CheckPrinter
{
    /// <summary>Prints one check's line. The line of a failed check also names the case in which it failed.</summary>
    public static void Print(CheckResult check, bool withHeader)
    {
        if (withHeader)
        {
            PrintLine("result", "measured", "limit", "check");
        }

        string name = check.Passed || check.Detail is null ? check.Name : $"{check.Name}: {check.Detail}";
        PrintLine(check.Passed ? "ok" : "FAILED", check.MeasuredText, check.LimitText, name);
    }

    public static void Print(IEnumerable<CheckResult> checks)
    {
        foreach (var (index, check) in checks.Index())
        {
            Print(check, withHeader: index == 0);
        }
    }

    /// <summary>Writes the JSON members "passed", which is true if all checks passed, and "checks".</summary>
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

    /// <summary>Writes the JSON member "skipped", which lists the checks that were not run and why.</summary>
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

    private static void PrintLine(string result, string measured, string limit, string name) =>
        Console.Out.WriteLine($"{result,-6}  {measured,8}  {limit,-10}  {Names.Printable(name, int.MaxValue)}");
}
