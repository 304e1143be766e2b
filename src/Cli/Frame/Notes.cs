using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Pictures;
using KiteVerify.Formats.Results;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Review;

namespace KiteVerify.Cli.Frame;

/// <summary>Tells the user what was assumed for them, and what their choices cost.</summary>
internal static class Notes
{
    /// <summary>The model of a case, with its notes and the advice that holds for any job on stderr.</summary>
    public static Model Resolve(CaseFile input)
    {
        Model model = Model.Create(input.Problem, Job.Ranks);
        Tell(model);
        Log.Warn(Advice.ForModel(model));
        return model;
    }

    /// <summary>
    /// Prints the notes without the advice, for a job that has advice of its own. Every job passes its model through
    /// here before it starts a backend, so this is also where the model is kept for the ranks to compare.
    /// </summary>
    public static void Tell(Model model)
    {
        RankAgreement.Model = model;
        FieldPicture.Validate(model);
        Background(model.Problem);
        Grading(model);
    }

    /// <summary>The lines that open a summary.</summary>
    public static TextTable Summary(Model model, IDiscretization discretization, Backend backend)
    {
        Problem problem = model.Problem;
        long scalar = discretization.Unknowns(FieldKind.Magnetic), vector = discretization.Unknowns(FieldKind.Electric);
        string variant =
            (problem.Spaces == Spaces.Swapped ? ", swapped spaces" : "")
                + (problem.Basis == Basis.Monomial ? ", monomial basis" : "");
        string units = problem.Units.Length is { } length ? $"SI with the mesh in {length}" : "natural units";
        var (cells, parts) = problem.IsSolid
            ? ("tetrahedra", $"{vector} electric, {scalar} magnetic")
            : (model.Mesh.Shape == CellShape.Triangle ? "triangles" : "parallelograms",
                $"{scalar} scalar, {vector} vector");
        return new TextTable()
            .Add("problem", $"{problem.Physics.Name}, order {problem.Order}{variant}, {units}")
            .Add("mesh", $"{model.Mesh.CellCount} {cells}")
            .Add("unknowns", $"{scalar + vector} ({parts})")
            .Add("backend",
                backend.Name + (backend.Communicator.Size > 1 ? $" on {backend.Communicator.Size} ranks" : ""));
    }

    private static void Background(Problem problem)
    {
        var (regions, loose) = MediaAssignment.Unassigned(problem);
        string[] parts =
            [.. regions.Select(Names.Quote), .. loose > 0 ? [$"{loose} cells in no region"] : Array.Empty<string>()];
        string medium = problem.Physics == Physics.Acoustics && !problem.Units.IsSI
            ? "a fluid of density and sound speed 1"
            : problem.Physics.Background.Name;
        if (parts.Length > 0)
        {
            Log.Note($"left as {medium}: {Names.List(parts)}.");
        }
    }

    private static void Grading(Model model)
    {
        Problem problem = model.Problem;
        if (problem.GradeCorners == 0)
        {
            return;
        }

        if (model.PolygonVertices > 0)
        {
            Log.Note($"{model.PolygonVertices} vertices of polygons are taken for a smooth curve and not graded. "
                + "Use curved cells there, or two edges to a side if the corners are meant.");
        }

        int deepest = model.SingularPoints.Select(point => point.Levels(problem.GradeCorners)).DefaultIfEmpty().Max();
        string[] points = [.. model.SingularPoints.Select(point => point.Position.ToString())];
        double shrinkage = Thinnest(problem.Mesh) / Math.Pow(2, problem.Refine) / Thinnest(model.Mesh);
        double digit = Math.Pow(10, Math.Floor(Math.Log10(shrinkage)) - 1);
        Log.Note(points.Length == 0
            ? "there is no singular point to grade toward: the mesh and the time step stay as they are."
            : $"graded {deepest} levels toward {Names.List(points)}"
                + (deepest < problem.GradeCorners ? ", whose weak singularities need no more" : "")
                + ". An explicit time step would be about "
                + $"{Math.Round(shrinkage / digit) * digit:G15} times shorter; "
                + "leapfrog takes the small cells implicitly.");
    }

    // The least ratio of area to perimeter.
    private static double Thinnest(Mesh mesh) => Enumerable.Range(0, mesh.CellCount)
        .Min(cell => mesh.Area(cell) / Enumerable.Range(cell * mesh.Shape.Corners, mesh.Shape.Corners)
            .Sum(edge => mesh.Length(edge)));
}
