namespace KiteVerify.Tests.EndToEnd.Backends;

/// <summary>How jobs print, fail and take PETSc's options. A job that hangs ends in a timeout.</summary>
public sealed class JobTests
{
    private static readonly string[] Small = ["eigen", "examples/meshes/square.msh", "--order", "1", "--count", "3"];

    [Fact]
    public void OneRankPrintsAndPetscLeavesJsonAlone()
    {
        KiteResult result = KiteProcess.Execute(
            KiteProcess.Command(2, [.. Small, "--json", "--", "-eps_view", "-log_view", "-eps_typo"]),
            environment: ("TERM", "xterm"));
        Assert.Equal(2, result.Succeeded().Json.GetProperty("ranks").GetInt32());
        Assert.DoesNotContain('\e', result.Output + result.Error);
        Assert.All(
            ["krylovschur", "sinvert", "mumps", "Performance Summary", "did not use the option -eps_typo"],
            phrase => Assert.Contains(phrase, result.Error, StringComparison.Ordinal));
        Assert.Single(result.Error.Split('\n'), line => line.StartsWith("warning: ", StringComparison.Ordinal));
    }

    [Fact]
    public void JsonIsUtf8InAnyLocale()
    {
        using var scratch = new ScratchFolder();
        string folder = scratch.PathOf("λ é");
        KiteResult result = KiteProcess.Execute(
            KiteProcess.Command(0, "export", Small[1], "--order", "0", "--json", "--out", folder),
            environment: ("LC_ALL", "en_US.ISO-8859-1"));
        Assert.Contains(folder, result.Succeeded().Output, StringComparison.Ordinal);
    }

    [Fact]
    public void AFailureOnAllRanksGivesOneMessage() =>
        KiteProcess.RunOnRanks(3, "eigen", "absent.msh").Refused("absent.msh");

    [Fact]
    public void AFailureOnTheFirstRankEndsTheOthers() =>
        KiteProcess.RunOnRanks(2, [.. Small, "--out", "KiteVerify.sln"]).Refused("is a file");

    [Fact]
    public void AFailureOnLaterRanksEndsTheFirst() =>
        KiteProcess.Execute(
            [.. KiteProcess.Command(1, Small), ":", "-n", "2", .. KiteProcess.Command(0, "eigen", "absent.msh")])
            .Refused("absent.msh");

    [Fact]
    public void AFailedSolveExitsWithOne()
    {
        KiteResult result = KiteProcess.RunOnRanks(2, [.. Small, "--", "-eps_max_it", "1", "-eps_ncv", "6"]);
        Assert.Equal(1, result.ExitCode);
        Assert.Contains("converged only",
            Assert.Single(result.Error.Split('\n'), line => line.StartsWith("error: ", StringComparison.Ordinal)),
            StringComparison.Ordinal);
    }

    [Fact]
    public void TheManagedBackendTakesNeitherRanksNorOptions()
    {
        KiteProcess.RunOnRanks(2, [.. Small, "--backend", "managed"]).Refused("one process");
        KiteProcess.Run([.. Small, "--backend", "managed", "--", "-eps_view"]).Refused("for PETSc");
    }

    [Fact]
    public void WithoutPetscTheRestWorksAndTheRemedyIsGiven()
    {
        using var empty = new ScratchFolder();
        KiteResult Run(params string[] arguments) =>
            KiteProcess.Execute(KiteProcess.Command(0, arguments), environment: ("PETSC_DIR", empty.Path));
        Run(Small).Succeeded();
        Run([.. Small, "--backend", "petsc"]).Refused("PETSC_DIR", "native/install");
        Assert.Matches("PETSc +missing .*libslepc-real", Run("doctor").Succeeded().Output);

        Directory.CreateDirectory(empty.PathOf("lib"));
        empty.Write("lib/libpetsc.so", "not a library");
        Run([.. Small, "--backend", "petsc"]).Refused("could not be loaded");
    }

    [Fact]
    public void TheDoctorFindsWhatTheTestsInstalled()
    {
        var findings = KiteProcess.Run("doctor", "--json").Succeeded().Json;
        Assert.All(["petsc", "mpi", "gmsh"],
            part => Assert.True(findings.GetProperty(part).GetProperty("found").GetBoolean()));
        var builds = findings.GetProperty("petsc_builds").EnumerateArray()
            .Select(build => (build.GetProperty("complex").GetBoolean(), build.GetProperty("index_bits").GetInt32()));
        Assert.Superset(new HashSet<(bool, int)> { (false, 32), (false, 64), (true, 32) }, builds.ToHashSet());
        Assert.Equal(Environment.ProcessorCount, findings.GetProperty("threads").GetInt32());
    }
}
