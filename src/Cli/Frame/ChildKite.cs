using System.Diagnostics;
using System.Text;
using KiteVerify.Backends.Petsc.Launch;
using KiteVerify.Runs.Sweeps;

namespace KiteVerify.Cli.Frame;

/// <summary>
/// Runs kite again in a child process, outside any MPI job. A point of a parameter sweep, or the test problem of
/// <c>kite doctor</c>, is thus exactly the command that a user would give.
/// </summary>
internal static class ChildKite
{
    /// <summary>Ctrl-C reaches the child too. This is how long the child then has to write its checkpoint.</summary>
    private static readonly TimeSpan TimeToCheckpoint = TimeSpan.FromSeconds(3);

    /// <summary>
    /// Runs kite and returns its exit code and output, or null if it was stopped before it succeeded.
    /// </summary>
    public static PointOutcome? Run(IEnumerable<string> arguments, CancellationToken stop) =>
        Run(arguments, TimeToCheckpoint, stop);

    /// <summary>
    /// Runs kite and returns its exit code and output, or null if it was stopped before it succeeded.
    /// </summary>
    /// <param name="grace">How long the child may outlive a request to stop before it is killed.</param>
    public static PointOutcome? Run(IEnumerable<string> arguments, TimeSpan grace, CancellationToken stop)
    {
        if (stop.IsCancellationRequested)
        {
            return null;
        }

        // If this process was started as "dotnet kite.dll", the child needs the assembly's path too.
        string program = Environment.ProcessPath!;
        string[] assembly =
            Path.GetFileNameWithoutExtension(program) == "dotnet" ? [Environment.GetCommandLineArgs()[0]] : [];
        var start = new ProcessStartInfo(program, [.. assembly, .. arguments])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardOutputEncoding = Encoding.UTF8,
            Environment = { [MpiLaunch.AloneSwitch] = "1" },
        };
        using Process kite = Process.Start(start)!;
        Task<string> json = kite.StandardOutput.ReadToEndAsync(CancellationToken.None);
        Task<string> log = kite.StandardError.ReadToEndAsync(CancellationToken.None);
        Task.WaitAny([kite.WaitForExitAsync(stop)], CancellationToken.None);
        if (!kite.WaitForExit(grace))
        {
            kite.Kill(entireProcessTree: true);
            kite.WaitForExit();
        }

        return kite.ExitCode != 0 && stop.IsCancellationRequested ? null : new(kite.ExitCode, json.Result, log.Result);
    }
}
