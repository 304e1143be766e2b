using System.Diagnostics;
using System.Text;
using KiteVerify.Backends.Petsc.Launch;
using KiteVerify.Runs.Sweeps;

namespace KiteVerify.Cli.Frame;

/// <summary>
/// Runs kite again in a process of its own, outside any MPI job. A point of a sweep, or the doctor's test problem,
/// is thus exactly the command that a user would give.
/// </summary>
internal static class ChildKite
{
    /// <summary>The time in which a run that Ctrl-C reached too can write its checkpoint.</summary>
    private static readonly TimeSpan TimeToCheckpoint = TimeSpan.FromSeconds(3);

    /// <summary>Null if it was stopped.</summary>
    public static PointOutcome? Run(IEnumerable<string> arguments, CancellationToken stop) =>
        Run(arguments, TimeToCheckpoint, stop);

    /// <summary>Null if it was stopped. The child is killed if it outlives the request to stop by the grace.</summary>
    public static PointOutcome? Run(IEnumerable<string> arguments, TimeSpan grace, CancellationToken stop)
    {
        if (stop.IsCancellationRequested)
        {
            return null;
        }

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
