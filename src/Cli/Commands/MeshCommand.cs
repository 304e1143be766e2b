using System.CommandLine;
using KiteVerify.Cli.Frame;
using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Pictures;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Cli.Commands;

/// <summary>
/// The command <c>kite mesh</c>. It prints a <see cref="MeshReport"/> on the regions, boundaries and quality of a
/// case's mesh, and draws the cells and the materials. It solves nothing.
/// </summary>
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

        // Singular points are sought on the mesh before refinement and grading, and only in the plane.
        Model coarse = model.Mesh == input.Problem.Mesh || model.Problem.IsSolid
            ? model
            : Model.Create(model.Problem with { Refine = 0, GradeCorners = 0 });

        // Another thread measures the mesh while this one draws it.
        Task<MeshReport> measuring =
            Task.Run(() => new MeshReport(model, model.Problem.IsSolid ? null : new(coarse.System)));
        FieldPicture.Validate(model);
        using ResultFolder? folder = input.WantsPictures && Job.IsRoot
            ? output.Folder(parse, input.Name, "mesh", [PictureName, MaterialsName], SingleRank.Instance)
            : null;
        string? picture = folder is null ? null : Draw(folder, input, model);
        MeshReport report = measuring.GetAwaiter().GetResult();
        if (report.Warning is { } warning)
        {
            Log.Warn(warning);
        }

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

    /// <summary>
    /// Draws the mesh, and the materials if there is anything to show. Returns the path of the mesh's picture.
    /// </summary>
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
