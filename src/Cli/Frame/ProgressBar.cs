using System.Diagnostics;
using KiteVerify.Problems.Runs;

namespace KiteVerify.Cli.Frame;

/// <summary>
/// Shows a long computation's progress and the time left, as one line on stderr that the working thread itself redraws
/// in place. It shows nothing if stderr is not a terminal, or under an MPI launcher.
/// </summary>
internal sealed class ProgressBar : IDisposable
{
    private const int BarLength = 24;
    private const int LineWidth = 79;
    private const double SecondsBetweenDraws = 0.1;

    private readonly bool visible = !Console.IsErrorRedirected && !Job.Launched;
    private readonly Stopwatch clock = Stopwatch.StartNew();

    // A resumed run does not begin at step 0, and only the steps taken since this one tell its speed.
    private long? firstStep;

    // This is the time of the last drawing, in seconds on the clock.
    private double drawnAt = double.NegativeInfinity;

    /// <summary>Shows the progress of a time-domain run.</summary>
    public void Show(Simulation run)
    {
        if (IsDue())
        {
            firstStep ??= run.StepIndex - 1;
            long step = run.StepIndex, steps = run.Schedule.Steps;
            double secondsLeft = drawnAt * (steps - step) / Math.Max(1, step - firstStep.Value);
            Draw((double)step / steps, $"step {step}/{steps}  ", secondsLeft);
        }
    }

    /// <summary>Shows the progress of any work, given the share of it that is done, from 0 to 1.</summary>
    public void Show(double share)
    {
        if (IsDue())
        {
            Draw(share, "", drawnAt * (1 - share) / share);
        }
    }

    /// <summary>Erases the line, if one was drawn.</summary>
    public void Dispose()
    {
        if (double.IsFinite(drawnAt))
        {
            Console.Error.Write($"\r{new string(' ', LineWidth)}\r");
        }
    }

    private static void Draw(double share, string detail, double secondsLeft)
    {
        long left = (long)secondsLeft;
        string bar = new string('#', (int)(BarLength * share)).PadRight(BarLength, '-');
        string line = $"[{bar}] {(int)(100 * share),3}%  {detail}{left / 3600}:{left / 60 % 60:D2}:{left % 60:D2} left";
        Console.Error.Write($"\r{line.PadRight(LineWidth)[..LineWidth]}");
    }

    /// <summary>
    /// Returns whether it is time to draw, and if so records the present time as that of the drawing.
    /// </summary>
    private bool IsDue()
    {
        double now = clock.Elapsed.TotalSeconds;
        bool due = visible && now - drawnAt >= SecondsBetweenDraws;
        if (due)
        {
            drawnAt = now;
        }

        return due;
    }
}
