using System.Text.RegularExpressions;

namespace KiteVerify.Tests.EndToEnd.Installation;

/// <summary>
/// The samples and the manual's programs, built in one go outside any checkout, from the packages alone.
/// </summary>
public sealed class BuiltSamples : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public BuiltSamples(Packages packages)
    {
        string samples = Repository.PathOf("examples/library");
        foreach (string file in Directory.GetFiles(samples, "*.cs*", SearchOption.AllDirectories))
        {
            Write(Path.GetRelativePath(samples, file), File.ReadAllText(file));
        }

        Program("released", Repository.Blocks("tests/reference/library-0.1.0.md", "csharp"));
        Program("manual", Repository.Blocks("docs/library.md", "csharp"));
        Write("Directory.Build.props", $"""
            <Project>
              <PropertyGroup>
                <NuGetAudit>false</NuGetAudit>
                <TreatWarningsAsErrors>true</TreatWarningsAsErrors>
                <RestoreAdditionalProjectSources>{packages.Feed}</RestoreAdditionalProjectSources>
              </PropertyGroup>
            </Project>
            """);
        string[] projects = Directory.GetFiles(scratch.Path, "*.csproj", SearchOption.AllDirectories);
        Write("all.slnx",
            $"<Solution>{string.Concat(projects.Select(path => $"<Project Path=\"{path}\" />"))}</Solution>");
        Dotnet("build", "all.slnx", "-nodeReuse:false").Succeeded();
    }

    public string PathOf(string file) => scratch.PathOf(file);

    public void Dispose() => scratch.Dispose();

    internal KiteResult Run(string project) => Dotnet($"{project}/bin/Debug/net10.0/{project}.dll");

    // Its own package cache, because an earlier build of this version may lie in the user's.
    internal KiteResult Dotnet(params string[] arguments) =>
        KiteProcess.Execute(
            ["dotnet", .. arguments], scratch.Path, Packages.BuildSeconds, ("NUGET_PACKAGES", PathOf(".cache")));

    // The blocks of a page continue each other, so their using lines move to the top.
    private void Program(string name, string[] blocks)
    {
        ILookup<bool, string> lines =
            string.Concat(blocks).Split('\n').ToLookup(line => Regex.IsMatch(line, @"^using [\w.]+;"));
        Write($"{name}/Program.cs", string.Join('\n', [.. lines[true], .. lines[false]]));
        Write($"{name}/{name}.csproj", File.ReadAllText(PathOf("own-element/own-element.csproj"))
            .Replace("KiteVerify.Verification", "KiteVerify.Formats", StringComparison.Ordinal)
            .Replace(";KITE001", "", StringComparison.Ordinal));
    }

    private void Write(string file, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(PathOf(file)));
        scratch.Write(file, text);
    }
}
