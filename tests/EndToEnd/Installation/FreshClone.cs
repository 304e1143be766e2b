namespace KiteVerify.Tests.EndToEnd.Installation;

/// <summary>
/// A clone, from a local git URL, of the checkout as it stands, in a folder with a space in its name.
/// </summary>
public sealed class FreshClone : IDisposable
{
    internal const int BuildSeconds = 600;

    private readonly ScratchFolder scratch = new();
    private readonly Lazy<string> feed;

    public FreshClone()
    {
        string origin = scratch.PathOf("origin.git");
        string[] git =
            ["git", "--git-dir", origin, "--work-tree", Repository.Root, "-c", "user.name=test", "-c",
                "user.email=test@localhost"];
        Execute(["git", "init", "--quiet", "--bare", origin], scratch.Path);
        Execute([.. git, "add", "--all"], Repository.Root);
        Execute([.. git, "commit", "--quiet", "--no-gpg-sign", "--no-verify", "--message", "The checkout"],
            Repository.Root);
        Execute(["git", "clone", "--quiet", $"file://{origin}", Root], scratch.Path);
        feed = new(() =>
        {
            Execute(
                ["dotnet", "pack", "--output", scratch.PathOf("feed"), "--disable-build-servers",
                 "-p:RunAnalyzers=false"], Root);
            return scratch.PathOf("feed");
        });
    }

    public string Root => scratch.PathOf("a clone");

    /// <summary>The folder that `dotnet pack` fills.</summary>
    public string Feed => feed.Value;

    public void Dispose() => scratch.Dispose();

    internal static KiteResult Execute(string[] command, string folder, params (string, string)[] environment) =>
        KiteProcess.Execute(command, folder, BuildSeconds, environment).Succeeded();
}

/// <summary>The tests that share one clone and one pack.</summary>
[CollectionDefinition(nameof(FreshClone))]
public sealed class SharingTheClone : ICollectionFixture<FreshClone>;
