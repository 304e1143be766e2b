using KiteVerify.Backends.Petsc.Launch;
using KiteVerify.Problems.Models;

namespace KiteVerify.Tests.Property.Backends;

/// <summary>What each launcher's variables say, as its manual gives them.</summary>
public sealed class LaunchTests
{
    [Theory]
    [InlineData("OMPI_COMM_WORLD_RANK=1 OMPI_COMM_WORLD_SIZE=8 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=2", 1, 8)]
    [InlineData("PMI_RANK=2 PMI_SIZE=4", 2, 4)]
    [InlineData("PMI_ID=0 MPI_LOCALNRANKS=3 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=1", 0, 3)]
    [InlineData("MV2_COMM_WORLD_RANK=0 MV2_COMM_WORLD_SIZE=6", 0, 6)]
    [InlineData("PMIX_RANK=0", 0, 1)]
    [InlineData("PMIX_RANK=5", 5, 6)]
    [InlineData("PALS_RANKID=0 PALS_LOCAL_SIZE=4", 0, 4)]
    [InlineData("SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=4", 0, 4)]
    [InlineData("SLURM_PROCID=3", 3, 4)]
    public void ALauncherGivesTheRankAndTheLeastSize(string variables, int rank, int least)
    {
        MpiLaunch launch = MpiLaunch.Read(Parse(variables));
        Assert.Equal((rank, least), (launch.Rank, launch.LeastRanks));
    }

    [Theory]
    [InlineData("HOME=/")]
    [InlineData("PMI_RANK=first")]
    [InlineData("SLURM_PROCID=0 SLURM_NTASKS=64 SLURM_TASKS_PER_NODE=32(x2)")]
    [InlineData("SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=1")]
    public void ABatchScriptOrASingleTaskIsAlone(string variables)
    {
        Assert.Null(MpiLaunch.Read(Parse(variables)));
        Assert.Equal(1, MemoryLimit.CountLocalRanks(Parse(variables)));
    }

    [Theory]
    [InlineData("OMPI_COMM_WORLD_LOCAL_SIZE=8 SLURM_STEP_TASKS_PER_NODE=1(x4)", 8)]
    [InlineData("PALS_LOCAL_SIZE=16", 16)]
    [InlineData("SLURM_STEP_TASKS_PER_NODE=32", 32)]
    [InlineData("SLURM_STEP_TASKS_PER_NODE=4(x2),3,2(x5) SLURM_NODEID=1", 4)]
    [InlineData("SLURM_STEP_TASKS_PER_NODE=4(x2),3,2(x5) SLURM_NODEID=2", 3)]
    [InlineData("SLURM_STEP_NUM_TASKS=12 SLURM_TASKS_PER_NODE=6(x2) SLURM_NODEID=1", 6)]
    [InlineData("SLURM_STEP_TASKS_PER_NODE=many(x-1)", 1)]
    public void TheTasksOfANodeShareItsMemory(string variables, int tasks) =>
        Assert.Equal(tasks, MemoryLimit.CountLocalRanks(Parse(variables)));

    /// <summary>MUMPS from 5.7 on hangs where it gets fewer threads than the count.</summary>
    [Theory]
    [InlineData("HOME=/", 1, 1)]
    [InlineData("OMP_NUM_THREADS=4", 4, 4)]
    [InlineData("OMP_NUM_THREADS=4,2 OMP_DYNAMIC=true", 4, 4)]
    [InlineData("OMP_THREAD_LIMIT=2", 1, 2)]
    [InlineData("OMP_NUM_THREADS=4 OMP_THREAD_LIMIT=2", 2, 2)]
    [InlineData("OMP_NUM_THREADS=2 OMP_THREAD_LIMIT=8", 2, 8)]
    [InlineData("OMP_NUM_THREADS= OMP_THREAD_LIMIT=1", 1, 1)]
    [InlineData("OMP_NUM_THREADS=many OMP_THREAD_LIMIT=0", 1, 1)]
    public void OpenMpIsNeverPromisedMoreThreadsThanItsLimit(string variables, int count, int limit) =>
        Assert.Equal(
            [("OMP_NUM_THREADS", $"{count}"), ("OMP_THREAD_LIMIT", $"{limit}"), ("OMP_DYNAMIC", "false")],
            OpenMpThreads.Settings(Parse(variables)));

    private static Func<string, string> Parse(string variables) => variables.Split(' ')
        .Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]).GetValueOrDefault;
}
