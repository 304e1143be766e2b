using System.ComponentModel;
using System.Diagnostics;

namespace KiteVerify.Formats.Meshes.Gmsh;

/// <summary>
/// Finds the mesh generator Gmsh on the PATH, runs it as a child process, and picks the messages out of its log. No
/// shell is involved.
/// </summary>
internal static class GmshProgram
{
    private const int MostMessages = 3;
    private static readonly TimeSpan TimeLimit = TimeSpan.FromMinutes(10);

    /// <summary>Returns the path of Gmsh's executable, or null if it is not on the PATH.</summary>
    public static string? Locate() => (Environment.GetEnvironmentVariable("PATH") ?? "")
        .Split(Path.PathSeparator, StringSplitOptions.RemoveEmptyEntries)
        .Select(folder => Path.Combine(folder.Trim('"'), OperatingSystem.IsWindows() ? "gmsh.exe" : "gmsh"))
        .FirstOrDefault(File.Exists);

    /// <summary>Returns the message that says that something in the input needs Gmsh, and how to install it.</summary>
    public static string Missing(string? place, string what) =>
        $"{place}: {what} needs Gmsh, which is not on the PATH. "
            + "Install it (apt install gmsh, brew install gmsh, or from gmsh.info) or give a .msh file.";

    /// <summary>Runs Gmsh for the user's file <paramref name="path"/>, which messages name.</summary>
    public static (int ExitCode, string Log) Run(string path, string[] arguments)
    {
        string program = Locate() ?? throw new InputException(
            Missing(path, $"a {Path.GetExtension(path)} file"));
        var start = new ProcessStartInfo(program, [.. arguments, "-nopopup", "-v", "2"])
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
                    $"{path}: Gmsh did not finish in {TimeLimit.TotalMinutes} minutes. "
                    + "Run gmsh -2 yourself and give the .msh file.");
            }

            return (gmsh.ExitCode, $"{errors.Result}\n{messages.Result}");
        }
        catch (Win32Exception error)
        {
            throw new InputException($"{path}: {program} could not be started: {error.Message}", error);
        }
    }

    /// <summary>
    /// Returns the first few distinct messages of a kind, "Error" or "Warning", from Gmsh's log. Gmsh writes each as a
    /// line such as "Error : text", with the kind padded by blanks.
    /// </summary>
    public static string[] Messages(string log, string kind) =>
    [
        .. log.Split('\n').Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries))
            .Where(parts => parts.Length == 2 && parts[0] == kind)
            .Select(parts => string.Concat(parts[1].Where(letter => !char.IsControl(letter))))
            .TakeWhile(message => !message.StartsWith("---", StringComparison.Ordinal))
            .Distinct().Take(MostMessages),
    ];
}
