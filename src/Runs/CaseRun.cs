using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Formats.Checkpoints;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Runs;
using KiteVerify.Problems.Transients;
using KiteVerify.Runs.Recorders;

namespace KiteVerify.Runs;

/// <summary>One run of a case, new or from a checkpoint. Making it needs no backend and writes nothing.</summary>
internal sealed class CaseRun
{
    private readonly CheckpointFile? checkpoint;
    private readonly Groundwork groundwork;

    /// <param name="checkpoint">Null for a new run. That of another case is refused.</param>
    /// <param name="shared">The groundwork of a case that has several runs.</param>
    /// <param name="name">Which of those this is.</param>
    public CaseRun(
        CaseFile input, CheckpointFile? checkpoint, int ranks, Groundwork? shared = null, string name = "run")
    {
        this.checkpoint = checkpoint;
        Input = checkpoint is null ? input : input.Under(checkpoint.Rules);
        groundwork = shared ?? new(Input, checkpoint);
        Model = groundwork.Resolve(name, Input.Problem, ranks);
        if (checkpoint is not null)
        {
            RunSession.RequireSameCase(checkpoint, Input, Model);
        }
    }

    public CaseFile Input { get; }

    public Model Model { get; }

    /// <summary>The run had finished before, and is only reported again.</summary>
    public bool IsRepeat => checkpoint?.Header.Stage == RunStage.Finished;

    /// <summary>The refusals and the remarks that need the schedule.</summary>
    public static void Review(CaseFile input, Simulation run, IRunHost host)
    {
        SnapshotRecorder.Validate(input, run.Schedule);
        if (input.Root.Has(TransmissionKeys.Table))
        {
            _ = new TransmissionCase(input);
        }

        new MonitorPlan(run).Warnings().ToList().ForEach(host.Warn);
        if (run.SmallCells.Missed() is { } missed)
        {
            host.Note(missed);
        }

        if (run.Settings.Step is { } asked && Math.Abs(run.Schedule.Step - asked) > 1e-9 * asked)
        {
            string step = TextTable.Quantity(run.Schedule.Step, run.Model.Scales.TimeUnit, "G9");
            host.Note($"the step is shortened to {step} to reach the end exactly.");
        }
    }

    /// <summary>Collective.</summary>
    public Simulation Simulate(Backend backend) =>
        new(Model, Input.RequireTime(), backend, checkpoint?.Header.Schedule);

    /// <summary>Steps the run to its end and writes its files. False if it was interrupted. Collective.</summary>
    public bool Complete(RecordedRun record, Backend backend, IRunHost host)
    {
        host.Attend((progress, interrupt) => Begin(record, backend, host).Continue(progress, interrupt));
        Simulation run = record.Run;
        if (!run.IsFinished)
        {
            host.Warn($"interrupted at step {run.StepIndex} of {run.Schedule.Steps}. "
                + $"The checkpoint is in {record.Folder.Path}: add --resume to continue.");
            return false;
        }

        foreach (IRecorder recorder in record.Recorders)
        {
            recorder.WriteFiles();
            recorder.Warnings.ToList().ForEach(host.Warn);
        }

        return true;
    }

    private RunSession Begin(RecordedRun record, Backend backend, IRunHost host)
    {
        var session = new RunSession(record, groundwork);
        if (checkpoint is null)
        {
            ResolvedCase.Write(record.Folder, Input, backend);
            session.Start();
            return session;
        }

        session.Resume(checkpoint);
        host.Note(record.Run.IsFinished
            ? $"the run in {record.Folder.Path} has finished already."
            : $"resuming {record.Folder.Path} at step {record.Run.StepIndex}.");
        return session;
    }
}
