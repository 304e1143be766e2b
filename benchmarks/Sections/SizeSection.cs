using System.Text.Json;
using KiteVerify.Backends.Managed;
using KiteVerify.CellMethod.Stepping;
using KiteVerify.Formats.Meshes;

namespace KiteVerify.Benchmarks;

/// <summary>Whole runs of 1000 steps from 2 to 20 million unknowns, and the cost of set-up.</summary>
internal static class SizeSection
{
    public static void Run()
    {
        Table.Head("Unknowns", "Process, s", "ns/unknown/step", "Peak bytes/unknown", "Set-up, in steps",
            "Initial field, in steps");
        foreach (double size in (double[])[2e6, 6e6, 2e7])
        {
            string[] arguments = [.. Cavity.RunArguments(size, 1000), "--threads", "1"];
            JsonElement run = default;
            double seconds = Timing.Best(size < 1e7 ? 2 : 1, () => run = Outside.KiteJson(0, arguments));
            var (setUp, initial) = InSteps(size);
            Table.Row(
                $"{run.Unknowns():N0}", $"{seconds:F2}", $"{1e9 * seconds / run.Unknowns() / run.Number("steps"):F2}",
                $"{run.PeakBytes() / run.Unknowns():F1}", $"{setUp:F0}", $"{initial:F0}");
        }

        string text = $"{Outside.Folder}/million.msh";
        Outside.Run(["gmsh", "-2", "benchmarks/square.geo", "-setnumber", "h", "0.00162", "-o", text]);
        JsonElement mesh = default;
        double reading = Timing.Best(2, () => mesh = Outside.KiteJson(0, "mesh", text, "--no-pictures"));
        Console.WriteLine(
            $"\n`kite mesh` reads and checks {mesh.Number("triangles"):N0} triangles from Gmsh text "
            + $"in {reading:F1} s.");
    }

    // From the mesh to a stepper that knows its stable step, compiled already.
    private static (double SetUp, double Initial) InSteps(double size)
    {
        Mesh mesh = MeshFile.Read(Cavity.MeshPath(size, 4));
        using var backend = new ManagedBackend(1);
        double setUp = Timing.Best(2, () => TimeSteppers.Create(Cavity.Discretize(mesh, 4), backend, new()).Dispose());
        using ITimeStepper stepper = TimeSteppers.Create(Cavity.Discretize(mesh, 4), backend, new());
        double initial = Timing.Best(2, () => stepper.Start(stepper.SafeStep, Cavity.Mode)),
            step = Timing.PerRepetition(steps => stepper.Advance(steps));
        return (setUp / step, initial / step);
    }
}
