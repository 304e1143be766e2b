using System.Numerics;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Waveguides;

/// <summary>
/// Builds the sources with which a port launches a Gaussian pulse of one mode toward the device, in a run in time. They
/// are the two current sheets j = −f t and m = −u·t, where f and u are the mode's scalar and vector fields and t is the
/// port's tangent. Together the sheets radiate one way only.
/// </summary>
/// <remarks>
/// The mode's profile changes across the band, so it is expanded in Chebyshev polynomials of ω. Since ω acts as i ∂t,
/// each polynomial becomes a polynomial factor on the Gaussian, and each term is a shape times a signal.
/// </remarks>
internal static class PortPulse
{
    private const int Terms = 10;

    /// <summary>The default pulse's spectrum is exp(−Edge²) of its peak at the ends of the band.</summary>
    private const double Edge = 1.5;

    /// <summary>Terms under this share of the first are left out.</summary>
    private const double Negligible = 1e-7;

    /// <summary>
    /// Returns the sources for the band of angular frequencies at which the mode propagates. There are none if it
    /// propagates at none of <paramref name="omegas"/>.
    /// </summary>
    public static IEnumerable<Source> Sources(Channel channel, double[] omegas, Scales scales)
    {
        double[] band = Array.FindAll(omegas, omega => channel.Mode(omega).Propagates);
        if (band.Length == 0)
        {
            yield break;
        }

        Guide guide = channel.Guide;
        PortPlane plane = guide.Planes.Sending;
        double centre = (band.Max() + band.Min()) / 2;
        double half = (band.Max() - band.Min()) / 2;
        var (carrier, width, delay) = guide.Port.Pulse is { } pulse
            ? (Math.Tau * pulse.Frequency / scales.Frequency, pulse.Width / scales.Time, pulse.Delay / scales.Time)
            : (centre, 2 * Edge / Math.Max(half, 0.1 * centre), null);

        // The mode is solved for at the Chebyshev nodes ω = centre + half × cos(angle).
        double[] angles =
            half > 1e-9 * centre ? [.. Enumerable.Range(0, Terms).Select(k => Math.PI * (k + 0.5) / Terms)] : [0];
        GuidedMode[] modes = Array.ConvertAll(angles, angle => channel.Mode(centre + half * Math.Cos(angle)));

        // The pulse's envelope peaks at unit mean power, in the user's units.
        Complex size = guide.Signs.Incoming * modes[modes.Length / 2].UnitPower / Math.Sqrt(scales.Power);

        // Returns the Chebyshev coefficient of one order for one of the sheets, at a point.
        Complex Term(int order, FieldKind field, Point at)
        {
            Complex AtNode(GuidedMode mode, double angle)
            {
                var (phi, chi) = mode.Profile(guide.Section.Coordinate(at));
                return Math.Cos(order * angle) * (field == FieldKind.Electric ? phi : mode.Index * chi);
            }

            Complex sum = modes.Zip(angles, (mode, angle) => AtNode(mode, angle)).Aggregate(Complex.Add);
            return size * (order == 0 ? 1 : 2) / angles.Length * sum;
        }

        string name = guide.Port.Origin.Locate($"port {Names.Quote(guide.Port.Name)}");
        var support = new TracedSupport(plane.Points, Tangential: true);
        Complex[][] factors = Factors(angles.Length, carrier - centre, half, width);
        foreach (FieldKind field in (FieldKind[])[FieldKind.Electric, FieldKind.Magnetic])
        {
            double floor = Negligible * plane.Points.Max(point => Term(0, field, point.Position).Magnitude);

            // Sources are real, so the real and the imaginary part of each term are separate sources.
            foreach (var (order, turn) in factors.SelectMany((_, order) =>
                new[] { (order, Complex.One), (order, Complex.ImaginaryOne) }))
            {
                double Shape(Point at) => -(Term(order, field, at) / turn).Real;
                double Signal(double time)
                {
                    double since = time - (delay ?? Signals.DelayInWidths * width), s = since / width;
                    return Math.Abs(s) > 9 ? 0 : (turn * Complex.ImaginaryOne * Horner(factors[order], s)
                        * Complex.FromPolarCoordinates(Math.Exp(-s * s), -carrier * since)).Real;
                }

                if (plane.Points.Any(point => Math.Abs(Shape(point.Position)) > floor))
                {
                    yield return new SeparableSource(
                        name, support, field, at =>
                            field == FieldKind.Electric ? new(Shape(at), 0, 0) : new(0, 0, Shape(at)), Signal);
                }
            }
        }
    }

    private static Complex Horner(Complex[] coefficients, double s)
    {
        Complex sum = 0;
        for (int power = coefficients.Length - 1; power >= 0; power--)
        {
            sum = sum * s + coefficients[power];
        }

        return sum;
    }

    /// <summary>
    /// Returns, for each Chebyshev polynomial of (ω − centre) / half, the coefficients of the polynomial P(s) that it
    /// puts on the Gaussian, where s is the time from the peak over the width. On P(s) exp(−s² − i carrier t), the
    /// operator ω − centre acts as P → detuning P + i (P′ − 2 s P) / width, with detuning = carrier − centre.
    /// </summary>
    private static Complex[][] Factors(int count, double detuning, double half, double width)
    {
        List<Complex[]> factors = [[1]];
        for (int order = 1; order < count; order++)
        {
            Complex Last(int power) => factors[order - 1].ElementAtOrDefault(power);
            Complex Moved(int power) => (detuning * Last(power)
                + Complex.ImaginaryOne * ((power + 1) * Last(power + 1) - 2 * Last(power - 1)) / width) / half;
            factors.Add([.. Enumerable.Range(0, order + 1).Select(power =>
                order == 1 ? Moved(power) : 2 * Moved(power) - factors[order - 2].ElementAtOrDefault(power))]);
        }

        return [.. factors];
    }
}
