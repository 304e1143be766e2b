using System.Globalization;
using System.Xml.Linq;
using KiteVerify.Verification.Framework;

namespace KiteVerify.Verification.Report;

/// <summary>
/// Writes the results of <c>kite verify</c> in the JUnit XML that CI servers read, with one suite and one class for
/// each group of checks. The file keeps to Jenkins' schema junit-10.xsd, which allows three decimals in a time and no
/// count of skipped cases on the root.
/// </summary>
internal static class JUnitFile
{
    private const string BackendGroup = "backends";

    public static string Text(Verdict verdict)
    {
        SkippedCheck[] skipped =
        [
            .. verdict.Skipped,
            .. verdict.NotChecked.Select(gap =>
                new SkippedCheck(BackendGroup, $"all checks [{gap.Backend}]", gap.Reason)),
        ];
        IEnumerable<XElement> suites =
            from name in verdict.Runs.Select(run => run.Group).Union(skipped.Select(check => check.Group))
            select Suite(
                name,
                [.. verdict.Runs.Where(run => run.Group == name)],
                [.. skipped.Where(check => check.Group == name)]);
        var root = new XElement("testsuites", Totals("kite verify", verdict.Runs, skipped.Length), suites);
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{root}\n";
    }

    // The checks of an experiment come from one computation, so they share its time equally.
    private static XElement Suite(string groupName, TimedChecks[] runs, SkippedCheck[] skipped) => new(
        "testsuite",
        Totals(groupName, runs, skipped.Length),
        new XAttribute("skipped", skipped.Length),
        runs.SelectMany(run =>
            run.Checks.Select(check => Case(groupName, check.Name, run.Time / run.Checks.Count, Outcome(check)))),
        skipped.Select(check => Case(groupName, check.Name, TimeSpan.Zero, Message("skipped", check.Reason))));

    private static XAttribute[] Totals(string name, IReadOnlyList<TimedChecks> runs, int skipped) =>
    [
        new("name", name),
        new("tests", runs.Sum(run => run.Checks.Count) + skipped),
        new("failures", runs.Sum(run => run.Checks.Count(check => !check.Passed))),
        new("errors", 0),
        Time(TimeSpan.FromTicks(runs.Sum(run => run.Time.Ticks))),
    ];

    // Jenkins takes what stands before the dot for the package.
    private static XElement Case(string groupName, string name, TimeSpan time, XElement outcome) => new(
        "testcase",
        new XAttribute("classname", $"kite.{groupName}"),
        new XAttribute("name", name),
        Time(time),
        outcome);

    private static XAttribute Time(TimeSpan time) =>
        new("time", time.TotalSeconds.ToString("F3", CultureInfo.InvariantCulture));

    private static XElement Outcome(CheckResult check)
    {
        string figures = $"measured {check.MeasuredText}, limit {check.LimitText}"
            + (check.Detail is null ? "" : $": {check.Detail}");
        return check.Passed ? new("system-out", Legal(figures)) : Message("failure", figures);
    }

    // Some servers show the attribute, and GitLab shows the element's text.
    private static XElement Message(string element, string text) =>
        new(element, new XAttribute("message", Legal(text)), Legal(text));

    /// <summary>Replaces control characters by spaces, because XML has no way to write most of them.</summary>
    private static string Legal(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
