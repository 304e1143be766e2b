using System.IO.Compression;
using System.Text.RegularExpressions;

namespace KiteVerify.Tests.EndToEnd.Installation;

/// <summary>The packages, and the tool that is installed from them.</summary>
[Collection(nameof(Packages))]
public sealed class PackageTests(Packages packages) : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TheInstalledToolIsNativeAndSolvesAndDrawsTheTutorialsCase()
    {
        Assert.Equal(Packages.Level, Packages.BuildOf(packages.Tool));
        SquareCavity.AssertSolved(KiteProcess.Execute([packages.Tool, .. SquareCavity.Arguments], scratch.Path));

        string ring = scratch.Write("ring.toml", string.Join("\n", Repository.Blocks("docs/tutorial.md", "toml")));
        KiteProcess.Execute([packages.Tool, "run", ring], scratch.Path).Succeeded();
        Assert.All(
            ["probes.png", "fields-0004.png"],
            file => Assert.True(new FileInfo(scratch.PathOf($"ring.results/run-1/{file}")).Length > 5000));
    }

    [Fact]
    public void OnAProcessorThatHasNoNativeBuildTheInstalledToolUsesTheRuntime()
    {
        string[] tool = ["env", $"PATH={FakeProcessor.Create(scratch, features: "")}", packages.Tool];
        Assert.Equal("portable", Packages.BuildOf(tool));
        SquareCavity.AssertSolved(KiteProcess.Execute([.. tool, .. SquareCavity.Arguments], scratch.Path));
    }

    [Fact]
    public void EveryPackageHasItsLicenceReadmeAndMetadata()
    {
        string[] files = Directory.GetFiles(packages.Feed, "*.nupkg");
        Assert.NotEmpty(files);
        Assert.All(files, path =>
        {
            using ZipArchive package = ZipFile.OpenRead(path);
            Assert.All(
                ["LICENSE", "README.md", "THIRD-PARTY-NOTICES.md"],
                file => Assert.Equal(File.ReadAllText(Repository.PathOf(file)), Text(package, file)));
            string metadata =
                Text(package, package.Entries.Single(entry => Path.GetExtension(entry.Name) == ".nuspec").Name);
            Assert.Matches("(?s)<authors>the KiteVerify authors<.*>MIT</license>.*<readme>.*<copyright>", metadata);
            Assert.DoesNotContain("Package Description", metadata, StringComparison.Ordinal);
        });
    }

    [Fact]
    public void EveryLibraryInTheToolHasItsNotice()
    {
        using ZipArchive tool = ZipFile.OpenRead(Directory.GetFiles(packages.Feed, "KiteVerify.Tool.*").Single());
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
            ("licenses/dotnet/THIRD-PARTY-NOTICES.TXT", "zlib"),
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
}
