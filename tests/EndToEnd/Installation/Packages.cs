namespace KiteVerify.Tests.EndToEnd.Installation;

/// <summary>
/// The checkout's packages, and the tool installed from them. The tool gets native code for this processor alone,
/// which `./build` has compiled already.
/// </summary>
public sealed class Packages : IDisposable
{
    internal const int BuildSeconds = 600;

    private readonly ScratchFolder scratch = new();

    public Packages()
    {
        string[] pack =
        [
            "dotnet", "pack", "--output", Feed, "-nodeReuse:false", "-p:RunAnalyzers=false",
            $"-p:KiteLevels={Level}",
        ];
        KiteProcess.Execute(pack, Repository.Root, BuildSeconds).Succeeded();
        KiteProcess.Execute(
            ["dotnet", "tool", "install", "KiteVerify.Tool", "--tool-path", "my tools", "--source", Feed],
            scratch.Path).Succeeded();
    }

    /// <summary>The best instruction set of this processor, such as x86-64-v3.</summary>
    public static string Level { get; } =
        KiteProcess.Execute(["sh", "-c", ". src/Cli/Launcher/levels.sh; echo $levels"]).Output.Trim().Split(' ')[0];

    /// <summary>The folder that `dotnet pack` has filled.</summary>
    public string Feed => scratch.PathOf("feed");

    /// <summary>The installed command.</summary>
    public string Tool => scratch.PathOf("my tools/kite");

    /// <summary>Which build a command starts, in the words of `kite doctor`.</summary>
    public static string BuildOf(params string[] command) =>
        KiteProcess.Execute([.. command, "doctor", "--json"]).Succeeded().Json.GetProperty("build").GetString();

    public void Dispose() => scratch.Dispose();
}

/// <summary>The tests that share one `dotnet pack`.</summary>
[CollectionDefinition(nameof(Packages))]
public sealed class SharingThePackages : ICollectionFixture<Packages>;
