using System.Numerics;
using KiteVerify.Problems.Runs;

namespace KiteVerify.Problems.Monitoring;

/// <summary>
/// Leapfrog with the step τ shows the angular frequency Ω of the equations as ω, where Ω τ / 2 = sin(ω τ / 2).
/// </summary>
/// <param name="Step">τ, or 0 to leave frequencies as they are.</param>
internal readonly record struct LeapfrogDispersion(double Step)
{
    /// <summary>The error of the higher orders is too small to correct.</summary>
    public static LeapfrogDispersion Of(Simulation run) => new(run.Settings.IsLeapfrog ? run.Schedule.Step : 0);

    /// <summary>ω of Ω.</summary>
    public double Stepped(double exact) => Step == 0 ? exact : 2 / Step * Math.Asin(exact * Step / 2);

    /// <summary>Ω of ω.</summary>
    public Complex Exact(Complex stepped) => Step == 0 ? stepped : 2 / Step * Complex.Sin(stepped * Step / 2);

    /// <summary>The scalar is read as the mean of two half steps, which scales it by this.</summary>
    public double ScalarGain(double stepped) => Math.Cos(stepped * Step / 2);
}
