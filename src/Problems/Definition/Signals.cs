namespace KiteVerify.Problems;

/// <summary>Ready-made functions of time that start smoothly, for sources, beams and plane waves.</summary>
public static class Signals
{
    /// <summary>A pulse that peaks this many widths after t = 0 starts at 1.4e-11 of its height.</summary>
    internal const double DelayInWidths = 5;

    /// <summary>
    /// Returns the pulse exp(−(s / width)²) sin(2π frequency s), where s = t − delay. At frequency 0 it returns the
    /// Gaussian envelope alone.
    /// </summary>
    /// <param name="frequency">The frequency of the carrier.</param>
    /// <param name="width">The time in which the envelope falls to 1/e.</param>
    /// <param name="delay">The time of the envelope's peak. The default is five widths.</param>
    public static Func<double, double> GaussianPulse(double frequency, double width, double? delay = null)
    {
        double peak = delay ?? DelayInWidths * width;
        return time =>
        {
            double s = time - peak;
            return Math.Exp(-(s / width) * (s / width)) * (frequency == 0 ? 1 : Math.Sin(Math.Tau * frequency * s));
        };
    }

    /// <summary>
    /// Returns the signal sin(2π frequency t), switched on by a ramp whose derivatives are all continuous.
    /// </summary>
    /// <param name="frequency">The frequency of the sine.</param>
    /// <param name="ramp">The time at which the amplitude reaches 1.</param>
    public static Func<double, double> RampedSine(double frequency, double ramp) =>
        time => SmoothStep(time / ramp) * Math.Sin(Math.Tau * frequency * time);

    private static double SmoothStep(double s) => s <= 0 ? 0 : s >= 1 ? 1 : 1 / (1 + Math.Exp(1 / s - 1 / (1 - s)));
}
