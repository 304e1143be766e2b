using KiteVerify.Problems.Runs;
using KiteVerify.Runs;

namespace KiteVerify.Cli.Frame;

/// <summary>
/// Connects a time-domain run to the terminal. It shows the run's warnings, notes and progress bar on stderr, and lets
/// Ctrl-C interrupt the stepping.
/// </summary>
internal sealed class ConsoleHost : IRunHost
{
    public static ConsoleHost Instance { get; } = new();

    public void Warn(string text) => Log.Warn(text);

    public void Note(string text) => Log.Note(text);

    public void Attend(Action<Action<Simulation>, CancellationToken> stepping)
    {
        using var interrupts = new Interrupts();
        using var bar = new ProgressBar();
        stepping(bar.Show, interrupts.Token);
    }
}
