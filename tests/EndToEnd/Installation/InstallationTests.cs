using System.IO.Compression;
using System.Text.RegularExpressions;

namespace KiteVerify.Tests.EndToEnd.Installation;

[Collection(nameof(FreshClone))]
public sealed class InstallationTests(FreshClone clone) : IDisposable
{
    private readonly ScratchFolder scratch = new();

    private string[] Eigen =>
        ["eigen", Path.Combine(clone.Root, "examples/meshes/square.msh"), "--order", "6", "--count", "2", "--json"];

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TheScriptBuildsOnceForSeveralStartsAndAgainAfterAChange()
    {
        string link =
            File.CreateSymbolicLink(scratch.PathOf("link"), Path.GetRelativePath(
                scratch.Path, Path.Combine(clone.Root, "kite"))).FullName;
        string stamp = Path.Combine(clone.Root, "artifacts/kite.built"),
            source = Path.Combine(clone.Root, "src/Cli/Broken.cs");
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
        FreshClone.Execute(
            ["dotnet", "tool", "install", "KiteVerify.Tool", "--tool-path", "tools", "--source", clone.Feed],
            scratch.Path);
        string kite = scratch.PathOf("tools/kite");
        AssertSquare(KiteProcess.Execute([kite, .. Eigen], scratch.Path));

        // The lists of methods that give the next start a lead are kept whole, and a damaged one does no harm.
        foreach (string list in Directory.GetFiles(scratch.PathOf("tools"), "eigen", SearchOption.AllDirectories))
        {
            File.WriteAllBytes(list, File.ReadAllBytes(list)[..1001]);
            AssertSquare(KiteProcess.Execute([kite, .. Eigen], scratch.Path));
            Assert.Equal([list], Directory.GetFiles(Path.GetDirectoryName(list)));
            Assert.InRange(new FileInfo(list).Length, 2000, 1_000_000);
        }

        FreshClone.Execute([kite, "run",
            scratch.Write("ring.toml", string.Join("\n", Repository.Blocks("docs/tutorial.md", "toml")))],
                scratch.Path);
        Assert.All(
            ["probes.png", "fields-0004.png"],
            file => Assert.True(new FileInfo(scratch.PathOf($"ring.results/run-1/{file}")).Length > 5000));
    }

    [Fact]
    public void EveryPackageHasItsLicenceReadmeAndMetadata()
    {
        string[] packages = Directory.GetFiles(clone.Feed, "*.nupkg");
        Assert.NotEmpty(packages);
        Assert.All(packages, path =>
        {
            using ZipArchive package = ZipFile.OpenRead(path);
            Assert.All(
                ["LICENSE", "README.md", "THIRD-PARTY-NOTICES.md"],
                file => Assert.Equal(File.ReadAllText(Path.Combine(clone.Root, file)), Text(package, file)));
            string metadata =
                Text(package, package.Entries.Single(entry => Path.GetExtension(entry.Name) == ".nuspec").Name);
            Assert.Matches("(?s)<authors>the KiteVerify authors<.*>MIT</license>.*<readme>.*<copyright>", metadata);
            Assert.DoesNotContain("Package Description", metadata, StringComparison.Ordinal);
        });
    }

    [Fact]
    public void EveryLibraryInTheToolHasItsNotice()
    {
        using ZipArchive tool = ZipFile.OpenRead(Directory.GetFiles(clone.Feed, "KiteVerify.Tool.*").Single());
        string folder = tool.Entries.Single(entry => entry.Name == "kite.dll").FullName[..^"kite.dll".Length];
        string[] libraries = [.. tool.Entries.Select(entry => entry.Name)
            .Where(name => Regex.IsMatch(name, @"^(?!KiteVerify\.|kite\.).*\.(dll|so|dylib)$"))
            .Select(name => Regex.Replace(name, @"\.(so|dylib)$", ""))];
        Assert.Contains("libSkiaSharp", libraries);
        string notices = Text(tool, folder + "THIRD-PARTY-NOTICES.md");
        Assert.All(libraries, name => Assert.Contains($"`{name}`", notices, StringComparison.Ordinal));
        (string File, string Phrase)[] texts =
        [
            ("licenses/ScottPlot/NOTICES.txt", "third-party"),
            ("licenses/HarfBuzzSharp.NativeAssets.Linux/THIRD-PARTY-NOTICES.txt", "Old MIT"),
            ("licenses/SkiaSharp.NativeAssets.Linux.NoDependencies/THIRD-PARTY-NOTICES.txt", "Google"),
            ("licenses/System.IO.Hashing/THIRD-PARTY-NOTICES.TXT", "xxHash"),
            ("DejaVu-LICENSE.txt", "Bitstream"),
        ];
        Assert.All(
            texts, text => Assert.Contains(text.Phrase, Text(tool, folder + text.File), StringComparison.Ordinal));
    }

    private static string Text(ZipArchive package, string file)
    {
        using var reader = new StreamReader(Assert.Single(package.Entries, entry => entry.FullName == file).Open());
        return reader.ReadToEnd();
    }

    private static void AssertSquare(KiteResult result) =>
        Assert.Equal(Math.PI * Math.PI, result.Succeeded().Json.GetProperty("eigenvalues")[1].GetDouble(), 1e-9);
}
