using System.Text;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Checkpoints;
using KiteVerify.Problems;
using KiteVerify.Problems.Models;

namespace KiteVerify.Tests.Property.Cases;

public class CaseReadingTests
{
    [Theory]
    [InlineData("utf-8", "\r\n")]
    [InlineData("utf-8", "\r")]
    [InlineData("utf-16", "\r\n")]
    [InlineData("utf-16BE", "\n")]
    [InlineData("utf-32", "\n")]
    public void ReadsWhatEditorsSave(string name, string lineEnd)
    {
        var encoding = Encoding.GetEncoding(name);
        CaseFile input = CaseSamples.Load(
            [.. encoding.GetPreamble(), .. encoding.GetBytes(CaseSamples.Rich.ReplaceLineEndings(lineEnd))]);
        Assert.Equal(
            ("tête \"1\"", 1e-6, 4e-15), (input.Problem.Probes[0].Name, input.Problem.Units.Metres, input.Time!.End));
    }

    [Fact]
    public void DoesNotGuessACodePage() => Assert.Contains(
        "case.toml:6: this line is not UTF-8",
        Assert.Throws<InputException>(() => CaseSamples.Load(Encoding.Latin1.GetBytes(CaseSamples.Rich))).Message,
        StringComparison.Ordinal);

    [Fact]
    public void NamedMaterialsLieOverTheDefaultAndFlagsOverBoth()
    {
        var flag = new CaseOverride(["materials", "2", "epsilon"], CaseOverride.Parse("[[4, 1], [1, 5]]", default));
        CaseFile input = CaseSamples.Load(
            CaseSamples.TwoMaterials
                + "[materials.left]\nepsilon = 2\nmu = 3\n[materials.default]\nepsilon = 7\nmu = 8", flag);
        Model model = Model.Create(input.Problem);
        Assert.All(Enumerable.Range(0, model.Mesh.CellCount), cell => Assert.Equal(
            model.Mesh.Centre(cell).X < 0.5
                ? new Medium(MaterialValue.InPlane(4, 1, 1, 5), Matrix3.Isotropic(3))
                : new Medium(Matrix3.Isotropic(7), Matrix3.Isotropic(8)),
            model.System.Media[cell]));
    }

    [Fact]
    public void TheResolvedCaseIsTheSameCase()
    {
        string resolved = ResolvedCase.Text(CaseSamples.Load(CaseSamples.Rich));
        Assert.Contains("spaces = \"standard\"", resolved, StringComparison.Ordinal);
        Assert.Null(CaseIdentity.Difference(Identity(CaseSamples.Rich), Identity(resolved)));
    }

    [Theory]
    [InlineData("order = 2", "order = 4", "method.order was 2 and is now the default")]
    [InlineData("sigma = 0.1", "sigma = 0.2", "materials.left.sigma")]
    [InlineData("3e14", "4e14", "boundaries.wall.signal.frequency")]
    [InlineData("Jx = 1", "Jy = 1", "sources[1].Jx")]
    [InlineData("wall = {", "wall = 'pec' # {", "boundaries.wall")]
    [InlineData("end = 4e-15", "end = 5e-15", "time.end")]
    public void AnyChangeMakesAnotherCase(string from, string to, string named) => Assert.Contains(
        named,
        CaseIdentity.Difference(
            Identity(CaseSamples.Rich), Identity(CaseSamples.Rich.Replace(from, to, StringComparison.Ordinal))),
        StringComparison.Ordinal);

    [Fact]
    public void AnotherWallMakesAnotherCase() =>
        Assert.NotNull(
            CaseIdentity.Difference(
                Identity(CaseSamples.TwoMaterials), Identity(CaseSamples.TwoMaterials + "[boundaries]\nwall = 'pmc'")));

    /// <summary>After a change to the keys, run this test with KITE_UPDATE_DOCS=1.</summary>
    [Fact]
    public void TheKeyReferenceComesFromTheKeys()
    {
        const string Heading = "## Every key\n";
        string path = Repository.PathOf("docs/case-files.md"), page = File.ReadAllText(path);
        string expected = page[..page.IndexOf(Heading, StringComparison.Ordinal)] + Heading + KeyReference.Markdown();
        if (Environment.GetEnvironmentVariable("KITE_UPDATE_DOCS") == "1")
        {
            File.WriteAllText(path, page = expected);
        }

        Assert.Equal(expected, page);
    }

    private static SortedDictionary<string, string> Identity(string text)
    {
        CaseFile input = CaseSamples.Load(text);
        return CaseIdentity.Of(input, Model.Create(input.Problem));
    }
}
