using System.Text.Json;
using KiteVerify.Formats.Checkpoints;

namespace KiteVerify.Tests.EndToEnd.Runs;

public sealed class CheckpointTests : IClassFixture<UnbrokenRun>, IDisposable
{
    private static readonly string[] Run = ["run", "case.toml", "--out", "out", "--json"];

    private readonly ScratchFolder scratch = new();
    private readonly UnbrokenRun unbroken;

    public CheckpointTests(UnbrokenRun unbroken)
    {
        this.unbroken = unbroken;
        scratch.Write("case.toml", UnbrokenRun.Case + "[checkpoints]\ninterval = 7.03");
    }

    private string Checkpoint => scratch.PathOf($"out/{CheckpointFile.Name}");

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("INT")]
    [InlineData("TERM")]
    public void AnInterruptedRunResumesToTheSameBits(string signal)
    {
        scratch.Write("case.toml", UnbrokenRun.Case);
        KiteResult stopped = Stop(signal, () => File.Exists(Checkpoint));
        Assert.Equal(1, stopped.ExitCode);
        Assert.Matches("interrupted at step [1-9].*--resume", stopped.Error);
        AssertResumesToTheSameBits();
    }

    [Fact]
    public void AKilledRunResumesToTheSameBitsOnAnyThreadsAndIsReportedAgainWhenFinished()
    {
        Assert.Equal(137, Stop("KILL", HasFields).ExitCode);
        File.AppendAllText(scratch.PathOf("out/probes.csv"), "7.1,0.3");
        AssertResumesToTheSameBits("--threads", "1");
        AssertResumesToTheSameBits();
    }

    [Theory]
    [InlineData(0, 2)]
    [InlineData(2, 0)]
    public void ARunResumesOnAnotherNumberOfRanks(int before, int after)
    {
        // Few steps, because ranks crawl on a busy machine. A folder in the way of the last snapshot
        // ends the first part.
        scratch.Write("case.toml", UnbrokenRun.Case.Replace("end = 100", "end = 2", StringComparison.Ordinal)
            .Replace("step = 0.000625", "step = 0.0025", StringComparison.Ordinal)
            + "[checkpoints]\ninterval = 1.2");
        string obstacle = Directory.CreateDirectory(scratch.PathOf(
            before == 0 ? "out/fields-0001.vtu" : "out/fields-0001.pvtu")).FullName;
        Assert.NotEqual(0, KiteProcess.Execute(KiteProcess.Command(before, Run), scratch.Path).ExitCode);
        Directory.Delete(obstacle);
        KiteResult resumed =
            KiteProcess.Execute(KiteProcess.Command(after, [.. Run, "--resume"]), scratch.Path).Succeeded();
        Assert.Contains("resuming out at step 480", resumed.Error, StringComparison.Ordinal);
        Assert.Equal(
            Probe(KiteProcess.RunIn(scratch.Path, "run", "case.toml", "--json").Json), Probe(resumed.Json), 1e-10);
        Assert.InRange(resumed.Json.GetProperty("energy").GetProperty("drift").GetDouble(), 0, 1e-10);
    }

    [Fact]
    public void SigtermToMpiexecLeavesACheckpoint()
    {
        scratch.Write("case.toml", UnbrokenRun.Case.Replace("end = 100", "end = 1e5", StringComparison.Ordinal));
        Assert.NotEqual(0, Stop("TERM", () => File.Exists(Checkpoint), ranks: 2).ExitCode);
        using var checkpoint = CheckpointFile.Open(scratch.PathOf("out"));
        Assert.Equal((KiteVerify.Problems.Definition.Rules.Current, RunStage.UnderWay),
            (checkpoint.Rules, checkpoint.Header.Stage));
    }

    [Fact]
    public void AFullDiskLeavesTheLastCheckpointAndWholeRows()
    {
        Stop("KILL", HasFields);
        byte[] saved = File.ReadAllBytes(Checkpoint);
        File.Delete(Checkpoint + ".part");
        File.CreateSymbolicLink(Checkpoint + ".part", "/dev/full");
        Resume().Refused("No space left");
        Assert.Equal(saved, File.ReadAllBytes(Checkpoint));

        // A limit on the size of files ends probes.csv in the middle of a row. The runtime's own code
        // pages must not count.
        scratch.Write("case.toml", UnbrokenRun.Case);
        string limit =
            $"trap '' XFSZ; ulimit -f {new FileInfo(scratch.PathOf("out/probes.csv")).Length / 512 + 20}; exec \"$@\"";
        KiteProcess.Execute(
            ["sh", "-c", limit, "sh", .. KiteProcess.Command(0, [.. Run, "--resume"])], scratch.Path, 60,
            ("DOTNET_EnableWriteXorExecute", "0"))
            .Refused("probes.csv");
        Assert.EndsWith("\n", File.ReadAllText(scratch.PathOf("out/probes.csv")), StringComparison.Ordinal);
        AssertResumesToTheSameBits();
    }

    [Fact]
    public void WhatCannotBeContinuedIsRefusedAndLeftAlone()
    {
        Resume().Refused("no checkpoint");
        Stop("TERM", HasFields);
        byte[] saved = File.ReadAllBytes(Checkpoint), damaged = [.. saved];
        Resume("--epsilon", "domain=2").Refused("another case", "materials.domain.epsilon");
        File.WriteAllText(scratch.PathOf("out/energy.csv"), "time\n");
        Resume().Refused("energy.csv is missing or has changed");
        Assert.Equal(saved, File.ReadAllBytes(Checkpoint));
        damaged[damaged.Length / 2] ^= 1;
        foreach (byte[] bytes in new[] { damaged, saved[..^1], saved[..14], [] })
        {
            File.WriteAllBytes(Checkpoint, bytes);
            Assert.Contains(
                "damaged", Assert.Throws<InputException>(() => CheckpointFile.Open(scratch.PathOf("out"))).Message,
                StringComparison.Ordinal);
        }
    }

    /// <summary>Never write these files again: a new format gets a new folder beside them.</summary>
    [Theory]
    [InlineData("format-1", 1)]
    [InlineData("format-1-graded", 1)]
    [InlineData("format-2", 2)]
    public void AStoredCheckpointStillResumes(string name, int format)
    {
        CopyStored(name);
        double unbroken = Formats.Results.Csv.ReadRows(scratch.PathOf("probes.csv")).Last()[^1];
        KiteResult resumed =
            KiteProcess.RunIn(scratch.Path, "run", "case.toml", "--out", ".", "--resume", "--json").Succeeded();
        Assert.Matches("resuming . at step [1-9]", resumed.Error);

        // Fields, work or loss that were read wrongly would break the balance with the stored initial energy.
        Assert.InRange(resumed.Json.GetProperty("energy").GetProperty("drift").GetDouble(), 1e-18, 1e-11);
        Assert.Equal(13, Formats.Results.Csv.ReadRows(scratch.PathOf("probes.csv")).Count());

        // The balance would close on a misread layer too; the stored end of the unbroken run would not be reached.
        Assert.Equal(unbroken, Probe(resumed.Json), 1e-11);

        // The checkpoints that it has written since keep the rules of its start.
        KiteProcess.RunIn(scratch.Path, "run", "case.toml", "--out", ".", "--resume").Succeeded();
        using var last = CheckpointFile.Open(scratch.Path);
        Assert.Equal((format, RunStage.Finished), ((int)last.Rules, last.Header.Stage));
    }

    [Fact]
    public void StoredMonitorsAndImplicitCellsResumeOnAnOlderProcessor()
    {
        CopyStored("format-2");
        double[] Fluxes() => [.. Formats.Results.Csv.ReadRows(scratch.PathOf("flux.csv")).Select(row => row[1])];
        double[] expected = Fluxes();
        File.Delete(scratch.PathOf("flux.csv"));
        KiteResult resumed = KiteProcess.Execute(
            KiteProcess.Command(0, "run", "case.toml", "--out", ".", "--resume", "--json"), scratch.Path,
            environment: OtherProcessorTests.OldProcessor).Succeeded();
        Assert.Equal(61, resumed.Json.GetProperty("implicit_cells").GetInt32());
        Assert.Equal(7, expected.Length);
        Assert.Equal(expected, Fluxes(), (one, other) => Math.Abs(one - other) < 1e-11);
    }

    private static double Probe(JsonElement result) =>
        result.GetProperty("probes").GetProperty("a").GetProperty("Hz").GetDouble();

    private void CopyStored(string name)
    {
        foreach (string file in Directory.GetFiles(Repository.PathOf($"tests/reference/checkpoints/{name}")))
        {
            File.Copy(file, scratch.PathOf(Path.GetFileName(file)), overwrite: true);
        }
    }

    private bool HasFields() => new FileInfo(Checkpoint) is { Exists: true, Length: > 10_000 };

    private KiteResult Resume(params string[] flags) => KiteProcess.RunIn(scratch.Path, [.. Run, "--resume", .. flags]);

    // A shell leaves SIGINT ignored in background jobs, such as a test run may be, so it is restored first.
    private KiteResult Stop(string signal, Func<bool> ready, int ranks = 0)
    {
        const string Restore = "import os, signal, sys; signal.signal(signal.SIGINT, signal.SIG_DFL); os.execvp(sys.argv[1], sys.argv[1:])";
        using var process = new KiteProcess(
            ["python3", "-c", Restore, .. KiteProcess.Command(ranks, Run)], scratch.Path,
            ("OMPI_MCA_odls_base_sigkill_timeout", "3"));
        for (int waits = 0; !ready() && !process.HasExited && waits < 12_000; waits++)
        {
            Thread.Sleep(5);
        }

        process.Signal(signal);
        return process.Wait();
    }

    private void AssertResumesToTheSameBits(params string[] flags)
    {
        JsonElement result = Resume(flags).Succeeded().Json;
        Assert.All(
            ["steps", "energy", "probes", "snapshots"],
            key => Assert.Equal(unbroken.Result.GetProperty(key).ToString(), result.GetProperty(key).ToString()));
        Assert.All(
            ["probes.csv", "energy.csv", "fields.pvd", "fields-0003.vtu"],
            file => Assert.Equal(unbroken.Bytes(file), File.ReadAllBytes(scratch.PathOf($"out/{file}"))));
    }
}
