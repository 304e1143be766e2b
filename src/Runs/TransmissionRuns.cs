using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Checkpoints;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Monitoring;
using KiteVerify.Problems.Review;
using KiteVerify.Problems.Runs;
using KiteVerify.Runs.Recorders;

namespace KiteVerify.Runs;

/// <summary>
/// Carries out <c>kite transmission</c>: a reference run without the case's device, and a run with it. Both use the
/// same time step, and each has its own subfolder. The reference run gives the incident power, by which the transmitted
/// and reflected powers are divided.
/// </summary>
internal sealed class TransmissionRuns
{
    /// <summary>The name of the run without the device, and of its subfolder.</summary>
    public const string Reference = "reference";

    /// <summary>The name of the run with the device, and of its subfolder.</summary>
    public const string Device = "device";

    private static readonly string[] Folders = [Reference, Device];

    private readonly TransmissionCase pair;
    private readonly int ranks;
    private readonly Groundwork groundwork;

    /// <summary>The time step with which resumed runs began, or null if the step is to be found anew.</summary>
    private readonly double? begunStep;

    /// <summary>Validates the case and resolves the model with the device.</summary>
    /// <param name="resumed">The folder of the runs to continue, or null for new runs.</param>
    /// <param name="ranks">The number of MPI processes that will share the runs.</param>
    public TransmissionRuns(CaseFile input, string? resumed, int ranks)
    {
        using CheckpointFile? begun = resumed is null ? null : CheckpointFile.Open(Path.Combine(resumed, Reference));
        Input = begun is null ? input : input.Under(begun.Rules);
        pair = new(Input);
        this.ranks = ranks;

        // The reference run's checkpoint also keeps the groundwork (the computed mesh and fitted poles) of the run
        // with the device, so both runs have the same cells on whatever machine they are stepped.
        groundwork = new(Input, begun);
        begunStep = groundwork.IsRecalled ? begun!.Header.Schedule.Step : null;
        Model = groundwork.Resolve(Device, Input.Problem, ranks);
    }

    /// <summary>The name patterns of the result files that lie beside the two runs' subfolders.</summary>
    public static IReadOnlyList<string> Patterns { get; } = [RecordedRun.ResultName, .. TransmissionReport.Patterns];

    public CaseFile Input { get; }

    /// <summary>The model with the device.</summary>
    public Model Model { get; }

    /// <summary>Throws if either run's subfolder holds earlier results.</summary>
    public static void RefuseEarlier(string path)
    {
        foreach (string run in Folders)
        {
            ResultFolder.RefuseEarlier(Path.Combine(path, run), RecordedRun.Patterns);
        }
    }

    /// <summary>Empties both runs' folders, so that no later resumption meets another case's checkpoint.</summary>
    public static void Claim(ResultFolder folder, bool overwrite, ICommunicator communicator)
    {
        foreach (string run in Folders)
        {
            ResultFolder.Claim(folder.PathOf(run), RecordedRun.Patterns, overwrite, communicator).Dispose();
        }
    }

    /// <summary>
    /// Returns the time step for both runs: the shorter of their own steps, or the one that resumed runs began with. It
    /// sets both runs up, and so refuses whatever either would before the first starts. Every MPI rank must call this.
    /// </summary>
    public double CommonStep(Backend backend, IRunHost host)
    {
        double step;
        using (var device = new Simulation(Model, Input.RequireTime(), backend))
        {
            CaseRun.Review(Input, device, host);
            step = device.Schedule.Step;
        }

        Model without = groundwork.Resolve(Reference, pair.Run(withDevice: false).Problem, ranks);
        if (without.Sources.Count == 0 && without.Initial is null)
        {
            throw new InputException(
                $"{Input.Source}: nothing drives the reference run. Add a source, and keep it out of the device.");
        }

        using var reference = new Simulation(without, Input.RequireTime(), backend);
        return begunStep ?? Math.Min(step, reference.Schedule.Step);
    }

    /// <summary>
    /// Steps both runs and writes the spectrum's files. Returns null if a run was interrupted. Every MPI rank must call
    /// this.
    /// </summary>
    public TransmissionResult? Complete(double step, ResultFolder folder, Backend backend, IRunHost host)
    {
        CaseFile referenceCase = pair.Run(withDevice: false, step);
        CaseFile deviceCase = pair.Run(withDevice: true, step);
        if (CompleteRun(referenceCase, folder.PathOf(Reference), backend, host) is not { } reference
            || CompleteRun(deviceCase, folder.PathOf(Device), backend, host) is not { } device)
        {
            return null;
        }

        var spectrum = TransmissionSpectrum.Of(reference.Transforms, device.Transforms, pair.Input, pair.Output);
        double energyLeft = Math.Max(reference.EnergyLeft, device.EnergyLeft);
        foreach (string warning in Plausibility.Of(spectrum, Model, energyLeft).ToList())
        {
            host.Warn(warning);
        }

        var report = new TransmissionReport(spectrum, folder, Model);
        ResolvedCase.Write(folder, Input, backend);
        report.WriteFiles(folder.IsWriter && Input.WantsPictures);
        return new(report, reference, device);
    }

    /// <summary>
    /// Steps one run to its end, from the checkpoint in its folder if there is one. Returns null if it was interrupted.
    /// </summary>
    private RunOutcome? CompleteRun(CaseFile input, string path, Backend backend, IRunHost host)
    {
        using CheckpointFile? checkpoint =
            File.Exists(Path.Combine(path, CheckpointFile.Name)) ? CheckpointFile.Open(path) : null;
        var job = new CaseRun(input, checkpoint, ranks, groundwork, Path.GetFileName(path));
        using Simulation run = job.Simulate(backend);
        using ResultFolder folder = ResultFolder.Reopen(path, backend.Communicator);
        using var record = new RecordedRun(job.Input, run, folder);
        if (!job.Complete(record, backend, host))
        {
            return null;
        }

        record.Energy.Observer.RequirePassive(run);
        DecayRecorder decay = record.Recorders.OfType<DecayRecorder>().Single();
        if (decay.IsCutOff)
        {
            host.Warn($"the {Path.GetFileName(path)} run ended with "
                + $"{TextTable.Quantity(decay.Left, format: "0.0e+00")} "
                + "of its peak energy left, so the spectra are cut off. Give a later end.");
        }

        Transforms transforms = record.Recorders.OfType<FourierRecorder>().Single().Transforms;
        return new(transforms, run.Discretization, run.Schedule, run.StepIndex, decay.Left);
    }
}

/// <summary>The transmission and reflection spectra, with the two runs that they come from.</summary>
internal sealed record TransmissionResult(TransmissionReport Report, RunOutcome Reference, RunOutcome Device);

/// <summary>What is kept of one finished run of <see cref="TransmissionRuns"/>.</summary>
/// <param name="Transforms">The Fourier transforms of the monitored fields.</param>
/// <param name="Steps">The number of time steps taken.</param>
/// <param name="EnergyLeft">The energy at the end of the run, as a share of its peak.</param>
internal sealed record RunOutcome(
    Transforms Transforms, IDiscretization Discretization, Schedule Schedule, long Steps, double EnergyLeft);
