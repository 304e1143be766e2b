using KiteVerify.Backends.Managed;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Planar;
using KiteVerify.CellMethod.Stepping;
using KiteVerify.Formats.Meshes;

namespace KiteVerify.Benchmarks;

/// <summary>
/// The problem of most sections: the unit square with PEC walls, Hz polarization, on unstructured meshes of any size.
/// </summary>
internal static class Cavity
{
    public const double StandardSize = 2e6;

    public static FieldValue Mode(Point at) => new(0, 0, Math.Cos(2 * Math.PI * at.X) * Math.Cos(Math.PI * at.Y));

    /// <summary>A mesh with about this many unknowns at this order. Gmsh makes it once.</summary>
    public static string MeshPath(double unknowns, int order)
    {
        double triangles = unknowns / (4 + 4.5 * order * (order + 1) + 3 * order), h = Math.Sqrt(2.63 / triangles);
        string path = Path.GetFullPath($"{Outside.Folder}/square-{triangles:F0}.msh");
        if (!File.Exists(path))
        {
            Directory.CreateDirectory(Outside.Folder);
            Outside.Run(["gmsh", "-2", "benchmarks/square.geo", "-setnumber", "h", $"{h}", "-bin", "-o", path]);
        }

        return path;
    }

    public static Discretization Discretize(double unknowns, int order) =>
        Discretize(MeshFile.Read(MeshPath(unknowns, order)), order);

    public static Discretization Discretize(Mesh mesh, int order) =>
        new(WaveSystem.Uniform(mesh, Wall.Electric), Elements.Standard(mesh.Shape, order));

    public static double Unknowns(this IDiscretization discretization) =>
        discretization.Unknowns(FieldKind.Magnetic) + discretization.Unknowns(FieldKind.Electric);

    /// <summary>Unknowns × steps a second, and the stepper's bytes for each unknown.</summary>
    public static (double Rate, double Bytes) Step(
        IDiscretization discretization, int threads = 1, SteppingOptions? options = null)
    {
        using var backend = new ManagedBackend(threads);
        using ITimeStepper stepper = TimeSteppers.Create(discretization, backend, options ?? new());
        stepper.Start(stepper.SafeStep, Mode);
        double rate = discretization.Unknowns() / Timing.PerRepetition(steps => stepper.Advance(steps));
        stepper.Advance(1, wholeField: true);
        stepper.MeasureEnergy();
        return (rate, stepper.StateBytes / discretization.Unknowns());
    }

    /// <summary>
    /// The arguments of `kite run` for the mode, over about this many steps, with all output at its default.
    /// </summary>
    public static string[] RunArguments(double unknowns, int steps, string moreKeys = "")
    {
        const int Order = 4;
        string path = $"{Outside.Folder}/cavity.toml";
        using var backend = new ManagedBackend();
        using ITimeStepper stepper = TimeSteppers.Create(Discretize(unknowns, Order), backend, new());
        File.WriteAllText(path, $"""
            mesh.file = "{Path.GetFileName(MeshPath(unknowns, Order))}"
            method.order = {Order}
            initial.Hz = "cos(2*pi*x) * cos(pi*y)"
            time.end = {steps * stepper.SafeStep}
            {moreKeys}
            """);
        return ["run", path, "--out", $"{Outside.Folder}/cavity.results", "--overwrite"];
    }
}
