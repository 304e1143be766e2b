namespace KiteVerify.Tests.EndToEnd.Installation;

/// <summary>./kite with the real SDK, in a clone of the checkout whose folder has a space in its name.</summary>
public sealed class FreshCloneTests : IDisposable
{
    // MSBuild takes these for properties. The precompiled assemblies are tested in the tool's package.
    private static readonly (string, string)[] NoLinker =
        [("CppCompilerAndLinker", "absent-linker"), ("PublishReadyToRun", "false"), ("UseSharedCompilation", "true")];

    private readonly ScratchFolder scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void WithoutALinkerTheScriptBuildsOnceForSeveralStartsAndAgainAfterAChange()
    {
        string clone = Clone();
        string link = File.CreateSymbolicLink(scratch.PathOf("link"), "a clone/kite").FullName;
        string[] command = [link, .. SquareCavity.Arguments];
        using (KiteProcess first = new(command, scratch.Path, NoLinker), second = new(command, scratch.Path, NoLinker))
        {
            KiteResult[] results = [first.Wait(Packages.BuildSeconds), second.Wait(Packages.BuildSeconds)];
            Assert.All(results, SquareCavity.AssertSolved);
            KiteResult builder = Assert.Single(results, result => result.Error.Contains("note: compiling"));
            Assert.Matches("native code could not be made.*absent-linker", builder.Error);
        }

        KiteResult later = KiteProcess.Execute([link, "eigen", "absent.msh"], scratch.Path);
        later.Refused("absent.msh");
        Assert.DoesNotContain("note:", later.Error, StringComparison.Ordinal);

        File.WriteAllText(Path.Combine(clone, "src/Cli/Broken.cs"), "not C#");
        KiteProcess.Execute(command, scratch.Path, Packages.BuildSeconds, NoLinker)
            .Refused("Broken.cs", "could not be built");
    }

    private string Clone()
    {
        string origin = scratch.PathOf("origin.git"), clone = scratch.PathOf("a clone");
        string[] git =
        [
            "git", "--git-dir", origin, "--work-tree", Repository.Root,
            "-c", "user.name=test", "-c", "user.email=test@localhost",
        ];
        KiteProcess.Execute(["git", "init", "--quiet", "--bare", origin]).Succeeded();
        KiteProcess.Execute([.. git, "add", "--all"]).Succeeded();
        KiteProcess.Execute([.. git, "commit", "--quiet", "--no-gpg-sign", "--no-verify", "-m", "All"]).Succeeded();
        KiteProcess.Execute(["git", "clone", "--quiet", $"file://{origin}", clone]).Succeeded();
        return clone;
    }
}
