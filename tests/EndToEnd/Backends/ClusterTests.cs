using System.Text.Json;

namespace KiteVerify.Tests.EndToEnd.Backends;

/// <summary>Other launchers, other builds of PETSc and other limits than the default ones.</summary>
public sealed class ClusterTests
{
    private const string SlurmStep =
        "SLURM_JOBID=7 SLURM_STEP_ID=0 SLURM_NODELIST=localhost SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=";

    private static readonly ReferenceSpectrum Reference = ReferenceSpectrum.All[2];

    private static readonly string[] Problem =
    [
        Reference.MeshPath, "--order", $"{Reference.Number("order")}", "--walls", Reference.Text("walls"),
        "--polarization", Reference.Text("polarization"), "--json",
    ];

    private static readonly string[] Eigen = ["eigen", .. Problem, "--count", "4"];

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public void APetscWith64BitIndicesAgreesWithTheManagedBackend(int ranks)
    {
        using var build = new ScratchFolder();
        Link64BitPetsc(build);
        JsonElement result = KiteProcess.Execute(
            KiteProcess.Command(ranks, ["compare", .. Problem, "--count", "4"]),
            environment: [("PETSC_DIR", build.Path), ("SLEPC_DIR", build.Path)]).Succeeded().Json;
        Assert.True(result.GetProperty("passed").GetBoolean());
        AssertSpectrum(result.GetProperty("petsc"));
    }

    [Theory]
    [InlineData]
    [InlineData("-pmi-port")]
    public void AnotherMpisLauncherStartsNoSerialCopies(params string[] flags)
    {
        KiteResult result = KiteProcess.Execute(
        [
            "mpiexec.hydra", "-launcher", "fork", "-hosts", "127.0.0.1", .. flags, "-n", "2",
            .. KiteProcess.Command(0, Eigen),
        ]);
        Assert.Equal((2, ""), (result.ExitCode, result.Output));
        Assert.Contains("Use the mpiexec of PETSc's MPI", result.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(SlurmStep + "4")]
    [InlineData("PALS_RANKID=0 PALS_LOCAL_SIZE=2")]
    public void TasksThatMpiCannotJoinAreRefused(string variables) =>
        With(variables, Eigen).Refused("sees 1", "--mpi=pmix", "KITE_ALONE=1");

    [Theory]
    [InlineData(SlurmStep + "4 PMIX_RANK=0", "managed")]
    [InlineData(SlurmStep + "4 PMI_RANK=3 PMI_SIZE=4", "managed")]
    [InlineData(SlurmStep + "4 PMIX_RANK=2 KITE_ALONE=1", "petsc")]
    [InlineData(SlurmStep + "1", "petsc")]
    public void ATaskCanBeAJobOfItsOwn(string variables, string backend) =>
        AssertSpectrum(With(variables, [.. Eigen, "--backend", backend]).Succeeded().Json);

    [Fact]
    public void RankAndSizeComeFromMpi()
    {
        JsonElement result = KiteProcess.Execute(
            [.. KiteProcess.Mpiexec(2), "env", "-u", "OMPI_COMM_WORLD_RANK", .. KiteProcess.Command(0, Eigen)])
            .Succeeded().Json;
        Assert.Equal(2, result.GetProperty("ranks").GetInt32());
        AssertSpectrum(result);
    }

    [Fact]
    public void RanksWithACaseEachAreNotMixed() => KiteProcess.Execute(
        [.. KiteProcess.Command(1, Eigen), ":", "-n", "1", .. KiteProcess.Command(
            0, [.. Eigen, "--epsilon", "vacuum=2"])])
        .Refused("different commands");

    // The runtime takes GCTotalPhysicalMemory, in hexadecimal, as it takes a cgroup's limit.
    [Theory]
    [InlineData("export DOTNET_GCTotalPhysicalMemory=80000000", 0.95 * (1L << 31))]
    [InlineData("export DOTNET_GCTotalPhysicalMemory=80000000 SLURM_STEP_TASKS_PER_NODE=4", 0.95 * (1L << 29))]
    [InlineData("export DOTNET_GCTotalPhysicalMemory=100000000; ulimit -v 4194304", 1L << 31)]
    public void TheMemoryGuardKnowsTheJobsLimits(string setup, double bytes)
    {
        JsonElement check = KiteProcess.Execute(
            ["sh", "-c", $"{setup}; exec \"$@\"", "sh", .. KiteProcess.Command(0, ["check", .. Problem])])
                .Succeeded().Json;
        Assert.Equal(bytes, check.GetProperty("available_bytes").GetDouble(), 1e-3 * bytes);
    }

    /// <summary>Makes the folder a PETSC_DIR with the system's build for 64-bit indices.</summary>
    internal static void Link64BitPetsc(ScratchFolder build)
    {
        Directory.CreateDirectory(build.PathOf("lib"));
        foreach (string file in Directory.GetDirectories("/usr/lib", "*-linux-gnu")
            .SelectMany(folder => Directory.GetFiles(folder, "lib*c64_real.so.3.*")))
        {
            File.CreateSymbolicLink(build.PathOf($"lib/{Path.GetFileName(file)}"), file);
        }
    }

    private static KiteResult With(string variables, string[] arguments) =>
        KiteProcess.Execute(["env", .. variables.Split(' '), .. KiteProcess.Command(0, arguments)]);

    private static void AssertSpectrum(JsonElement result) => ReferenceSpectrum.AssertClose(
        Reference.Eigenvalues[..4], result.GetProperty("eigenvalues").Deserialize<double[]>(), 1e-11);
}
