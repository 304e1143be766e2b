using System.Diagnostics;
using System.Text.Json;

namespace KiteVerify.Benchmarks;

/// <summary>
/// Other programs: the peers, Gmsh, and kite itself. The working directory is the checkout.
/// </summary>
internal static class Outside
{
    public const string Folder = "artifacts/benchmarks";

    /// <summary>The checkout's program. benchmarks/run has brought its native build up to date.</summary>
    public const string Kite = "./kite";

    /// <summary>Goes before a command.</summary>
    public static string[] OneCore => ["taskset", "-c", "0"];

    /// <summary>Goes before a command of kite that is not to find its mesh kept.</summary>
    public static string[] Remeshing => ["env", "KITE_REMESH=1"];

    public static string Run(IReadOnlyList<string> command, params (string Name, string Value)[] environment)
    {
        var start = new ProcessStartInfo(command[0], command.Skip(1))
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        Array.ForEach(environment, variable => start.Environment[variable.Name] = variable.Value);
        using Process process = Process.Start(start)!;
        Task<string> error = process.StandardError.ReadToEndAsync();
        string output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0
            ? output
            : throw new InvalidOperationException($"{string.Join(' ', command)} failed:\n{output}{error.Result}");
    }

    public static string Meep(string script, params object[] arguments) =>
        Run(["/usr/bin/python3", $"benchmarks/peers/{script}", .. arguments.Select(argument => $"{argument}")],
            ("OMP_NUM_THREADS", "1"));

    /// <summary>The word after another in a program's output.</summary>
    public static string After(this string output, string word) =>
        output.Split([' ', '\n']).SkipWhile(other => other != word).ElementAt(1);

    public static double Number(this string output, string after) => double.Parse(output.After(after), null);

    /// <summary>kite's JSON: alone for 0 ranks, otherwise under mpiexec on shared memory.</summary>
    public static JsonElement KiteJson(int ranks, params string[] arguments)
    {
        string[] mpiexec =
        [
            "mpiexec", "-n", $"{ranks}",
            .. Environment.IsPrivilegedProcess ? ["--allow-run-as-root"] : Array.Empty<string>(),
            "--mca", "plm", "isolated", "--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca",
            "oob_tcp_if_include", "lo",
        ];
        return JsonElement.Parse(Run([.. ranks == 0 ? [] : mpiexec, Kite, .. arguments, "--json"]));
    }

    public static double Number(this JsonElement json, string key) => json.GetProperty(key).GetDouble();

    public static double Unknowns(this JsonElement json) =>
        json.GetProperty("dofs").Number("scalar") + json.GetProperty("dofs").Number("vector");

    public static double PeakBytes(this JsonElement json) =>
        json.GetProperty("peak_bytes").EnumerateArray().Max(bytes => bytes.GetDouble());

    /// <summary>Builds kite as assemblies for the .NET runtime, and returns the command that starts them.</summary>
    public static string[] BuildPortable()
    {
        Run(["./build", "--if-stale", "portable"]);
        return ["dotnet", "artifacts/kite/portable/kite.dll"];
    }

    /// <summary>Packs and installs the tool, and returns its command.</summary>
    public static string InstallTool()
    {
        string packages = $"{Folder}/packages", tool = $"{Folder}/tool";
        foreach (string stale in new[] { packages, tool }.Where(Directory.Exists))
        {
            Directory.Delete(stale, recursive: true);
        }

        Run(["dotnet", "pack", "src/Cli", "--output", packages, "--disable-build-servers", "-p:RunAnalyzers=false"]);
        Run(["dotnet", "tool", "install", "KiteVerify.Tool", "--tool-path", tool, "--source", packages]);
        return $"{tool}/kite";
    }
}
