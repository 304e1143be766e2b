namespace KiteVerify.Tests.EndToEnd.Installation;

/// <summary>
/// Which build ./kite makes and runs. The checkout holds only the scripts, and a fake SDK makes programs that
/// print the name of their build.
/// </summary>
public sealed class LauncherTests : IDisposable
{
    private const string FakeSdk = """
        [ "$1" != --list-sdks ] || exec cat "${0%/*}/sdks"
        [ "$1" = publish ] || exec cat "$1"
        build=plain
        for word in "$@"; do
            [ "${before:-}" != --output ] || folder=$word
            case $word in -p:KiteBuild=*) build=${word#*=} ;; esac
            before=$word
        done
        echo "$build" >>../published
        if grep -qs "^$build " ../failures; then
            sed -n "s/^$build //p" ../failures
            exit 1
        fi
        mkdir -p "$folder"
        case $build in
            plain | portable) echo "$build" >"$folder/kite.dll" ;;
            *) printf '#!/bin/sh\necho %s\n' "$build" >"$folder/kite" && chmod +x "$folder/kite" ;;
        esac
        """;

    private readonly ScratchFolder scratch = new();

    public LauncherTests()
    {
        string checkout = Directory.CreateDirectory(scratch.PathOf("a checkout")).FullName;
        string[] files = ["kite", "build", "global.json", "Directory.Build.props", "src/Cli/Launcher"];
        KiteProcess.Execute(["cp", "-R", "--parents", .. files, checkout]).Succeeded();
        Directory.CreateDirectory(scratch.PathOf("fakes"));
        FakeProcessor.WriteScript(scratch.PathOf("fakes/dotnet"), FakeSdk);
        scratch.Write("fakes/sdks", "10.0.100 [/usr/share/dotnet/sdk]\n");
    }

    private string[] Published => File.ReadAllLines(scratch.PathOf("published"));

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(FakeProcessor.Skylake, "x86-64-v4")]
    [InlineData(FakeProcessor.Haswell + " avx512f avx512cd avx512er", "x86-64-v3")]
    [InlineData(FakeProcessor.Haswell, "x86-64-v3")]
    [InlineData(FakeProcessor.Nehalem + " avx f16c", "x86-64-v2")]
    [InlineData(FakeProcessor.Nehalem + " avx avx2 fma4 f16c abm bmi1 bmi2 movbe", "x86-64-v2")]
    [InlineData("fp asimd crc32", "armv8-a")]
    [InlineData("fpu sse sse2 lm", "portable")]
    public void TheFirstCommandSaysThatItBuildsForTheProcessor(string features, string level)
    {
        KiteResult first = Start("kite", features), second = Start("kite", features);
        Assert.Matches("^note: (compiling|building) kite", first.Error);
        Assert.Equal((level, level, ""), (BuildIn(first), BuildIn(second), second.Error));
        Assert.Equal([level], Published);
    }

    [Theory]
    [InlineData("DOTNET_EnableAVX512=0", "x86-64-v3")]
    [InlineData("DOTNET_EnableAVX2=0", "x86-64-v2")]
    public void TheRuntimesSwitchesChooseANarrowerBuild(string setting, string level) =>
        Assert.Equal(level, BuildIn(Start("kite", FakeProcessor.Skylake, setting)));

    [Fact]
    public void UnlikeNodesShareACheckout()
    {
        string[] nodes = [FakeProcessor.Skylake, FakeProcessor.Haswell, FakeProcessor.Skylake];
        Assert.Equal(["x86-64-v4", "x86-64-v3", "x86-64-v4"], nodes.Select(node => BuildIn(Start("kite", node))));
        Assert.Equal(["x86-64-v4", "x86-64-v3"], Published);
    }

    [Fact]
    public void ANodeWithoutTheSdkRunsANarrowerBuildButNeverAWiderOne()
    {
        Start("kite", FakeProcessor.Haswell).Succeeded();
        File.Delete(scratch.PathOf("fakes/dotnet"));
        string tools = "for tool in dirname find mkdir; do ln -s \"$(command -v $tool)\" fakes; done";
        KiteProcess.Execute(["sh", "-c", tools], scratch.Path).Succeeded();

        string withoutSdk = $"PATH={scratch.PathOf("fakes")}";
        Assert.Equal("x86-64-v3", BuildIn(Start("kite", FakeProcessor.Skylake, withoutSdk)));
        Start("kite", FakeProcessor.Nehalem, withoutSdk).Refused("must be built", "dotnet is not on PATH");
    }

    [Fact]
    public void ANodeWithTheRuntimeAloneRunsWhatAnotherHasBuilt()
    {
        Start("kite", FakeProcessor.Haswell).Succeeded();
        scratch.Write("fakes/sdks", "");
        Assert.Equal("x86-64-v3", BuildIn(Start("kite", FakeProcessor.Skylake)));
        Start("kite", FakeProcessor.Nehalem).Refused("must be built", "no .NET 10 SDK");
    }

    [Fact]
    public void AnEditGetsAQuickBuildUntilTheNativeOneIsAskedFor()
    {
        Start("kite", FakeProcessor.Haswell).Succeeded();
        EditASource();
        KiteResult edited = Start("kite", FakeProcessor.Haswell), again = Start("kite", FakeProcessor.Haswell);
        Assert.Matches("^note: the sources have changed.*/build", edited.Error);
        Assert.Equal(("plain", "plain", ""), (BuildIn(edited), BuildIn(again), again.Error));

        Start("build", FakeProcessor.Haswell).Succeeded();
        Assert.Equal("x86-64-v3", BuildIn(Start("kite", FakeProcessor.Haswell)));
        Assert.Equal(["x86-64-v3", "plain", "x86-64-v3"], Published);
    }

    [Theory]
    [InlineData("", "portable")]
    [InlineData("portable error NU1101: Unable to find package Crossgen2.", "plain")]
    public void WithoutTheNativeCompilerItFallsBackAndSaysSoOnce(string secondFailure, string fallback)
    {
        scratch.Write("failures", $"x86-64-v3 error NU1101: Unable to find package ILCompiler.\n{secondFailure}\n");
        KiteResult first = Start("kite", FakeProcessor.Haswell), second = Start("kite", FakeProcessor.Haswell);
        Assert.Matches("native code could not be made.*Unable to find package ILCompiler", first.Error);
        Assert.Equal((fallback, fallback, ""), (BuildIn(first), BuildIn(second), second.Error));
    }

    [Fact]
    public void AFaultInTheSourcesIsNotTakenForAMissingCompiler()
    {
        scratch.Write("failures", "x86-64-v3 Broken.cs(1,1): error CS1002: ; expected\n");
        Start("kite", FakeProcessor.Haswell).Refused("Broken.cs", "could not be built");
        Assert.Equal(["x86-64-v3"], Published);
    }

    [Theory]
    [InlineData("avx2", "Choose x86-64-v4")]
    [InlineData("armv8-a", "of its own family")]
    public void ABuildThatThisMachineCannotMakeIsRefused(string name, string reason)
    {
        string path = $"PATH={FakeProcessor.Create(scratch, FakeProcessor.Haswell)}";
        KiteProcess.Execute(["env", path, scratch.PathOf("a checkout/build"), name]).Refused(name, reason);
    }

    private static string BuildIn(KiteResult result) => result.Succeeded().Output.Trim();

    // File times are coarse, so the pauses keep the edit apart from the builds before and after it.
    private void EditASource()
    {
        Thread.Sleep(50);
        scratch.Write("a checkout/src/Edited.cs", "");
        Thread.Sleep(50);
    }

    private KiteResult Start(string script, string features, params string[] settings) => KiteProcess.Execute(
    [
        "env", "-u", "DOTNET_EnableAVX512", "-u", "DOTNET_EnableAVX2",
        $"PATH={FakeProcessor.Create(scratch, features)}", .. settings, scratch.PathOf($"a checkout/{script}"),
    ]);
}
