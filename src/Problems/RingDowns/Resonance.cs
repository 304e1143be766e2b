using KiteVerify.Problems.RingDowns;

namespace KiteVerify.Problems;

/// <summary>
/// A term Amplitude exp(−DecayRate s) cos(2π Frequency s − Phase) of a signal, s being the time since
/// the start of the fit.
/// </summary>
public sealed class Resonance
{
    internal Resonance(Line line)
    {
        (Frequency, DecayRate) = (line.Omega.Real / Math.Tau, -line.Omega.Imaginary);
        (Amplitude, Phase) = (2 * line.Amplitude.Magnitude, line.Amplitude.Phase);
        FrequencyError = line.Error / Math.Tau;
    }

    /// <summary>In the problem's units.</summary>
    public double Frequency { get; }

    /// <summary>An estimate of the fit's error, without that of the mesh. The decay rate's is 2π times this.</summary>
    public double FrequencyError { get; }

    /// <summary>Of the amplitude. It is negative for a line that grows.</summary>
    public double DecayRate { get; }

    /// <summary>π Frequency / DecayRate: infinite if the rate cannot be told from zero, negative for growth.</summary>
    public double Q =>
        Math.Abs(DecayRate) > Math.Tau * FrequencyError ? Math.PI * Frequency / DecayRate : double.PositiveInfinity;

    /// <summary>An estimate of the fit's error in <see cref="Q"/>, and infinite with it.</summary>
    public double QError => double.IsFinite(Q) ? Q - LeastQ : Q;

    /// <summary>The lowest Q that the error allows.</summary>
    public double LeastQ => Q < 0
        ? Math.PI * (Frequency + FrequencyError) / (DecayRate + Math.Tau * FrequencyError)
        : Math.PI * (Frequency - FrequencyError) / (Math.Max(DecayRate, 0) + Math.Tau * FrequencyError);

    /// <summary>In the unit of the field.</summary>
    public double Amplitude { get; }

    /// <summary>In radians.</summary>
    public double Phase { get; }
}
