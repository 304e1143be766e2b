using System.Diagnostics;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Formats.Checkpoints;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Runs;
using KiteVerify.Runs.Recorders;

namespace KiteVerify.Runs;

/// <summary>Takes a recorded run from its start or its checkpoint to its end or an interruption. Collective.</summary>
internal sealed class RunSession(RecordedRun record, Groundwork groundwork)
{
    private const double DefaultSeconds = 60;
    private const double RunningPerSaving = 50;
    private const double SecondsBetweenFlushes = 1;

    // An interruption is noticed between legs, and mpiexec allows its ranks only a second to stop.
    private const double SecondsPerLeg = 0.03;
    private const long LongestLeg = 1 << 16;

    private readonly Simulation run = record.Run;
    private readonly SortedDictionary<string, string> identity = CaseIdentity.Of(record.Input, record.Run.Model);
    private readonly long cadence = record.Cadence(OutputKeys.Checkpoints, OutputKeys.CheckpointInterval)
        ?? long.MaxValue;
    private readonly double? seconds =
        record.Input.Root.Table(OutputKeys.Checkpoints).Number(OutputKeys.CheckpointSeconds);
    private readonly Stopwatch sinceSaved = new();
    private double savingSeconds;

    /// <summary>Refuses the checkpoint of another case.</summary>
    public static void RequireSameCase(CheckpointFile checkpoint, CaseFile input, Model model)
    {
        if (CaseIdentity.Difference(checkpoint.Header.Identity, CaseIdentity.Of(input, model)) is { } difference)
        {
            throw new InputException($"{checkpoint.Path} is the checkpoint of another case: {difference}. "
                + $"Resume with the {ResolvedCase.FileName} beside it, or start anew in another folder.");
        }
    }

    /// <summary>
    /// The first checkpoint holds no fields, so it costs nothing, and a run killed at any time can be resumed.
    /// </summary>
    public void Start()
    {
        Save(RunStage.NotStarted);
        run.Start();
    }

    /// <summary>Closes the checkpoint, so that the next can take its place.</summary>
    public void Resume(CheckpointFile checkpoint)
    {
        CheckpointHeader header = checkpoint.Header;
        if (header.Stage == RunStage.NotStarted)
        {
            Start();
            return;
        }

        foreach (ICheckpointed part in record.Parts.Where(part => header.Parts.ContainsKey(part.Name)))
        {
            using var state = new BinaryReader(new MemoryStream(header.Parts[part.Name]));
            part.Load(state);
        }

        run.Resume(header.StepIndex, header.Stage == RunStage.UnderWay ? checkpoint.ReadCell : null);
        checkpoint.Dispose();
        sinceSaved.Restart();
    }

    /// <summary>
    /// Steps until the run is finished or any rank is interrupted, and leaves a checkpoint either way.
    /// </summary>
    public void Continue(Action<Simulation> progress, CancellationToken interrupt)
    {
        var sinceFlushed = Stopwatch.StartNew();
        Span<double> votes = stackalloc double[3];
        for (long leg = 1; !run.IsFinished;
            leg = Math.Clamp(votes[2] < SecondsPerLeg ? 2 * leg : leg / 2, 1, LongestLeg))
        {
            long started = Stopwatch.GetTimestamp();
            run.Advance(notBeyond: Math.Min(run.StepIndex + leg, (run.StepIndex / cadence + 1) * cadence));
            progress(run);
            if (sinceFlushed.Elapsed.TotalSeconds > SecondsBetweenFlushes)
            {
                record.Flush();
                sinceFlushed.Restart();
            }

            votes[0] = interrupt.IsCancellationRequested ? 1 : 0;
            votes[1] = sinceSaved.Elapsed.TotalSeconds
                - (seconds ?? Math.Max(DefaultSeconds, RunningPerSaving * savingSeconds));
            votes[2] = Stopwatch.GetElapsedTime(started).TotalSeconds;
            run.Communicator.Max(votes);
            if (!run.IsFinished && (votes[0] > 0 || votes[1] > 0 || run.StepIndex % cadence == 0))
            {
                Save(RunStage.UnderWay);
                if (votes[0] > 0)
                {
                    return;
                }
            }
        }

        Save(RunStage.Finished);
    }

    private static byte[] StateOf(ICheckpointed part)
    {
        using var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        part.Save(writer);
        return bytes.ToArray();
    }

    private void Save(RunStage stage)
    {
        sinceSaved.Restart();
        var header = new CheckpointHeader(
            ResolvedCase.Version, identity, run.Schedule, stage, run.StepIndex, new(groundwork.Parts));
        foreach (ICheckpointed part in stage == RunStage.NotStarted ? [] : record.Parts)
        {
            header.Parts.Add(part.Name, StateOf(part));
        }

        CheckpointWriter.Write(record.Folder, header, run);
        savingSeconds = sinceSaved.Elapsed.TotalSeconds;
        sinceSaved.Restart();
    }
}
