using KiteVerify.Problems.Definition;
using KiteVerify.Verification.Experiments;
using KiteVerify.Verification.Framework;

namespace KiteVerify.Verification;

/// <summary>
/// The part of the checks of <c>kite verify</c> that a user asked for with <c>--only</c> and <c>--skip</c>, in the
/// suite's order.
/// </summary>
/// <param name="Entries">The claims and experiments to run.</param>
/// <param name="Skipped">The entries that would have run if <c>--skip</c> had not matched them.</param>
internal sealed record Selection(IReadOnlyList<ISuiteEntry> Entries, IReadOnlyList<SkippedCheck> Skipped)
{
    private static readonly ISuiteEntry[] Everything = [.. Suite.Claims, .. PaperExperiment.All];

    public IEnumerable<Claim> Claims => Entries.OfType<Claim>();

    public IEnumerable<PaperExperiment> Experiments => Entries.OfType<PaperExperiment>();

    /// <summary>
    /// Selects entries by the user's texts. A text matches any part of a name, or the whole name of a group, in any
    /// letter case.
    /// </summary>
    /// <param name="only">
    /// Selects the entries that one of these texts matches. An empty list selects everything.
    /// </param>
    /// <param name="skip">Leaves out the selected entries that one of these texts matches.</param>
    /// <param name="withExperiments">Whether the experiments of the method's paper can be selected too.</param>
    /// <exception cref="InputException">A text matches nothing, or nothing is left.</exception>
    public static Selection Of(IReadOnlyList<string> only, IReadOnlyList<string> skip, bool withExperiments)
    {
        ISuiteEntry[] available = withExperiments ? Everything : [.. Suite.Claims];
        foreach (string text in only.Concat(skip))
        {
            if (!Everything.Any(entry => Matches(entry, text)))
            {
                throw Unknown(text, available);
            }
        }

        if (only.FirstOrDefault(text => !available.Any(entry => Matches(entry, text))) is { } experiment)
        {
            throw new InputException(
                $"{Names.Quote(experiment)} matches only the paper's experiments, which need `kite verify --full`.");
        }

        List<ISuiteEntry> entries = [];
        List<SkippedCheck> skipped = [];
        bool IsWanted(ISuiteEntry entry) => only.Count == 0 || only.Any(text => Matches(entry, text));
        foreach (ISuiteEntry entry in available.Where(IsWanted))
        {
            if (skip.FirstOrDefault(text => Matches(entry, text)) is { } text)
            {
                skipped.Add(new(entry.Group, entry.Name, $"--skip {Names.Quote(text)} left it out."));
            }
            else
            {
                entries.Add(entry);
            }
        }

        return entries.Count > 0
            ? new(entries, skipped)
            : throw new InputException(
                "--skip leaves no check to run. Skip less, or select more with --only. "
                + "`kite verify --list` shows the checks.");
    }

    private static bool Matches(ISuiteEntry entry, string text) =>
        entry.Name.Contains(text, StringComparison.OrdinalIgnoreCase)
        || entry.Group.Equals(text, StringComparison.OrdinalIgnoreCase);

    private static InputException Unknown(string text, IEnumerable<ISuiteEntry> available) => new(
        $"no check has {Names.Quote(text)} in its name, and no group is called so. The groups are: "
        + $"{Names.List([.. available.Select(entry => entry.Group).Distinct()])}. "
        + "`kite verify --list` shows their checks.");
}
