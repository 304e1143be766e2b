using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Checkpoints;

namespace KiteVerify.Tests.Property.Runs;

/// <summary>When a resumed run may take its mesh and its fits from the checkpoint.</summary>
public sealed class CaseSourcesTests : IDisposable
{
    private const string Triangle = """
        Point(1) = {0, 0, 0}; Point(2) = {a, 0, 0}; Point(3) = {0, 1, 0};
        Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 1};
        Curve Loop(1) = {1:3}; Plane Surface(1) = {1};

        """;

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void AnIncludedFileCountsAndItsCommentsDoNot()
    {
        string Digest(string included, string statement = "Include \"size.geo\";")
        {
            scratch.Write("size.geo", included + "\n");
            return CaseSources.Digest(CaseFile.Load(scratch.Write("a.geo", $"{statement}\n{Triangle}"), [], null));
        }

        string first = Digest("a = 1;");
        Assert.NotNull(first);
        Assert.Equal(first, Digest("/* Merge */ a=1; // The width."));
        Assert.NotEqual(first, Digest("a = 2;"));
        Assert.Null(Digest("a = 1;", "Include StrCat(\"size\", \".geo\");"));
    }

    [Fact]
    public void ATableCounts()
    {
        string Digest(string lastRow)
        {
            scratch.Write("n.csv", $"frequency,n,k\n1,1.5,0.1\n{lastRow}\n");
            return CaseSources.Digest(CaseFile.Read(scratch.Write(
                "case.toml", "mesh = { shape = 'rectangle', h = 1 }\nmaterials.default.table = 'n.csv'")));
        }

        Assert.Equal(Digest("2,1.5,0.1"), Digest("2,1.5,0.1"));
        Assert.NotEqual(Digest("2,1.5,0.1"), Digest("2,1.5,0.2"));
    }

    [Theory]
    [InlineData("[0.6, 0.5454545454545454]", "[0.6000000000000001, 0.5454545454545455]", true)]
    [InlineData("0.6", "0.6000000000001", false)]
    [InlineData("0", "1e-300", false)]
    [InlineData("[0.6]", "[0.6, 0.6]", false)]
    [InlineData("\"a b\"", "\"a,b\"", false)]
    public void KeysMayDifferByRoundingAlone(string saved, string present, bool agree) =>
        Assert.Equal(agree, CaseIdentity.Agree(saved, present));
}
