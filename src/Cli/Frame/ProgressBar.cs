using System.Diagnostics;
using KiteVerify.Problems.Runs;

namespace KiteVerify.Cli.Frame;

/// <summary>
/// One line on a terminal's stderr, redrawn in place by the working thread itself. Silent anywhere else.
/// </summary>
internal sealed class ProgressBar : IDisposable
{
    private const int Cells = 24;
    private const int Width = 79;
    private const double SecondsBetweenDraws = 0.1;

    private readonly bool visible = !Console.IsErrorRedirected && !Job.Launched;
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private long? firstStep;
    private double drawnAt = double.NegativeInfinity;

    public void Show(Simulation run)
    {
        if (IsDue())
        {
            firstStep ??= run.StepIndex - 1;
            long step = run.StepIndex, steps = run.Schedule.Steps;
            Draw((double)step / steps, $"step {step}/{steps}  ",
                drawnAt * (steps - step) / Math.Max(1, step - firstStep.Value));
        }
    }

    /// <summary>For jobs of which a share is done.</summary>
    public void Show(double share)
    {
        if (IsDue())
        {
            Draw(share, "", drawnAt * (1 - share) / share);
        }
    }

    public void Dispose()
    {
        if (double.IsFinite(drawnAt))
        {
            Console.Error.Write($"\r{new string(' ', Width)}\r");
        }
    }

    private static void Draw(double share, string detail, double secondsLeft)
    {
        long left = (long)secondsLeft;
        string bar = new string('#', (int)(Cells * share)).PadRight(Cells, '-');
        string line = $"[{bar}] {(int)(100 * share),3}%  {detail}{left / 3600}:{left / 60 % 60:D2}:{left % 60:D2} left";
        Console.Error.Write($"\r{line.PadRight(Width)[..Width]}");
    }

    private bool IsDue()
    {
        double now = clock.Elapsed.TotalSeconds;
        bool due = visible && now - drawnAt >= SecondsBetweenDraws;
        drawnAt = due ? now : drawnAt;
        return due;
    }
}
