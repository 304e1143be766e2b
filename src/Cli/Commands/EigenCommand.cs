using System.CommandLine;
using KiteVerify.CellMethod.Spectral;
using KiteVerify.Cli.Frame;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Formats.Results;
using KiteVerify.Problems;
using KiteVerify.Problems.Adaptivity;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Review;

namespace KiteVerify.Cli.Commands;

/// <summary>
/// The command <c>kite eigen</c>, which computes the eigenvalues, frequencies and modes of a closed, lossless problem.
/// If the case or --frequency gives a frequency to search near, <see cref="ResonanceJob"/> takes over and finds complex
/// resonances instead.
/// </summary>
internal sealed class EigenCommand(Command command)
{
    private readonly ProblemOptions problem = new ProblemOptions(command, eigen: true).WithPictures().WithTolerance();
    private readonly BackendOptions backends = new(command);
    private readonly OutputOptions output = new(command);

    public static Command Create()
    {
        var command =
            new Command("eigen",
                "Resonances and modes; with --frequency their Q too. With --out it writes the modes as VTK and PNG.");
        command.SetAction(new EigenCommand(command).Run);
        return command;
    }

    /// <summary>Prints the summary and a table with a line for each mode.</summary>
    private static void Print(Spectrum spectrum, Backend backend, ResultFolder? folder, AccuracyJob accuracy)
    {
        TextTable summary = Notes.Summary(spectrum.Model, spectrum.Discretization, backend);
        if (!Eigensolver.ProvesCount(spectrum.Discretization))
        {
            summary.Add("count", "not proved on tetrahedra: a fresh start found no further mode");
        }

        if (folder is not null)
        {
            summary.Add("results", folder.Path);
        }

        summary.Print();
        Console.Out.WriteLine();
        var table = new TextTable(SpectrumFiles.Columns(spectrum.Model.Scales));
        for (int mode = 0; mode < spectrum.Eigenvalues.Count; mode++)
        {
            table.Add(
                $"{mode + 1}",
                TextTable.Quantity(spectrum.Eigenvalues[mode], format: "G12"),
                TextTable.Quantity(spectrum.Frequencies[mode], format: "G12"),
                TextTable.Quantity(spectrum.Residuals[mode], format: "0.0e+00"));
        }

        table.WithErrors(accuracy.Errors, column: 3).Print();
    }

    private int Run(ParseResult parse)
    {
        var resources = new Resources();
        CaseFile input = problem.Load(parse);
        output.RefuseEarlier(parse, SpectrumFiles.Patterns);
        if (EigenKeys.ReadResonances(input.Root) is var (count, frequency))
        {
            return new ResonanceJob(backends, output, resources).Run(parse, input, count, frequency);
        }

        Model model = Notes.Resolve(input);

        // This refuses losses and open boundaries before any long work.
        model.Closed();
        if (model.Sources.Any(source => source.Support is DrivenWallSupport))
        {
            string prescribed = model.Problem.IsSolid ? "the prescribed field" : model.Problem.Physics.ScalarName;
            Log.Note($"driven boundaries are at rest in an eigenproblem: {prescribed} = 0 there.");
        }

        var accuracy = new AccuracyJob(input);
        accuracy.Advise(model, EigenAdvice.Before(model, input.Eigen));
        using Backend backend = backends.Start(parse);
        using ResultFolder? folder = output.Out(parse) is null
            ? null
            : output.Folder(parse, input.Name, "eigen", SpectrumFiles.Patterns, backend.Communicator);
        Spectrum spectrum;
        using (var bar = new ProgressBar())
        {
            var analysis = new SpectrumAnalysis(input.Eigen with { Progress = bar.Show }, backend);
            spectrum = accuracy.Solve(analysis, model, backend);
        }

        Log.Warn(spectrum.Warnings);
        string? result = folder is null && !output.Json(parse) ? null : JsonText.Object(json =>
        {
            json.Sizes(spectrum.Discretization, backend);
            json.Setting(spectrum.Model);
            json.Numbers("eigenvalues", spectrum.Eigenvalues);
            json.Numbers("frequencies", spectrum.Frequencies);
            json.Numbers("residuals", spectrum.Residuals);
            json.WriteBoolean("count_proved", Eigensolver.ProvesCount(spectrum.Discretization));
            accuracy.WriteJson(json, () => json.Numbers("errors", accuracy.Errors!));
            json.Strings("warnings", Log.Warnings);
            json.WriteString("out", folder?.Path);
            resources.WriteJson(json, backend);
        });
        if (folder is not null)
        {
            ResolvedCase.Write(folder, input, backend);
            folder.WriteText("result.json", result + "\n");
            accuracy.WriteFiles(folder);
            SpectrumFiles.Write(folder, spectrum, backend, input.WantsPictures);
        }

        if (output.Json(parse))
        {
            Console.Out.WriteLine(result);
        }
        else
        {
            Print(spectrum, backend, folder, accuracy);
        }

        return accuracy.Finish();
    }
}
