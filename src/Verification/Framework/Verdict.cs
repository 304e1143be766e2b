namespace KiteVerify.Verification.Framework;

/// <summary>
/// The overall outcome of <c>kite verify</c>, from which its summary and its reports are written. It holds the results
/// of the checks that ran, and the checks and backends that were left out, each with the reason.
/// </summary>
internal sealed record Verdict(
    IReadOnlyList<TimedChecks> Runs,
    IReadOnlyList<SkippedCheck> Skipped,
    IReadOnlyList<(string Backend, string Reason)> NotChecked)
{
    public IReadOnlyList<CheckResult> Checks => [.. Runs.SelectMany(run => run.Checks)];

    public int Failures => Checks.Count(check => !check.Passed);

    public bool Passed => Failures == 0;

    public string Summary =>
        (Passed ? $"All {Checks.Count} checks passed." : $"{Failures} of {Checks.Count} checks FAILED.")
        + Skipped.Count switch { 0 => "", 1 => " 1 more was skipped.", int count => $" {count} more were skipped." };

    /// <summary>One sentence for each backend that was not checked.</summary>
    public IEnumerable<string> Gaps =>
        NotChecked.Select(gap =>
            $"{(gap.Backend == "petsc" ? "PETSc" : $"The {gap.Backend} backend")} was not checked: {gap.Reason}");
}

/// <summary>The result of one claim on one backend, or the results of one experiment, and the time taken.</summary>
internal sealed record TimedChecks(string Group, IReadOnlyList<CheckResult> Checks, TimeSpan Time);

/// <summary>A claim or an experiment that ran on no backend.</summary>
internal sealed record SkippedCheck(string Group, string Name, string Reason);
