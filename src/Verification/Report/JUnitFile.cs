using System.Xml.Linq;
using KiteVerify.Verification.Framework;

namespace KiteVerify.Verification.Report;

/// <summary>Results in the JUnit XML that CI servers read.</summary>
internal static class JUnitFile
{
    private const string SuiteName = "kite verify";

    public static string Text(Verdict verdict)
    {
        XAttribute[] Totals() =>
        [
            new("name", SuiteName), new("tests", verdict.Checks.Count + verdict.NotChecked.Count),
            new("failures", verdict.Failures), new("errors", 0),
        ];

        var suite = new XElement(
            "testsuite",
            Totals(),
            new XAttribute("skipped", verdict.NotChecked.Count),
            verdict.Checks.Select(check => Case(check.Name, Outcome(check))),
            verdict.NotChecked.Select(
                gap =>
                    Case($"all checks [{gap.Backend}]", new("skipped", new XAttribute("message", Legal(gap.Reason))))));
        return $"<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{new XElement("testsuites", Totals(), suite)}\n";
    }

    private static XElement Case(string name, XElement outcome) =>
        new("testcase", new XAttribute("classname", SuiteName), new XAttribute("name", name), outcome);

    private static XElement Outcome(CheckResult check)
    {
        string figures = Legal($"measured {check.MeasuredText}, limit {check.LimitText}: {check.Detail}");
        return check.Passed ? new("system-out", figures) : new("failure", new XAttribute("message", figures));
    }

    // XML has no way to write most control characters.
    private static string Legal(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
