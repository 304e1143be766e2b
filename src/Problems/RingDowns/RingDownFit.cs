using static System.FormattableString;

namespace KiteVerify.Problems.RingDowns;

/// <summary>
/// The result of a ring-down, which fits damped oscillations (lines) to a probe's signal: the resonances that it found,
/// and warnings about what it could not find.
/// </summary>
/// <param name="HadEnoughSamples">Whether the run went on long enough for any fit.</param>
/// <param name="Leftover">A strong peak of the spectrum that no resonance accounts for, or null.</param>
/// <param name="Unit">The unit of the frequencies.</param>
internal sealed record RingDownFit(Resonance[] Resonances, bool HadEnoughSamples, Leftover? Leftover, string Unit)
{
    public IEnumerable<string> Warnings
    {
        get
        {
            foreach (Resonance line in Resonances.Where(line => line.Q < 0))
            {
                yield return Invariant($"the line at {Show(line.Frequency, "G7")} grows, with Q = {line.Q:G4}, ")
                    + "which no passive device allows. Either a source is still on, or the PML amplifies a mode "
                    + "whose tail reaches it: move the layer away from the device.";
            }

            if (Leftover is { } peak)
            {
                yield return $"the ring-down leaves out a strong line near {Show(peak.Frequency, "G3")}, "
                    + Invariant($"{100 * peak.Share:F0}% as high as the band's highest, ")
                    + "because its fit is not certain. "
                    + "Give a later end, or narrow the pulse around it.";
            }

            if (!HadEnoughSamples)
            {
                yield return "the run stopped before the ring-down had enough to fit. Lower decay, or give start.";
            }
        }
    }

    private string Show(double frequency, string format) =>
        $"{frequency.ToString(format, System.Globalization.CultureInfo.InvariantCulture)} {Unit}".TrimEnd();
}
