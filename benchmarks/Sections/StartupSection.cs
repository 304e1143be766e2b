namespace KiteVerify.Benchmarks;

/// <summary>Whole processes that compute next to nothing.</summary>
internal static class StartupSection
{
    private const string FewSteps = """
        initial.Hz = "cos(pi*x)"
        time.end = 0.05
        probes = [{ name = "a", at = [0.3, 0.4] }]
        """;

    public static void Run()
    {
        string plain = Case("few", "mesh = { shape = 'rectangle', size = [1, 1], h = 0.25 }");
        string meshed = Case("few-meshed", "mesh.file = '../../examples/meshes/square.geo'");
        string[] output = ["--out", $"{Outside.Folder}/few.results", "--overwrite"];
        string[] run = ["run", plain, "--no-pictures", .. output];
        Table.Head("Seconds", "`./kite`", "The installed tool", "`./kite` on one core");
        Row("a run of a few steps", run);
        Row("the same on a mesh by Gmsh", ["run", meshed, "--no-pictures", .. output], Outside.Remeshing);
        Row("the same with that mesh kept", ["run", meshed, "--no-pictures", .. output]);
        Row("the first, with pictures", ["run", plain, .. output]);
        Row("6 eigenvalues of the L-shape", ["eigen", "examples/meshes/l-shape.msh", "--count", "6"]);

        double first = Timing.Best(3, () =>
        {
            File.Delete("artifacts/kite/startup/run");
            Outside.Run([Outside.Checkout, .. run]);
        });
        Console.WriteLine($"\nThe first run after a build, which has no list of methods yet, takes {first:F2} s.");
    }

    private static void Row(string name, string[] arguments, params string[] before)
    {
        double[] seconds = Timing.OfProcesses(
            [.. before, Outside.Checkout, .. arguments], [.. before, Outside.Kite, .. arguments],
            [.. before, .. Outside.OneCore, Outside.Checkout, .. arguments]);
        Table.Row([name, .. seconds.Select(time => $"{time:F2}")]);
    }

    private static string Case(string name, string mesh)
    {
        string path = Path.Combine(Directory.CreateDirectory(Outside.Folder).FullName, $"{name}.toml");
        File.WriteAllText(path, $"{mesh}\n{FewSteps}\n");
        return path;
    }
}
