using System.CommandLine;
using KiteVerify.Cli.Frame;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Pictures;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Cli.Commands;

/// <summary>`kite mesh`: regions, boundaries, quality, and a picture.</summary>
internal sealed class MeshCommand(Command command)
{
    private const string PictureName = "mesh.png";
    private const string MaterialsName = "materials.png";

    private readonly ProblemOptions problem = new ProblemOptions(command).WithPictures();
    private readonly OutputOptions output = new(command);

    public static Command Create()
    {
        var command = new Command("mesh", "Regions, boundaries and quality of a mesh, with a picture of its cells.");
        command.SetAction(new MeshCommand(command).Run);
        return command;
    }

    private int Run(ParseResult parse)
    {
        CaseFile input = problem.Load(parse);
        output.RefuseEarlier(parse, input.WantsPictures ? [PictureName, MaterialsName] : []);

        // No unknowns are made, so their memory must not count.
        Model model = Model.Create(input.Problem with { Order = 0 });
        Model coarse = model.Mesh == input.Problem.Mesh || model.Problem.IsSolid
            ? model
            : Model.Create(model.Problem with { Refine = 0, GradeCorners = 0 });
        Task<MeshReport> measuring =
            Task.Run(() => new MeshReport(model, model.Problem.IsSolid ? null : new(coarse.System)));
        FieldPicture.Validate(model);
        using ResultFolder? folder = input.WantsPictures && Job.IsRoot
            ? output.Folder(parse, input.Name, "mesh", [PictureName, MaterialsName], SingleRank.Instance)
            : null;
        string? picture = folder is null ? null : Draw(folder, input, model);
        MeshReport report = measuring.GetAwaiter().GetResult();
        Log.Warn(report.Warning is { } warning ? [warning] : []);
        folder?.Result = report.ToJson(picture);
        if (output.Json(parse))
        {
            Console.Out.WriteLine(report.ToJson(picture));
        }
        else
        {
            report.Print(picture);
        }

        return ExitCode.Done;
    }

    private static string Draw(ResultFolder folder, CaseFile input, Model model)
    {
        string title = Names.Printable(input.Name);
        ResolvedCase.WriteScript(folder, input);
        MeshPicture.Draw(model.Mesh, title, model.Problem.Units.Length).Save(folder.PathOf(PictureName));
        if (model.Problem.Materials.Count > 0 || model.Layer is not null || Mark.Of(model).Any())
        {
            MaterialPicture.Draw(model, title).Save(folder.PathOf(MaterialsName));
        }

        return folder.PathOf(PictureName);
    }
}
