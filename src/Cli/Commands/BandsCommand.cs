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

/// <summary>`kite bands`: the band diagram of a periodic cell.</summary>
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

    private static void Print(Bands[] all, Backend backend, ResultFolder folder, AccuracyJob accuracy)
    {
        BandPath path = all[0].Path;
        string unit = all[0].Model.Scales.FrequencyUnit;
        TextTable summary = Notes.Summary(all[0].Model, all[0].Discretization, backend);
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
        foreach (Bands one in all)
        {
            foreach (var (leg, (bloch, label)) in path.Corners.Index().DistinctBy(corner => corner.Item))
            {
                corners.Add(Name(one), label, path.Label(bloch),
                    string.Join("  ", one.Frequencies[leg * path.PerLeg].Select(Show)));
            }
        }

        (string Field, BandGap Gap)[] found =
        [
            .. all.SelectMany(one => one.Gaps.Select(gap => (Name(one), gap))),
            .. (all.Length > 1 ? Bands.CommonGaps(all) : []).Select(gap => ("both", gap)),
        ];
        foreach (var (field, gap) in found)
        {
            gaps.Add(field, $"{gap.AboveBand}", Show(gap.Low), Show(gap.High), $"{100 * gap.Ratio:F2}%");
        }

        Console.Out.Write($"\n{corners}\n{(found.Length > 0 ? gaps : "There is no gap between these bands.\n")}");

        static string Name(Bands one) => one.Model.Problem.Physics.Name;
        string Show(double frequency) =>
            TextTable.Quantity(frequency, format: accuracy.Errors is null ? "G7" : "G12").PadRight(9);
    }

    private int Run(ParseResult parse)
    {
        var resources = new Resources();
        CaseFile input = problem.Load(parse);
        output.RefuseEarlier(parse, BandFiles.Patterns);
        BandSettings settings = BandKeys.Read(input.Root);
        Model[] models = Array.ConvertAll(BandKeys.Problems(input.Root, input.Problem), one => Model.Create(one));
        Array.ForEach(models, model => Bands.PathOf(model, settings));
        Notes.Tell(models[0]);
        var accuracy = new AccuracyJob(input);
        accuracy.Advise(models[0], models.SelectMany(Advice.ForModel));
        using Backend backend = backends.Start(parse);
        using ResultFolder folder = output.Folder(parse, input.Name, "bands", BandFiles.Patterns, backend.Communicator);
        Bands[] all;
        using (var bar = new ProgressBar())
        {
            all = [.. models.Select((model, index) =>
                accuracy.Solve(new BandAnalysis(settings, backend, Show(index)), model, backend))];

            Action<double>? Show(int index) =>
                input.Tolerance() is null ? share => bar.Show((index + share) / models.Length) : null;
        }

        Log.Warn(all.SelectMany(one => one.Warnings));
        string result = JsonText.Object(json =>
        {
            json.Sizes(all[0].Discretization, backend);
            json.Setting(all[0].Model);
            BandFiles.WriteJson(json, all);
            accuracy.WriteJson(json, () =>
                BandFiles.WriteErrors(json, all, accuracy.Estimates.Select(one => one.Errors)));
            json.Strings("warnings", Log.Warnings);
            json.WriteString("out", folder.Path);
            resources.WriteJson(json, backend);
        });
        ResolvedCase.Write(folder, input, backend);
        folder.WriteText("result.json", result + "\n");
        accuracy.WriteFiles(folder);
        BandFiles.Write(folder, all, input.WantsPictures);
        if (output.Json(parse))
        {
            Console.Out.WriteLine(result);
        }
        else
        {
            Print(all, backend, folder, accuracy);
        }

        return accuracy.Finish();
    }
}
