using System.Diagnostics;
using KiteVerify.Verification.Experiments;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Report;

namespace KiteVerify.Verification;

/// <summary>
/// One run of <c>kite verify</c>. It checks each selected claim in every scope (one for each backend), and then redoes
/// the selected experiments of the paper on the first backend. For the reports it keeps the timed results, the skipped
/// checks and the experiments' sections.
/// </summary>
internal sealed class SuiteRun(Selection selection, IReadOnlyList<TestScope> scopes)
{
    public List<TimedChecks> Runs { get; } = [];

    public List<SkippedCheck> Skipped { get; } = [.. selection.Skipped];

    public List<Section> Sections { get; } = [];

    /// <summary>
    /// Runs the checks while the sequence is enumerated, and yields each result as soon as it is known.
    /// </summary>
    public IEnumerable<CheckResult> Results() =>
        selection.Claims.SelectMany(Check).Concat(selection.Experiments.SelectMany(Perform));

    private IEnumerable<CheckResult> Check(Claim claim)
    {
        int before = Runs.Count;
        foreach (TestScope scope in scopes)
        {
            long started = Stopwatch.GetTimestamp();
            if (claim.Check(scope) is { } result)
            {
                Runs.Add(new(claim.Group, [result], Stopwatch.GetElapsedTime(started)));
                yield return result;
            }
        }

        // With the built-in elements, only a claim that compares backends can end without a result: every other claim
        // has a trial on the first backend.
        if (Runs.Count == before)
        {
            Skipped.Add(new(claim.Group, claim.Name, "it compares two backends, and only one is in use."));
        }
    }

    private IEnumerable<CheckResult> Perform(PaperExperiment experiment)
    {
        long started = Stopwatch.GetTimestamp();
        Section section = experiment.Run(scopes[0].Main);
        Sections.Add(section);
        Runs.Add(new(experiment.Group, section.Checks, Stopwatch.GetElapsedTime(started)));
        return section.Checks;
    }
}
