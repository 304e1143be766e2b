using System.Diagnostics;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Formats.Checkpoints;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Runs;
using KiteVerify.Runs.Recorders;

namespace KiteVerify.Runs;

/// <summary>
/// The time loop of a <see cref="CaseRun"/>. It takes a run from its start or its checkpoint to its end or an
/// interruption, and writes checkpoints on the way. The steps are taken in short groups, called legs, and between legs
/// the MPI ranks agree whether to save or stop. Every rank must call the methods of an instance.
/// </summary>
/// <param name="record">The simulation, with the recorders that gather its results.</param>
/// <param name="groundwork">The computed mesh and fitted poles, which go into every checkpoint.</param>
internal sealed class RunSession(RecordedRun record, Groundwork groundwork)
{
    // Unless the case gives its own interval in seconds, a checkpoint is due after a minute, or after 50 times the
    // time that the last one took to write if that is longer.
    private const double DefaultSeconds = 60;
    private const double RunningPerSaving = 50;
    private const double SecondsBetweenFlushes = 1;

    // An interruption is noticed between legs, and mpiexec allows its ranks only a second to stop.
    private const double SecondsPerLeg = 0.03;
    private const long LongestLeg = 1 << 16;

    private readonly Simulation run = record.Run;
    private readonly SortedDictionary<string, string> identity = CaseIdentity.Of(record.Input, record.Run.Model);
    private readonly long stepsPerCheckpoint =
        record.Cadence(OutputKeys.Checkpoints, OutputKeys.CheckpointInterval) ?? long.MaxValue;
    private readonly double? secondsPerCheckpoint =
        record.Input.Root.Table(OutputKeys.Checkpoints).Number(OutputKeys.CheckpointSeconds);
    private readonly Stopwatch sinceSaved = new();
    private double lastSaveSeconds;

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
    /// Writes a first checkpoint and starts the run. That checkpoint holds no fields, so it costs nothing, and a run
    /// killed at any time can be resumed.
    /// </summary>
    public void Start()
    {
        Save(RunStage.NotStarted);
        run.Start();
    }

    /// <summary>
    /// Restores the fields and the recorders from a checkpoint. It then closes the file, so that the next checkpoint
    /// can take its place.
    /// </summary>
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
        long legSteps = 1;
        while (!run.IsFinished)
        {
            long started = Stopwatch.GetTimestamp();
            long nextCheckpointStep = (run.StepIndex / stepsPerCheckpoint + 1) * stepsPerCheckpoint;
            run.Advance(notBeyond: Math.Min(run.StepIndex + legSteps, nextCheckpointStep));
            progress(run);
            if (sinceFlushed.Elapsed.TotalSeconds > SecondsBetweenFlushes)
            {
                record.Flush();
                sinceFlushed.Restart();
            }

            // Each rank has its own clock and signals. All must decide alike, so they take the largest of each value.
            votes[0] = interrupt.IsCancellationRequested ? 1 : 0;
            votes[1] = sinceSaved.Elapsed.TotalSeconds
                - (secondsPerCheckpoint ?? Math.Max(DefaultSeconds, RunningPerSaving * lastSaveSeconds));
            votes[2] = Stopwatch.GetElapsedTime(started).TotalSeconds;
            run.Communicator.Max(votes);
            bool isInterrupted = votes[0] > 0;
            bool isOverdue = votes[1] > 0;
            double legSeconds = votes[2];
            if (!run.IsFinished && (isInterrupted || isOverdue || run.StepIndex % stepsPerCheckpoint == 0))
            {
                Save(RunStage.UnderWay);
                if (isInterrupted)
                {
                    return;
                }
            }

            legSteps = Math.Clamp(legSeconds < SecondsPerLeg ? 2 * legSteps : legSteps / 2, 1, LongestLeg);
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

    /// <summary>Writes a checkpoint, and measures how long that takes.</summary>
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
        lastSaveSeconds = sinceSaved.Elapsed.TotalSeconds;
        sinceSaved.Restart();
    }
}
