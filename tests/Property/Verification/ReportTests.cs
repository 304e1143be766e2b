using System.Xml.Linq;
using KiteVerify.Backends.Managed;
using KiteVerify.Verification.Experiments;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Report;

namespace KiteVerify.Tests.Property.Verification;

[Trait("Speed", "Slow")]
public sealed class ReportTests
{
    private static readonly Verdict Mixed = new(
        [
            new("ports", [CheckResult.AtLeast("rate", 3.9, 3.6)], TimeSpan.FromSeconds(1234.5678)),
            new(
                "experiments",
                [
                    CheckResult.AtMost("<b>&", double.NaN, 1) with { Detail = "<script>\u0001" },
                    CheckResult.AtMost("error", 0, 1),
                ],
                TimeSpan.FromSeconds(3)),
            new("experiments", [], TimeSpan.FromSeconds(1)),
        ],
        [new("ports", "plug", "--skip 'plug' left it out.")],
        [("petsc", "it is <missing>.")]);

    public static TheoryData<string> Titles => [.. PaperExperiment.All.Select(experiment => experiment.Title)];

    [Theory]
    [MemberData(nameof(Titles))]
    public void ExperimentPassesAndHasPictures(string title)
    {
        using var backend = new ManagedBackend();
        Section section =
            PaperExperiment.All.Single(experiment => experiment.Title == title).Run(new TestScope(backend).Main);
        string[] picturesOnly = ["The three complexes", "Sparsity of the masses", "No spurious modes"];
        Assert.Equal(picturesOnly.Contains(title), section.Checks.Count == 0);
        Assert.All(section.Checks, check => Assert.True(check.Passed, Scopes.Describe(check)));
        Assert.NotEmpty(section.Figures.SelectMany(figure => figure.Pictures));
    }

    [Fact]
    public void JUnitCountsAndTimesEachGroupAndTheWhole()
    {
        XElement root = XDocument.Parse(JUnitFile.Text(Mixed)).Root;
        Assert.Equal(
            [
                "kite verify|5|1||1238.568", "ports|2|0|1|1234.568", "experiments|2|1|0|4.000", "backends|1|0|1|0.000",
            ],
            root.Elements("testsuite").Prepend(root)
                .Select(suite => Attributes(suite, "name", "tests", "failures", "skipped", "time")));
        Assert.Equal(
            [
                "kite.ports|rate|1234.568", "kite.ports|plug|0.000", "kite.experiments|<b>&|1.500",
                "kite.experiments|error|1.500", "kite.backends|all checks [petsc]|0.000",
            ],
            root.Descendants("testcase").Select(test => Attributes(test, "classname", "name", "time")));
    }

    [Fact]
    public void JUnitGivesEachReasonAsAnAttributeAndAsText()
    {
        XElement root = XDocument.Parse(JUnitFile.Text(Mixed)).Root;
        XElement[] reasons = [.. root.Descendants("failure"), .. root.Descendants("skipped")];
        string[] expected =
            ["measured NaN, limit <= 1: <script> ", "--skip 'plug' left it out.", "it is <missing>."];
        Assert.Equal(expected, reasons.Select(reason => reason.Value));
        Assert.Equal(expected, reasons.Select(reason => Attributes(reason, "message")));
    }

    [Fact]
    public void HtmlOpensWithWhatFailedAndKeepsTextAsText()
    {
        string html = HtmlReport.Text(Mixed, [], "a test"),
            top = html[..html.IndexOf("<ol>", StringComparison.Ordinal)];
        Assert.All(
            [
                "1 of 3 checks FAILED. 1 more was skipped.", "PETSc was not checked: it is &lt;missing&gt;",
                "&lt;b&gt;&amp;",
            ],
            phrase => Assert.Contains(phrase, top, StringComparison.Ordinal));
        Assert.DoesNotContain("<script", html, StringComparison.Ordinal);
    }

    private static string Attributes(XElement element, params string[] names) =>
        string.Join('|', names.Select(name => (string)element.Attribute(name)));
}
