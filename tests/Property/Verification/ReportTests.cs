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
        [CheckResult.AtLeast("rate", 3.9, 3.6),
         CheckResult.AtMost("<b>&", double.NaN, 1) with { Detail = "<script>\u0001" }],
        [("petsc", "it is <missing>.")]);

    public static TheoryData<string> Titles => [.. PaperExperiment.All.Select(experiment => experiment.Title)];

    [Theory]
    [MemberData(nameof(Titles))]
    public void ExperimentPassesAndHasPictures(string title)
    {
        using var backend = new ManagedBackend();
        Section section =
            PaperExperiment.All.Single(experiment => experiment.Title == title).Run(new TestScope(backend).Main);
        Assert.All(section.Checks, check => Assert.True(check.Passed, Scopes.Describe(check)));
        Assert.NotEmpty(section.Figures.SelectMany(figure => figure.Pictures));
    }

    [Fact]
    public void JUnitCountsFailuresAndTheBackendNotChecked()
    {
        XElement suite = XDocument.Parse(JUnitFile.Text(Mixed)).Root.Element("testsuite");
        Assert.Equal((3, 1, 1),
            ((int)suite.Attribute("tests"), (int)suite.Attribute("failures"), (int)suite.Attribute("skipped")));
        Assert.Equal("<b>&", (string)suite.Descendants("failure").Single().Parent.Attribute("name"));
        Assert.Equal("it is <missing>.", (string)suite.Descendants("skipped").Single().Attribute("message"));
    }

    [Fact]
    public void HtmlOpensWithWhatFailedAndKeepsTextAsText()
    {
        string html = HtmlReport.Text(Mixed, [], "a test"),
            top = html[..html.IndexOf("<ol>", StringComparison.Ordinal)];
        Assert.All(
            ["1 of 2 checks FAILED", "PETSc was not checked: it is &lt;missing&gt;", "&lt;b&gt;&amp;"],
            phrase => Assert.Contains(phrase, top, StringComparison.Ordinal));
        Assert.DoesNotContain("<script", html, StringComparison.Ordinal);
    }
}
