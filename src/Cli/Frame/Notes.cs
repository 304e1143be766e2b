using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Pictures;
using KiteVerify.Formats.Results;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Meshing;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Review;

namespace KiteVerify.Cli.Frame;

/// <summary>
/// Tells the user what the program assumed about a case, and what the case's choices cost. Commands call it on their
/// <see cref="Model"/>, which is the case made ready for the solver: the refined mesh with its media and walls.
/// </summary>
internal static class Notes
{
    /// <summary>
    /// Returns the model of a case, after printing its notes and the warnings that hold for any command.
    /// </summary>
    public static Model Resolve(CaseFile input)
    {
        Model model = Model.Create(input.Problem, Job.Ranks);
        Tell(model);
        Log.Warn(Advice.ForModel(model));
        return model;
    }

    /// <summary>
    /// Prints the notes about a model without the warnings, for a command that has warnings of its own. Every command
    /// passes its model through here before it starts a backend, so this is also where the model is kept for the MPI
    /// ranks to compare.
    /// </summary>
    public static void Tell(Model model)
    {
        RankAgreement.Model = model;
        FieldPicture.Validate(model);
        NoteUnassignedCells(model.Problem);
        NoteGrading(model);
    }

    /// <summary>Returns the lines that open a command's summary: the problem, mesh, unknowns and backend.</summary>
    public static TextTable Summary(Model model, IDiscretization discretization, Backend backend)
    {
        Problem problem = model.Problem;

        // In the plane the solver's magnetic field is the scalar, and its electric field is the vector.
        long scalar = discretization.Unknowns(FieldKind.Magnetic), vector = discretization.Unknowns(FieldKind.Electric);
        string variant =
            (problem.Spaces == Spaces.Swapped ? ", swapped spaces" : "")
                + (problem.Basis == Basis.Monomial ? ", monomial basis" : "");
        string units = problem.Units.Length is { } length ? $"SI with the mesh in {length}" : "natural units";
        string planeCells = model.Mesh.Shape == CellShape.Triangle ? "triangles" : "parallelograms";
        string cells = problem.IsSolid ? "tetrahedra" : planeCells;
        string parts = problem.IsSolid ? $"{vector} electric, {scalar} magnetic" : $"{scalar} scalar, {vector} vector";
        return new TextTable()
            .Add("problem", $"{problem.Physics.Name}, order {problem.Order}{variant}, {units}")
            .Add("mesh", $"{model.Mesh.CellCount} {cells}")
            .Add("unknowns", $"{scalar + vector} ({parts})")
            .Add("backend",
                backend.Name + (backend.Communicator.Size > 1 ? $" on {backend.Communicator.Size} ranks" : ""));
    }

    /// <summary>Names the regions that the case gives no material, and the medium that they get.</summary>
    private static void NoteUnassignedCells(Problem problem)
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

    /// <summary>
    /// Says toward which singular points (such as re-entrant corners) the mesh was graded, and by what factor the
    /// smaller cells shorten an explicit time step.
    /// </summary>
    private static void NoteGrading(Model model)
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

        // The factor is printed to two significant digits, and this is the place value of the second.
        double digit = Math.Pow(10, Math.Floor(Math.Log10(shrinkage)) - 1);
        Log.Note(points.Length == 0
            ? "there is no singular point to grade toward: the mesh and the time step stay as they are."
            : $"graded {deepest} levels toward {Names.List(points)}"
                + (deepest < problem.GradeCorners ? ", whose weak singularities need no more" : "")
                + ". An explicit time step would be about "
                + $"{Math.Round(shrinkage / digit) * digit:G15} times shorter; "
                + "leapfrog takes the small cells implicitly.");
    }

    /// <summary>Returns the least ratio of area to perimeter of any cell, which sets the stable time step.</summary>
    private static double Thinnest(Mesh mesh) => Enumerable.Range(0, mesh.CellCount)
        .Min(cell => mesh.Area(cell) / Enumerable.Range(cell * mesh.Shape.Corners, mesh.Shape.Corners)
            .Sum(edge => mesh.Length(edge)));
}
