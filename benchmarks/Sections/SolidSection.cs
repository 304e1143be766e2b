using System.Text.Json;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.Formats.Meshes;

namespace KiteVerify.Benchmarks;

/// <summary>Tetrahedra beside Meep: the rate in an empty cube, and the time to a resonance against its error.</summary>
internal static class SolidSection
{
    private const string CubeMesh = $"{Outside.Folder}/cube.msh";

    /// <summary>Meshes the empty cube, and returns the arguments of `kite run` for a mode in it.</summary>
    public static string[] CubeRun()
    {
        string caseFile = $"{Outside.Folder}/cube.toml";
        Directory.CreateDirectory(Outside.Folder);
        Outside.Run(["gmsh", "-3", "benchmarks/cube.geo", "-o", CubeMesh]);
        File.WriteAllText(caseFile, """
            mesh.file = "cube.msh"
            initial.Ez = "sin(pi*x) * sin(pi*y)"
            time.end = 0.3
            """);
        return ["run", caseFile, "--overwrite", "--out", $"{caseFile}.results"];
    }

    public static void Rates()
    {
        string[] cubeRun = CubeRun();
        Discretization cube = Cavity.Discretize(MeshFile.Read(CubeMesh), 3);
        int side = (int)Math.Round(Math.Cbrt(cube.Unknowns() / 6));
        double bytes = 0;
        double[] rates = Timing.InTurns(
            () => Outside.Meep("meep_solid_rate.py", side, 100).Number("dofs_per_second"),
            () => ((_, bytes) = Cavity.Step(cube)).Item1,
            () => Cavity.Step(cube, threads: 2).Rate);

        double peak = 0;
        double OnRanks(int ranks)
        {
            JsonElement run = Outside.KiteJson(ranks, [.. cubeRun, "--threads", "1", "--no-pictures"]);
            peak = ranks == 0 ? run.PeakBytes() : peak;
            return run.Number("dofs_per_second");
        }

        double[] ofRuns = Timing.InTurns(() => OnRanks(0), () => OnRanks(2));
        Table.Head($"{cube.Unknowns():N0} unknowns", "Unknowns/s", "Ratio", "Bytes/unknown");
        Table.Row("Meep, vacuum", Table.Rate(rates[0]), "", "");
        Table.Row("kite, order 3", Table.Rate(rates[1]), $"{rates[1] / rates[0]:F2} of Meep", $"{bytes:F0} of state");
        Table.Row("on two threads", Table.Rate(rates[2]), $"{rates[2] / rates[1]:F2} of one", "");
        Table.Row("`kite run`", Table.Rate(ofRuns[0]), "", $"{peak / cube.Unknowns():F0}, whole process");
        Table.Row("on two ranks", Table.Rate(ofRuns[1]), $"{ofRuns[1] / ofRuns[0]:F2} of one", "");
    }

    public static void Resonances()
    {
        Table.Head("Lowest mode", "Program", "Error in f", "Seconds");
        Compare("box", "tests/reference/meshes/brick.msh", Math.Sqrt(1 + 1 / 0.64) / 2, [10, 20, 40, 80], [2, 3, 4]);

        // The first zero of (x j₁(x))′.
        Compare("sphere", "examples/meshes/sphere.msh", 2.743707269992269 / Math.Tau, [10, 20, 30], [0, 2, 3]);
    }

    private static void Compare(string shape, string mesh, double exact, int[] resolutions, int[] orders)
    {
        void Row(string program, Func<double> frequency)
        {
            double found = 0, seconds = Timing.Seconds(() => found = frequency());
            Table.Row(shape, program, $"{Math.Abs(found / exact - 1):0.0e0}", $"{seconds:F2}");
        }

        foreach (int resolution in resolutions)
        {
            string[] command = ["/usr/bin/python3", "benchmarks/peers/meep_solid_mode.py", shape, $"{resolution}"];
            Row($"Meep, resolution {resolution}",
                () => Outside.Run(command, ("OMP_NUM_THREADS", "1")).Number("frequency"));
        }

        foreach (int order in orders)
        {
            string[] arguments = ["eigen", mesh, "--order", $"{order}", "--count", "1", "--threads", "1"];
            Row($"kite, order {order}", () => Math.Sqrt(Outside.KiteJson(0, arguments)
                .GetProperty("eigenvalues")[0].GetDouble()) / Math.Tau);
        }
    }
}
