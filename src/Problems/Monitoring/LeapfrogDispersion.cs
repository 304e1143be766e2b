using System.Numerics;
using KiteVerify.Problems.Runs;

namespace KiteVerify.Problems.Monitoring;

/// <summary>
/// Converts between true frequencies and those that a run with the leapfrog scheme shows. With the time step τ, an
/// oscillation that has the angular frequency Ω in the equations appears at ω, where Ω τ / 2 = sin(ω τ / 2). Monitors
/// and ring-downs use this to take the time step's error out of their results.
/// </summary>
/// <param name="Step">The time step τ, or 0 to leave frequencies as they are.</param>
internal readonly record struct LeapfrogDispersion(double Step)
{
    /// <summary>
    /// Returns the conversion for a run. Schemes of higher order get none, since their error is too small to correct.
    /// </summary>
    public static LeapfrogDispersion Of(Simulation run) => new(run.Settings.IsLeapfrog ? run.Schedule.Step : 0);

    /// <summary>Returns the ω at which the run shows the true angular frequency Ω.</summary>
    public double Stepped(double exact) => Step == 0 ? exact : 2 / Step * Math.Asin(exact * Step / 2);

    /// <summary>Returns the true angular frequency Ω of an ω that the run shows.</summary>
    public Complex Exact(Complex stepped) => Step == 0 ? stepped : 2 / Step * Complex.Sin(stepped * Step / 2);

    /// <summary>
    /// Returns the factor cos(ω τ / 2) by which the scalar field's samples are too small, because each is the mean of
    /// two half steps.
    /// </summary>
    public double ScalarGain(double stepped) => Math.Cos(stepped * Step / 2);
}
