using KiteVerify.Backends.Managed;

namespace KiteVerify.Cli;

/// <summary>This process as one rank of a job: it chooses the backend and reports failures.</summary>
internal static class Job
{
    public static bool Launched => false;

    public static bool IsRoot => true;

    public static int Ranks => 1;

    public static int Run(string[] args, Func<string[], int> program)
    {
        try
        {
            return program(args);
        }
        catch (Exception failure)
        {
            Console.Error.WriteLine($"error: {failure.Message}");
            return failure is InputException or IOException or UnauthorizedAccessException ? 2 : 1;
        }
    }

    public static Backend StartBackend(string? name, int? threads) =>
        name is null or "managed" ? new ManagedBackend(threads ?? Environment.ProcessorCount) : throw new InputException($"There is no backend '{name}'.");

    public static double[] PeakBytesByRank(Backend backend)
    {
        using var process = System.Diagnostics.Process.GetCurrentProcess();
        return backend.Communicator.GatherToRoot([process.PeakWorkingSet64]);
    }
}
