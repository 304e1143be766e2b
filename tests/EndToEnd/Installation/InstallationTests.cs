using System.Text.RegularExpressions;

namespace KiteVerify.Tests.EndToEnd.Installation;

public sealed class InstallationTests(FreshClone clone) : IClassFixture<FreshClone>, IDisposable
{
    private readonly ScratchFolder scratch = new();

    private string[] Eigen => ["eigen", Path.Combine(clone.Root, "examples/meshes/square.msh"), "--order", "6", "--count", "2", "--json"];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TheScriptBuildsOnceForSeveralStartsAndAgainAfterAChange()
    {
        string link =
            File.CreateSymbolicLink(scratch.PathOf("link"), Path.GetRelativePath(scratch.Path, Path.Combine(clone.Root, "kite"))).FullName;
        string stamp = Path.Combine(clone.Root, "artifacts/kite.built"), source = Path.Combine(clone.Root, "src/Cli/Broken.cs");
        using (KiteProcess first = new([link, .. Eigen], scratch.Path), second = new([link, .. Eigen], scratch.Path))
        {
            Assert.All([first, second], process => AssertSquare(process.Wait(FreshClone.BuildSeconds)));
        }

        DateTime built = File.GetLastWriteTimeUtc(stamp);
        KiteProcess.Execute([link, "eigen", "absent.msh"], scratch.Path).Refused("absent.msh");
        Assert.Equal(built, File.GetLastWriteTimeUtc(stamp));

        File.WriteAllText(source, "not C#");
        KiteResult broken = KiteProcess.Execute([link, .. Eigen], scratch.Path, FreshClone.BuildSeconds);
        File.Delete(source);
        broken.Refused("Broken.cs", "could not be built");
    }

    [Fact]
    public void TheInstalledToolSolvesAndDrawsTheTutorialsCase()
    {
        FreshClone.Execute(["dotnet", "tool", "install", "KiteVerify.Tool", "--tool-path", "tools", "--source", clone.Feed], scratch.Path);
        string kite = scratch.PathOf("tools/kite");
        AssertSquare(KiteProcess.Execute([kite, .. Eigen], scratch.Path));
        FreshClone.Execute([kite, "run", scratch.Write("antenna.toml", Block("tutorial", "toml"))], scratch.Path);
        Assert.All(
            ["probes.png", "fields-0004.png"],
            file => Assert.True(new FileInfo(scratch.PathOf($"antenna.results/run-1/{file}")).Length > 5000));
    }

    [Fact]
    public void TheProgramOfTheLibraryPagePrintsWhatThePageSays()
    {
        // Its own package cache, because an earlier build of this version may lie in the user's.
        (string, string) cache = ("NUGET_PACKAGES", scratch.PathOf("cache"));
        string project = Directory.CreateDirectory(scratch.PathOf("Cavity")).FullName;
        scratch.Write("Cavity/Program.cs", Block("library", "csharp"));
        scratch.Write("Cavity/Cavity.csproj", $"""
            <Project Sdk="Microsoft.NET.Sdk">
              <PropertyGroup>
                <OutputType>Exe</OutputType>
                <TargetFramework>net10.0</TargetFramework>
                <ImplicitUsings>enable</ImplicitUsings>
                <InvariantGlobalization>true</InvariantGlobalization>
                <NuGetAudit>false</NuGetAudit>
                <RestoreAdditionalProjectSources>{clone.Feed}</RestoreAdditionalProjectSources>
              </PropertyGroup>
              <ItemGroup>
                <PackageReference Include="KiteVerify.Formats" Version="{Formats.Cases.ResolvedCase.Version}" />
                <PackageReference Include="KiteVerify.Backends.Managed" Version="{Formats.Cases.ResolvedCase.Version}" />
              </ItemGroup>
            </Project>
            """);
        Assert.Equal(Block("library", "text"), FreshClone.Execute(["dotnet", "run", "--disable-build-servers"], project, cache).Output);
    }

    private static void AssertSquare(KiteResult result) =>
        Assert.Equal(Math.PI * Math.PI, result.Succeeded().Json.GetProperty("eigenvalues")[1].GetDouble(), 1e-9);

    private static string Block(string page, string language) =>
        Regex.Match(File.ReadAllText(Repository.PathOf($"docs/{page}.md")), $"```{language}\n(.*?)```", RegexOptions.Singleline)
            .Groups[1].Value;
}
