using System.CommandLine;
using KiteVerify.Cli.Frame;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Adaptivity;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Lattices;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Review;

namespace KiteVerify.Cli.Commands;

/// <summary>
/// The command <c>kite bands</c>, which computes the band diagram of a periodic cell: its lowest frequencies at each
/// Bloch vector k of a path through the Brillouin zone. It makes diagram diagram for each polarization asked for.
/// </summary>
internal sealed class BandsCommand(Command command)
{
    private readonly ProblemOptions problem = new ProblemOptions(command, bands: true).WithPictures().WithTolerance();
    private readonly BackendOptions backends = new(command);
    private readonly OutputOptions output = new(command);

    public static Command Create()
    {
        var command = new Command("bands", "The band diagram of a periodic cell, with its gaps and group velocities.");
        command.SetAction(new BandsCommand(command).Run);
        return command;
    }

    /// <summary>Prints the summary, the frequencies at the path's corners, and the band gaps.</summary>
    private static void Print(Bands[] diagrams, Backend backend, ResultFolder folder, AccuracyJob accuracy)
    {
        BandPath path = diagrams[0].Path;
        string unit = diagrams[0].Model.Scales.FrequencyUnit;
        TextTable summary = Notes.Summary(diagrams[0].Model, diagrams[0].Discretization, backend);
        accuracy.WriteSummary(summary);
        summary
            .Add("lattice", $"{path.Zone.Kind}, {string.Join(" and ", path.Lattice.Vectors)}")
            .Add("path",
                $"{string.Join(" - ", path.Corners.Select(corner => corner.Label))}, {path.Points.Length} points")
            .Add("results", folder.Path)
            .Print();
        var corners = new TextTable(["field", "point", "k", Scales.Label("frequencies", unit)]);
        var gaps = new TextTable(
            ["field", "gap above band", Scales.Label("from", unit), Scales.Label("to", unit), "gap/midgap"]);
        foreach (Bands diagram in diagrams)
        {
            foreach (var (leg, (bloch, label)) in path.Corners.Index().DistinctBy(corner => corner.Item))
            {
                corners.Add(Name(diagram), label, path.Label(bloch),
                    string.Join("  ", diagram.Frequencies[leg * path.PerLeg].Select(Show)));
            }
        }

        (string Field, BandGap Gap)[] found =
        [
            .. diagrams.SelectMany(diagram => diagram.Gaps.Select(gap => (Name(diagram), gap))),
            .. (diagrams.Length > 1 ? Bands.CommonGaps(diagrams) : []).Select(gap => ("both", gap)),
        ];
        foreach (var (field, gap) in found)
        {
            gaps.Add(field, $"{gap.AboveBand}", Show(gap.Low), Show(gap.High), $"{100 * gap.Ratio:F2}%");
        }

        Console.Out.Write($"\n{corners}\n{(found.Length > 0 ? gaps : "There is no gap between these bands.\n")}");

        static string Name(Bands diagram) => diagram.Model.Problem.Physics.Name;
        string Show(double frequency) =>
            TextTable.Quantity(frequency, format: accuracy.Errors is null ? "G7" : "G12").PadRight(9);
    }

    private int Run(ParseResult parse)
    {
        var resources = new Resources();
        CaseFile input = problem.Load(parse);
        output.RefuseEarlier(parse, BandFiles.Patterns);
        BandSettings settings = BandKeys.Read(input.Root);
        Model[] models = Array.ConvertAll(BandKeys.Problems(input.Root, input.Problem), given => Model.Create(given));
        foreach (Model polarization in models)
        {
            // This refuses settings that do not fit the model, before any long work.
            Bands.PathOf(polarization, settings);
        }

        Notes.Tell(models[0]);
        var accuracy = new AccuracyJob(input);
        accuracy.Advise(models[0], models.SelectMany(Advice.ForModel));
        using Backend backend = backends.Start(parse);
        using ResultFolder folder = output.Folder(parse, input.Name, "bands", BandFiles.Patterns, backend.Communicator);
        Bands[] diagrams;
        using (var bar = new ProgressBar())
        {
            diagrams = [.. models.Select((model, index) =>
                accuracy.Solve(new BandAnalysis(settings, backend, ProgressOf(index)), model, backend))];

            // With a tolerance the number of solves is not known in advance, so there is no progress bar.
            Action<double>? ProgressOf(int index) =>
                input.Tolerance() is null ? share => bar.Show((index + share) / models.Length) : null;
        }

        Log.Warn(diagrams.SelectMany(diagram => diagram.Warnings));
        string result = JsonText.Object(json =>
        {
            json.Sizes(diagrams[0].Discretization, backend);
            json.Setting(diagrams[0].Model);
            BandFiles.WriteJson(json, diagrams);
            accuracy.WriteJson(json, () =>
                BandFiles.WriteErrors(json, diagrams, accuracy.Estimates.Select(estimate => estimate.Errors)));
            json.Strings("warnings", Log.Warnings);
            json.WriteString("out", folder.Path);
            resources.WriteJson(json, backend);
        });
        ResolvedCase.Write(folder, input, backend);
        folder.WriteText("result.json", result + "\n");
        accuracy.WriteFiles(folder);
        BandFiles.Write(folder, diagrams, input.WantsPictures);
        if (output.Json(parse))
        {
            Console.Out.WriteLine(result);
        }
        else
        {
            Print(diagrams, backend, folder, accuracy);
        }

        return accuracy.Finish();
    }
}
