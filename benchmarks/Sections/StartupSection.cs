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
        string[] portable = Outside.BuildPortable();
        string tool = Outside.InstallTool();
        Table.Head("Seconds on one core", "`./kite`", "The installed tool", "The portable build", "Portable / native");
        Row("`--version`", ["--version"]);
        Row("a run of a few steps", run);
        Row("the same with pictures", ["run", plain, .. output]);
        Row("the same on a mesh by Gmsh, without pictures", ["run", meshed, "--no-pictures", .. output]);
        Row("6 eigenvalues of the L-shape", ["eigen", "examples/meshes/l-shape.msh", "--count", "6"]);

        void Row(string name, string[] arguments)
        {
            string[] cold = [.. Outside.Remeshing, .. Outside.OneCore];
            double[] seconds = Timing.OfProcesses(
                [.. cold, Outside.Kite, .. arguments],
                [.. cold, tool, .. arguments],
                [.. cold, .. portable, .. arguments]);
            Table.Row([name, .. seconds.Select(time => $"{time:F3}"), $"{seconds[2] / seconds[0]:F0}"]);
        }
    }

    private static string Case(string name, string mesh)
    {
        string path = Path.Combine(Directory.CreateDirectory(Outside.Folder).FullName, $"{name}.toml");
        File.WriteAllText(path, $"{mesh}\n{FewSteps}\n");
        return path;
    }
}
