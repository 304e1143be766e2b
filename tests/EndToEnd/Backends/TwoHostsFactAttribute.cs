namespace KiteVerify.Tests.EndToEnd.Backends;

/// <summary>
/// A test on the hosts that the script two-hosts makes. Where the system allows no namespaces it is skipped with
/// the reason, except in CI, where it fails.
/// </summary>
[AttributeUsage(AttributeTargets.Method)]
public sealed class TwoHostsFactAttribute : FactAttribute
{
    internal static readonly string Script = Repository.PathOf("tests/EndToEnd/Backends/two-hosts");

    private static readonly Lazy<KiteResult> Attempt = new(() => KiteProcess.Execute([Script, "true"]));

    public TwoHostsFactAttribute()
    {
        if (Environment.GetEnvironmentVariable("CI") != "true" && Attempt.Value.ExitCode != 0)
        {
            Skip = $"Two hosts need root, or user namespaces: {Attempt.Value.Error}";
        }
    }
}
