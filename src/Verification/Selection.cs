using KiteVerify.Problems.Definition;
using KiteVerify.Verification.Experiments;
using KiteVerify.Verification.Framework;

namespace KiteVerify.Verification;

/// <summary>The part of the suite that a user asked for.</summary>
internal sealed record Selection(IReadOnlyList<Claim> Claims, IReadOnlyList<PaperExperiment> Experiments)
{
    /// <summary>Those whose names hold a text, in any letter case.</summary>
    public static Selection Of(string text, bool withExperiments)
    {
        bool Matches(string name) => name.Contains(text, StringComparison.OrdinalIgnoreCase);
        var selection = new Selection(
            [.. Suite.Claims.Where(claim => Matches(claim.Name))],
            [.. PaperExperiment.All.Where(experiment => withExperiments && Matches(experiment.Title))]);
        return selection.Claims.Count + selection.Experiments.Count > 0
            ? selection
            : throw new InputException(
                $"--only: no check has {Names.Quote(text)} in its name. `kite verify` lists them all.");
    }
}
