using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Checkpoints;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Monitoring;
using KiteVerify.Problems.Review;
using KiteVerify.Problems.Runs;
using KiteVerify.Runs.Recorders;

namespace KiteVerify.Runs;

/// <summary>A run without a case's device and a run with it, on one time step, each in its own folder.</summary>
internal sealed class TransmissionRuns
{
    public const string Reference = "reference";
    public const string Device = "device";

    private static readonly string[] Folders = [Reference, Device];

    private readonly TransmissionCase pair;
    private readonly int ranks;
    private readonly Groundwork groundwork;
    private readonly double? begunStep;

    /// <param name="resumed">The folder of the runs to continue, if any.</param>
    public TransmissionRuns(CaseFile input, string? resumed, int ranks)
    {
        using CheckpointFile? begun = resumed is null ? null : CheckpointFile.Open(Path.Combine(resumed, Reference));
        Input = begun is null ? input : input.Under(begun.Rules);
        (pair, this.ranks) = (new(Input), ranks);

        // The reference run keeps the device's groundwork too, so both have the same cells wherever they are stepped.
        groundwork = new(Input, begun);
        begunStep = groundwork.IsRecalled ? begun!.Header.Schedule.Step : null;
        Model = groundwork.Resolve(Device, Input.Problem, ranks);
    }

    /// <summary>The files beside the two runs' folders.</summary>
    public static IReadOnlyList<string> Patterns { get; } = [RecordedRun.ResultName, .. TransmissionReport.Patterns];

    public CaseFile Input { get; }

    /// <summary>With the device.</summary>
    public Model Model { get; }

    public static void RefuseEarlier(string path) =>
        Array.ForEach(Folders, run => ResultFolder.RefuseEarlier(Path.Combine(path, run), RecordedRun.Patterns));

    /// <summary>Empties both runs' folders, so that no later resumption meets another case's checkpoint.</summary>
    public static void Claim(ResultFolder folder, bool overwrite, ICommunicator communicator) => Array.ForEach(
        Folders,
        run => ResultFolder.Claim(folder.PathOf(run), RecordedRun.Patterns, overwrite, communicator).Dispose());

    /// <summary>Refuses whatever either run would, before the first starts. Collective.</summary>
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

    /// <summary>Steps both runs and writes the spectrum's files. Null if one was interrupted. Collective.</summary>
    public TransmissionResult? Complete(double step, ResultFolder folder, Backend backend, IRunHost host)
    {
        var (without, with) = (pair.Run(withDevice: false, step), pair.Run(withDevice: true, step));
        if (Step(without, folder.PathOf(Reference), backend, host) is not { } reference
            || Step(with, folder.PathOf(Device), backend, host) is not { } device)
        {
            return null;
        }

        var spectrum = TransmissionSpectrum.Of(reference.Transforms, device.Transforms, pair.Input, pair.Output);
        double left = Math.Max(reference.EnergyLeft, device.EnergyLeft);
        Plausibility.Of(spectrum, Model, left).ToList().ForEach(host.Warn);
        var report = new TransmissionReport(spectrum, folder, Model);
        ResolvedCase.Write(folder, Input, backend);
        report.WriteFiles(folder.IsWriter && Input.WantsPictures);
        return new(report, reference, device);
    }

    private RunOutcome? Step(CaseFile input, string path, Backend backend, IRunHost host)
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

internal sealed record TransmissionResult(TransmissionReport Report, RunOutcome Reference, RunOutcome Device);

/// <param name="EnergyLeft">At the end, as a share of the peak.</param>
internal sealed record RunOutcome(
    Transforms Transforms, IDiscretization Discretization, Schedule Schedule, long Steps, double EnergyLeft);
