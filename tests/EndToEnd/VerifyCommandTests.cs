using System.Text.Json;
using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace KiteVerify.Tests.EndToEnd;

public sealed partial class VerifyCommandTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    // ClaimTests and InvariantTests run every check.
    [Theory]
    [InlineData("skew", "skew-symmetry [managed]", "skew-symmetry [petsc]")]
    [InlineData("agree on spectra", "backends agree on spectra [petsc]")]
    [InlineData("reference eigenvalues", "reference eigenvalues [managed]", "reference eigenvalues [petsc]")]
    [InlineData("free mode")]
    public void PassesOnBothBackendsOutsideTheCheckout(string only, params string[] expected)
    {
        JsonElement result = KiteProcess.RunIn(scratch.Path, "verify", "--only", only, "--json").Succeeded().Json;
        JsonElement[] checks = [.. result.GetProperty("checks").EnumerateArray()];
        string[] names = [.. checks.Select(check => check.GetProperty("name").GetString())];
        Assert.True(result.GetProperty("passed").GetBoolean());
        Assert.Empty(result.GetProperty("not_checked").EnumerateObject());
        Assert.NotEmpty(checks);
        Assert.Superset(expected.ToHashSet(), names.ToHashSet());
        Assert.All(checks, check =>
        {
            double margin = check.GetProperty("limit").GetDouble() - check.GetProperty("measured").GetDouble();
            Assert.True(check.GetProperty("passed").GetBoolean());
            Assert.True(check.GetProperty("bound").GetString() == "upper" ? margin >= 0 : margin <= 0);
        });

        string folder = scratch.PathOf(result.GetProperty("out").GetString());
        Assert.Equal(result.GetRawText(), File.ReadAllText(Path.Combine(folder, "result.json")).TrimEnd());
        Assert.Equal(names, XDocument.Load(Path.Combine(folder, "junit.xml")).Descendants("testcase").Select(test =>
            (string)test.Attribute("name")));
    }

    [Fact]
    public void SaysWhenPetscWasNotChecked()
    {
        KiteResult WithoutPetsc(params string[] flags) => KiteProcess.Execute(
            KiteProcess.Command(0, ["verify", "--only", "skew", .. flags]),
            scratch.Path, 120, ("PETSC_DIR", scratch.Path), ("SLEPC_DIR", scratch.Path));
        string text = WithoutPetsc().Succeeded().Output;
        Assert.Contains("<= 1.0e-14  skew-symmetry [managed]", text, StringComparison.Ordinal);
        Assert.Contains("PETSc was not checked", text, StringComparison.Ordinal);
        WithoutPetsc("--backend", "petsc").Refused("PETSC_DIR");
    }

    [Fact]
    public void FailsWhenTheSolverIsCrippled()
    {
        KiteResult result = KiteProcess.RunIn(
            scratch.Path, "verify", "--only", "L-shape: 6", "--backend", "petsc", "--out", "out", "--",
            "-eps_max_it", "1", "-eps_tol", "1e-300");
        Assert.Equal(1, result.ExitCode);
        Assert.Contains("1 of 1 checks FAILED", result.Output, StringComparison.Ordinal);
        Assert.Single(XDocument.Load(scratch.PathOf("out/junit.xml")).Descendants("failure"));
    }

    [Fact]
    public void FullReportHoldsItsPicturesAndIsNotOverwritten()
    {
        string[] arguments = ["verify", "--full", "--only", "spurious", "--backend", "managed", "--out", "out"];
        KiteProcess.RunIn(scratch.Path, arguments).Succeeded();
        string[] links = [.. Link().Matches(File.ReadAllText(scratch.PathOf("out/report.html")))
            .Select(match => match.Groups[1].Value)];
        Assert.Equal(2, links.Count(link => link.StartsWith("data:image/png;base64,iVBOR", StringComparison.Ordinal)));
        Assert.All(links, link => Assert.Matches("^(#|data:)", link));
        KiteProcess.RunIn(scratch.Path, arguments).Refused("already holds results");
    }

    [Fact]
    public void ListsWithoutABackendOrAFolder()
    {
        string[] flags = ["--list", "--only", "pml", "--only", "skew", "--skip", "growth", "--skip", "3D invariants"];
        KiteResult List(params string[] more) => KiteProcess.Execute(
            KiteProcess.Command(0, ["verify", "--backend", "petsc", .. flags, .. more]),
            scratch.Path, 120, ("PETSC_DIR", scratch.Path), ("SLEPC_DIR", scratch.Path)).Succeeded();
        Assert.Equal("2D invariants\n  skew-symmetry\nPML\n  PML: reflection from 0 to 60 degrees\n", List().Output);
        Assert.Equal(
            [("2D invariants", "skew-symmetry"), ("PML", "PML: reflection from 0 to 60 degrees")],
            List("--json", "--out", "out").Json.GetProperty("groups").EnumerateArray().Select(group => (
                group.GetProperty("name").GetString(),
                Assert.Single(group.GetProperty("checks").EnumerateArray()).GetString())));
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Path));
    }

    [Fact]
    public void ShowsWhatItSkipped()
    {
        JsonElement result = KiteProcess.RunIn(
            scratch.Path, "verify", "--only", "skew", "--only", "agree on runs", "--skip", "tetra",
            "--backend", "managed", "--out", "out", "--json").Succeeded().Json;
        Assert.Equal(
            ["tetrahedra: skew-symmetry", "tetrahedra: backends agree on runs", "backends agree on runs"],
            result.GetProperty("skipped").EnumerateArray().Select(check => check.GetProperty("name").GetString()));

        XDocument junit = XDocument.Load(scratch.PathOf("out/junit.xml"));
        Assert.Equal(
            ["kite.2D invariants", "kite.3D invariants", "kite.3D invariants", "kite.backends"],
            junit.Descendants("skipped").Select(skipped => (string)skipped.Parent.Attribute("classname")));
        Assert.True((double)junit.Root.Attribute("time") > 0);
    }

    [Theory]
    [InlineData("'perpetual motion'", "--only", "perpetual motion")]
    [InlineData("leaves no check", "--only", "skew", "--skip", "symmetry")]
    [InlineData("compare two backends", "--only", "backends agree", "--backend", "managed")]
    public void RefusesASelectionThatChecksNothing(string phrase, params string[] flags) =>
        KiteProcess.RunIn(scratch.Path, ["verify", .. flags]).Refused(phrase);

    public void Dispose() => scratch.Dispose();

    [GeneratedRegex("(?:src|href)=\"([^\"]*)\"")]
    private static partial Regex Link();
}
