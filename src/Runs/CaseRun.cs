using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Formats.Checkpoints;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Runs;
using KiteVerify.Problems.Transients;
using KiteVerify.Runs.Recorders;

namespace KiteVerify.Runs;

/// <summary>
/// One time-domain run of a case file, either new or resumed from a checkpoint. <c>kite run</c> makes one, and <c>kite
/// transmission</c> two. The caller constructs it, which needs no backend and writes nothing, and then calls
/// <see cref="Simulate"/> and <see cref="Complete"/>.
/// </summary>
internal sealed class CaseRun
{
    private readonly CheckpointFile? checkpoint;
    private readonly Groundwork groundwork;

    /// <summary>Resolves the case into a model.</summary>
    /// <param name="checkpoint">
    /// The checkpoint to resume, or null for a new run. A checkpoint of another case is refused.
    /// </param>
    /// <param name="ranks">The number of MPI processes that will share the run.</param>
    /// <param name="shared">For a case with several runs, the object that keeps their meshes and fitted poles.</param>
    /// <param name="name">The name of this run within <c>shared</c>.</param>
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

    /// <summary>The case. For a resumed run it is read under the rules of the release that began the run.</summary>
    public CaseFile Input { get; }

    public Model Model { get; }

    /// <summary>Whether the run had finished before, and is only reported again.</summary>
    public bool IsRepeat => checkpoint?.Header.Stage == RunStage.Finished;

    /// <summary>
    /// Makes the checks, warnings and notes that have to wait until the time step and the number of steps are known. It
    /// throws if the case does not fit them.
    /// </summary>
    public static void Review(CaseFile input, Simulation run, IRunHost host)
    {
        SnapshotRecorder.Validate(input, run.Schedule);
        if (input.Root.Has(TransmissionKeys.Table))
        {
            // The constructor refuses a [transmission] table that does not fit the case.
            _ = new TransmissionCase(input);
        }

        foreach (string warning in new MonitorPlan(run).Warnings().ToList())
        {
            host.Warn(warning);
        }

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

    /// <summary>
    /// Returns the simulation, discretized but not yet started. A resumed run keeps its checkpoint's time step. Every
    /// MPI rank must call this.
    /// </summary>
    public Simulation Simulate(Backend backend) =>
        new(Model, Input.RequireTime(), backend, checkpoint?.Header.Schedule);

    /// <summary>
    /// Steps the run to its end and writes its files. Returns false if it was interrupted. Every MPI rank must call
    /// this.
    /// </summary>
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
            foreach (string warning in recorder.Warnings.ToList())
            {
                host.Warn(warning);
            }
        }

        return true;
    }

    /// <summary>
    /// Starts a new run or restores the checkpoint's state, and returns the session that will step on.
    /// </summary>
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
