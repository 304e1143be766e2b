using KiteVerify.Problems.RingDowns;

namespace KiteVerify.Problems;

/// <summary>
/// One resonance that a ring-down found in a probe's signal. It is the term Amplitude × exp(−DecayRate × s) × cos(2π ×
/// Frequency × s − Phase), where s is the time since the start of the fit.
/// </summary>
public sealed class Resonance
{
    internal Resonance(Line line)
    {
        Frequency = line.Omega.Real / Math.Tau;
        DecayRate = -line.Omega.Imaginary;
        Amplitude = 2 * line.Amplitude.Magnitude;
        Phase = line.Amplitude.Phase;
        FrequencyError = line.Error / Math.Tau;
    }

    /// <summary>The frequency of the oscillation, in Hz with SI units.</summary>
    public double Frequency { get; }

    /// <summary>
    /// An estimate of the fit's error in the frequency. It does not include the error of the mesh. The error of the
    /// decay rate is 2π times this.
    /// </summary>
    public double FrequencyError { get; }

    /// <summary>The rate at which the amplitude decays, per unit of time. It is negative if the term grows.</summary>
    public double DecayRate { get; }

    /// <summary>
    /// The quality factor π × Frequency / DecayRate. It is infinite if the decay rate cannot be told from zero, and
    /// negative if the term grows.
    /// </summary>
    public double Q =>
        Math.Abs(DecayRate) > Math.Tau * FrequencyError ? Math.PI * Frequency / DecayRate : double.PositiveInfinity;

    /// <summary>An estimate of the fit's error in <see cref="Q"/>. It is infinite if Q is.</summary>
    public double QError => double.IsFinite(Q) ? Q - LeastQ : Q;

    /// <summary>The lowest quality factor that the fit's error allows.</summary>
    public double LeastQ => Q < 0
        ? Math.PI * (Frequency + FrequencyError) / (DecayRate + Math.Tau * FrequencyError)
        : Math.PI * (Frequency - FrequencyError) / (Math.Max(DecayRate, 0) + Math.Tau * FrequencyError);

    /// <summary>The amplitude at the start of the fit, in the unit of the field.</summary>
    public double Amplitude { get; }

    /// <summary>The phase at the start of the fit, in radians.</summary>
    public double Phase { get; }
}
