using System.Diagnostics;
using System.Text.Json;

namespace KiteVerify.Tests.EndToEnd;

/// <summary>The built program, or any other, as a child process that is ended when its time is up.</summary>
internal sealed class KiteProcess : IDisposable
{
    /// <summary>The assemblies beside the tests. The JIT compiles them for whichever instruction sets are on.</summary>
    public static readonly string[] OnTheRuntime = ["dotnet", Path.Combine(AppContext.BaseDirectory, "kite.dll")];

    /// <summary>A full run of ./test names the native executable.</summary>
    private static readonly string[] Program =
        Environment.GetEnvironmentVariable("KITE_PROGRAM") is { Length: > 0 } native ? [native] : OnTheRuntime;

    private readonly Process process;
    private readonly Task<string> output;
    private readonly Task<string> error;

    /// <param name="command">The program and its arguments.</param>
    /// <param name="folder">The working directory; the checkout by default.</param>
    /// <param name="environment">Added to this process's.</param>
    public KiteProcess(
        IReadOnlyList<string> command, string? folder = null, params (string Name, string Value)[] environment)
    {
        // A native executable has its instruction set built in, so the runtime's switches would do nothing to it.
        if (environment.Any(variable => variable.Name is "DOTNET_EnableAVX512" or "DOTNET_EnableAVX2"))
        {
            command = [.. command.SelectMany(word => Program.SequenceEqual([word]) ? OnTheRuntime : [word])];
        }

        var start = new ProcessStartInfo(command[0], command.Skip(1))
        {
            WorkingDirectory = folder ?? Repository.Root,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in environment)
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start)!;
        process.StandardInput.Close();
        output = process.StandardOutput.ReadToEndAsync();
        error = process.StandardError.ReadToEndAsync();
    }

    public bool HasExited => process.HasExited;

    /// <summary>The command line of kite: alone for 0 ranks, otherwise under mpiexec on shared memory.</summary>
    public static string[] Command(int ranks, params string[] arguments) =>
        [.. ranks == 0 ? [] : Mpiexec(ranks), .. Program, .. arguments];

    public static string[] Mpiexec(int ranks) =>
    [
        "mpiexec", "-n", $"{ranks}", "--oversubscribe", "--bind-to", "none",
        .. Environment.IsPrivilegedProcess ? ["--allow-run-as-root"] : Array.Empty<string>(),
        "--mca", "plm", "isolated", "--mca", "pml", "ob1", "--mca", "btl", "self,vader", "--mca",
        "oob_tcp_if_include", "lo",
    ];

    /// <summary>Runs in the checkout: give --out to a command that writes files.</summary>
    public static KiteResult Run(params string[] arguments) => Execute(Command(0, arguments));

    public static KiteResult RunIn(string folder, params string[] arguments) => Execute(Command(0, arguments), folder);

    public static KiteResult RunOnRanks(int ranks, params string[] arguments) => Execute(Command(ranks, arguments));

    public static KiteResult Execute(
        IReadOnlyList<string> command, string? folder = null, int seconds = 120, params (string, string)[] environment)
    {
        using var process = new KiteProcess(command, folder, environment);
        return process.Wait(seconds);
    }

    /// <summary>Sends INT, TERM or KILL.</summary>
    public void Signal(string name) =>
        Execute(["sh", "-c", "kill -s \"$0\" \"$1\"", name, $"{process.Id}"]).Succeeded();

    public KiteResult Wait(int seconds = 120) => process.WaitForExit(TimeSpan.FromSeconds(seconds))
        ? new(process.ExitCode, output.Result, error.Result)
        : throw new TimeoutException(
            $"Still running after {seconds} s: {string.Join(' ', process.StartInfo.ArgumentList)}");

    public void Dispose()
    {
        process.Kill(entireProcessTree: true);
        process.WaitForExit();
        process.Dispose();
    }
}

internal sealed record KiteResult(int ExitCode, string Output, string Error)
{
    /// <summary>The one object on stdout.</summary>
    public JsonElement Json
    {
        get
        {
            Assert.True(Output.Length > 0, $"Exit code {ExitCode} and no output: {Error}");
            return JsonElement.Parse(Output);
        }
    }

    public KiteResult Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}: {Error}{Output}");
        return this;
    }

    /// <summary>Asserts exit code 2, no result, and one message that holds all the phrases.</summary>
    public void Refused(params string[] phrases)
    {
        Assert.True(ExitCode == 2, $"Exit code {ExitCode}: {Error}{Output}");
        Assert.Empty(Output);
        Assert.DoesNotContain("   at ", Error, StringComparison.Ordinal);
        Assert.Single(Error.Split('\n'), line => line.StartsWith("error: ", StringComparison.Ordinal));
        Assert.All(phrases, phrase => Assert.Contains(phrase, Error, StringComparison.Ordinal));
    }
}
