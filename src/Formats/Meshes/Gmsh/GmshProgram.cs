using System.ComponentModel;
using System.Diagnostics;

namespace KiteVerify.Formats.Meshes.Gmsh;

/// <summary>Meshes a .geo file with the Gmsh on the PATH. No shell is involved, and nothing is written beside the file.</summary>
internal static class GmshProgram
{
    private const int MostMessages = 3;
    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(10);

    public static string? Locate() => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
        .Select(folder => Path.Combine(folder, "gmsh"))
        .FirstOrDefault(File.Exists);

    public static Mesh Mesh(string path, Action<string>? warn)
    {
        string program = Locate() ?? throw new InputException(
            $"{path}: a .geo file needs Gmsh, which is not on the PATH. Install it (apt install gmsh, brew install gmsh) or give a .msh file.");
        DirectoryInfo scratch = Directory.CreateTempSubdirectory("kite-gmsh-");
        try
        {
            string output = Path.Combine(scratch.FullName, "mesh.msh");
            var (exitCode, log) = Run(program, path, output);
            string[] errors = Messages(log, "Error");
            if (exitCode != 0 || errors.Length > 0 || !File.Exists(output))
            {
                string cause = errors.Length > 0 ? string.Join("; ", errors) : $"it ended with code {exitCode}";
                throw new InputException($"{path}: Gmsh could not mesh this geometry: {cause}.");
            }

            Array.ForEach(Messages(log, "Warning"), message => warn?.Invoke($"{path}: Gmsh warns: {message}"));
            return GmshReader.Read($"{path} (as meshed by Gmsh)", MeshBytes.Load(output), warn);
        }
        finally
        {
            scratch.Delete(recursive: true);
        }
    }

    private static (int ExitCode, string Log) Run(string program, string path, string output)
    {
        // The full path cannot be taken for an option. Binary keeps every digit.
        var start = new ProcessStartInfo(program, [Path.GetFullPath(path), "-2", "-format", "msh41", "-bin", "-nopopup", "-v", "2", "-o", output])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        try
        {
            using Process gmsh = Process.Start(start)!;
            gmsh.StandardInput.Close();
            Task<string> messages = gmsh.StandardOutput.ReadToEndAsync(), errors = gmsh.StandardError.ReadToEndAsync();
            if (!gmsh.WaitForExit(TimeLimit))
            {
                gmsh.Kill(entireProcessTree: true);
                throw new InputException(
                    $"{path}: Gmsh did not finish in {TimeLimit.TotalMinutes} minutes. Run gmsh -2 yourself and give the .msh file.");
            }

            return (gmsh.ExitCode, $"{errors.Result}\n{messages.Result}");
        }
        catch (Win32Exception error)
        {
            throw new InputException($"{path}: {program} could not be started: {error.Message}", error);
        }
    }

    // Gmsh writes "Error   : text".
    private static string[] Messages(string log, string kind) =>
    [
        .. log.Split('\n').Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries))
            .Where(parts => parts.Length == 2 && parts[0] == kind)
            .Select(parts => string.Concat(parts[1].Where(letter => !char.IsControl(letter))))
            .TakeWhile(message => !message.StartsWith("---", StringComparison.Ordinal))
            .Distinct().Take(MostMessages),
    ];
}
