using KiteVerify.Problems;
using KiteVerify.Problems.Exact;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;

namespace KiteVerify.Verification.Cases;

/// <summary>
/// A test cavity for <c>kite verify</c>: an eigenproblem together with its exact spectrum. <c>Exact(n)</c> returns the
/// n lowest eigenvalues λ = ω² of the continuous problem. Walls are perfect electric conductors (PEC) unless a cavity
/// has perfect magnetic ones (PMC).
/// </summary>
internal sealed record Cavity(string Name, Problem Problem, Func<int, double[]> Exact)
{
    public static Cavity SquarePec { get; } =
        new("square, PEC", From("square.msh"), count => BoxSpectrum.Lowest(count, ScalarWall.Neumann));

    public static Cavity SquarePmc { get; } =
        new("square, PMC", From("square.msh") with { Boundaries = [new("default", "pmc")] }, count =>
            BoxSpectrum.Lowest(count, ScalarWall.Dirichlet));

    public static Cavity TwoMaterials { get; } =
        new("two materials", From("two-material.msh") with { Materials = [new("left") { Epsilon = 4 }] },
            LayeredBox.TwoMaterialCavity.Lowest);

    public static Cavity LShape { get; } =
        new("L-shape, Hz", From("l-shape.msh"), count => [.. LShapeSpectrum.Neumann.Take(count)]);

    public static Cavity LShapeEz { get; } =
        new("L-shape, Ez", From("l-shape.msh") with { Physics = Physics.Ez },
            count => [.. LShapeSpectrum.Dirichlet.Take(count)]);

    public static Cavity Disk { get; } =
        new("disk, Hz", From("disk.msh"), count => DiskSpectrum.Lowest(count, ScalarWall.Neumann));

    public static Cavity DiskEz { get; } =
        new("disk, Ez", From("disk.msh") with { Physics = Physics.Ez },
            count => DiskSpectrum.Lowest(count, ScalarWall.Dirichlet));

    /// <summary>Returns the mesh with a region "left" that holds the cells whose centres have x &lt; 1/2.</summary>
    public static Mesh Halved(Mesh mesh) => new(mesh.Shape, mesh.Vertices, mesh.CellVertices)
    {
        Regions = [new(1, "left", [.. Enumerable.Range(0, mesh.CellCount).Where(cell => mesh.Centre(cell).X < 0.5)])],
    };

    /// <summary>
    /// Returns the cavity at another polynomial order, with so many levels of grading toward its corners.
    /// </summary>
    public Cavity With(int order, int gradeCorners = 0) =>
        this with { Problem = Problem with { Order = order, GradeCorners = gradeCorners } };

    /// <summary>Returns the cavity on another mesh of the same domain.</summary>
    public Cavity On(Mesh mesh) => this with { Problem = Problem with { Mesh = mesh } };

    /// <summary>Solves the cavity, and returns the largest relative error among the lowest eigenvalues.</summary>
    public double Error(Subject subject, int count) => Errors.OfSpectrum(subject.Lowest(Problem, count), Exact(count));

    /// <summary>Solves the cavity, and returns the relative error of one eigenvalue, counted from 1.</summary>
    public double ErrorOf(Subject subject, int number) =>
        Math.Abs(subject.Lowest(Problem, number)[^1] / Exact(number)[^1] - 1);

    private static Problem From(string file) => new(Embedded.Mesh(file));
}
