namespace KiteVerify.Verification.Framework;

/// <summary>What was checked, and which backends were not, and why.</summary>
internal sealed record Verdict(
    IReadOnlyList<CheckResult> Checks, IReadOnlyList<(string Backend, string Reason)> NotChecked)
{
    public int Failures => Checks.Count(check => !check.Passed);

    public bool Passed => Failures == 0;

    public string Summary =>
        Passed ? $"All {Checks.Count} checks passed." : $"{Failures} of {Checks.Count} checks FAILED.";

    public IEnumerable<string> Gaps =>
        NotChecked.Select(gap =>
            $"{(gap.Backend == "petsc" ? "PETSc" : $"The {gap.Backend} backend")} was not checked: {gap.Reason}");
}
