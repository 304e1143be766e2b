using KiteVerify.Verification;
using KiteVerify.Verification.Framework;

namespace KiteVerify.Tests.Property.Verification;

public sealed class SelectionTests
{
    [Fact]
    public void TextsAddUpInTheSuitesOrderAndSkipsAreKept()
    {
        var selection = Selection.Of(["LATTICES", "skew", "empty lattice"], ["3d Invariants", "rate over"], false);
        Assert.Equal(
            ["skew-symmetry", "the empty lattice at order 8", "a lattice of two layers at order 6"],
            selection.Entries.Select(entry => entry.Name));
        Assert.Equal(
            [
                new("3D invariants", "tetrahedra: skew-symmetry", "--skip '3d Invariants' left it out."),
                new("lattices", "a lattice of two layers: rate over 2p", "--skip 'rate over' left it out."),
            ],
            selection.Skipped);
    }

    [Fact]
    public void AGroupsNameNeverAddsToWhatATextFindsInNames()
    {
        IReadOnlyList<ISuiteEntry> all = Selection.Of([], [], withExperiments: true).Entries;
        string[] groups = [.. all.Select(entry => entry.Group).Distinct()];
        Assert.Contains("PML", groups);
        foreach (string text in groups.Concat(groups.SelectMany(group => group.Split(' '))).Append(""))
        {
            ISuiteEntry[] named =
                [.. all.Where(entry => entry.Name.Contains(text, StringComparison.OrdinalIgnoreCase))];
            if (named.Length > 0)
            {
                Assert.Equal(named, Selection.Of([text], [], withExperiments: true).Entries);
            }
        }
    }

    [Theory]
    [InlineData("lattice cells", "skew", "'lattice cells'")]
    [InlineData("skew", "invariant", "The groups are: 2D invariants, 3D invariants")]
    [InlineData("skew", "symmetry", "leaves no check")]
    [InlineData("three complexes", "skew", "--full")]
    public void ATextWithoutAMatchOrAnEmptySelectionIsRefused(string only, string skip, string phrase) =>
        Assert.Contains(phrase, Assert.Throws<InputException>(() => Selection.Of([only], [skip], false)).Message);

    [Fact]
    public void OneListOfSkipsServesQuickAndFullRuns()
    {
        Assert.Empty(Selection.Of([], ["experiments"], withExperiments: false).Skipped);
        Assert.Empty(Selection.Of([], ["experiments"], withExperiments: true).Experiments);
    }
}
