using System.Numerics;

namespace KiteVerify.Problems.RingDowns;

/// <summary>
/// Finds the decaying or growing oscillations, called lines, that a signal has within a frequency band. A ring-down
/// uses it to find resonances in a probe's signal. The band is cut into pieces; each piece is isolated by a
/// <see cref="BandFilter"/> and fitted by the <see cref="MatrixPencil"/> method.
/// </summary>
/// <remarks>
/// A line counts only if the fits of the whole signal, of its early part and of its late part agree on it. They do not
/// agree on lines that come from noise or from an unresolved cluster. Their disagreement gives the line's error.
/// </remarks>
internal static class HarmonicInversion
{
    public const int FewestSamples = 48;

    // A band is cut into pieces of BinsPerPiece Fourier bins (of width 1 / duration), since the cost of a fit grows
    // with the cube of their number. A signal is cut short if its band would have more than MostBins.
    private const double BinsPerPiece = 40;
    private const double MostBins = 4000;

    // These are shares of the signal's peak: what leaks through the filter, and a bound on its effect on a line.
    private const double Noise = 1e-9;
    private const double Disturbance = 1e-8;

    // These are shares of a line's width: the largest error accepted, and the distance under which two lines are one.
    private const double Tolerance = 0.1;
    private const double Resolution = 0.05;

    // This factor is the margin on an observed disagreement or growth.
    private const double Safety = 3;

    // A line that grows by less than this share during the fit is taken for steady, and its growth counts as error.
    private const double LeastGrowth = 1e-3;

    /// <summary>
    /// Returns the lines with frequencies from <paramref name="low"/> to <paramref name="high"/>, in ascending order.
    /// Of each conjugate pair, only the line with the positive frequency is given.
    /// </summary>
    /// <param name="interval">The time between the signal's samples.</param>
    public static List<Line> Find(ReadOnlySpan<double> signal, double interval, double low, double high)
    {
        var found = new List<Line>();
        int longest = (int)Math.Min(signal.Length, MostBins / ((high - low) * interval));

        // A line that dies early is lost in a long fit, so ever shorter ones look for such lines alone.
        for (int count = longest; count >= FewestSamples; count /= 4)
        {
            double duration = count * interval;
            IEnumerable<Line> lines = InWindow(signal[..count].ToArray(), interval, low, high);
            foreach (Line line in lines.Where(line => count == longest || line.DecayRate * duration > 3))
            {
                int same = found.FindIndex(
                    known => known.DistanceTo(line) < known.Error + line.Error + Resolution * line.Width(duration));
                if (same < 0)
                {
                    found.Add(line);
                }
                else if (line.Error < found[same].Error)
                {
                    found[same] = line;
                }
            }
        }

        return [.. found.Where(line =>
            line.Omega.Real >= Math.Tau * low && line.Omega.Real <= Math.Tau * high && line.Omega.Real > line.Error)
            .OrderBy(line => line.Omega.Real)];
    }

    /// <summary>Finds the lines of the band, piece by piece, in one stretch of the signal.</summary>
    private static IEnumerable<Line> InWindow(double[] signal, double interval, double low, double high)
    {
        double duration = signal.Length * interval, peak = signal.Max(Math.Abs);
        int pieces = peak > 0 ? (int)Math.Ceiling((high - low) * duration / BinsPerPiece) : 0;
        double width = (high - low) / Math.Max(pieces, 1);
        var filter = new BandFilter(signal.Length, interval, width);
        double[] scaled = Array.ConvertAll(signal, value => value / peak);

        // Pieces overlap a little, so that a line on a seam is not lost.
        return
            from piece in Enumerable.Range(0, pieces)
            let centre = Math.Tau * (low + (piece + 0.5) * width)
            from line in Confirmed(filter.Apply(scaled, centre), filter.Interval)
            where Math.Abs(line.Omega.Real) <= Math.PI * width + line.Error
            select new Line(centre + line.Omega, peak * line.Amplitude / filter.Gain(line.Omega), line.Error);
    }

    /// <summary>
    /// Fits filtered samples, and keeps the lines that are found again without the last sixth of the samples and
    /// without the first sixth.
    /// </summary>
    private static IEnumerable<Line> Confirmed(Complex[] samples, double interval)
    {
        double duration = samples.Length * interval;
        Line[] Fit(Complex[] part) => Merged(MatrixPencil.Fit(part, interval, Noise), duration);
        int dropped = samples.Length / 6;
        Line[][] checks = [Fit(samples[..^dropped]), Fit(samples[dropped..])];
        return
            from line in Fit(samples)
            let disagreement = checks.Max(
                check => check.Select(line.DistanceTo).DefaultIfEmpty(double.PositiveInfinity).Min())
            let error = line.Error + Safety * disagreement
                + Disturbance / line.Amplitude.Magnitude * line.Width(duration)
            let growth = Math.Max(0, line.Omega.Imaginary)
            let doubt = growth > Safety * error && growth * duration > LeastGrowth ? 0 : growth
            where error + doubt < Tolerance * line.Width(duration)
            select line with { Error = error + doubt };
    }

    /// <summary>
    /// Merges lines that are too close to be told apart. A mesh splits a degenerate pair slightly. The two lines are
    /// then ill-determined, but their mean, weighted by amplitude, is not.
    /// </summary>
    private static Line[] Merged(Line[] lines, double duration)
    {
        var merged = new List<Line>();
        foreach (Line line in lines.OrderByDescending(line => line.Amplitude.Magnitude))
        {
            int index = merged.FindIndex(known => known.DistanceTo(line) < Resolution * known.Width(duration));
            if (index < 0)
            {
                merged.Add(line);
                continue;
            }

            var (omega, amplitude, error) = merged[index];
            Complex shift = line.Amplitude / (amplitude + line.Amplitude) * (line.Omega - omega);
            merged[index] = new(omega + shift, amplitude + line.Amplitude, error + shift.Magnitude);
        }

        return [.. merged];
    }
}
