using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace KiteVerify.Problems.Exact;

/// <summary>
/// The exact field in time of the waveguide in the method's paper, as a reference for runs. The guide is (0, 1) × (0,
/// 2) with perfectly conducting walls and c = 1. It is at rest at t = 0, and is driven by Ez = sin(πx) g(t) on y = 0,
/// where g is the given signal.
/// </summary>
/// <remarks>
/// The field is a sum over the reflections at the two ends, Ez = sin(πx) Σ_k [w(4k + y, t) − w(4k + 4 − y, t)], where
/// w(d, t) is the wave at the distance d in a guide without an end.
/// </remarks>
internal sealed class WaveguideField(Func<double, double> signal)
{
    private const double PanelsPerUnitTime = 4;
    private static readonly GaussLegendreRule Rule = new(0, 1, 12);

    /// <summary>A smooth pulse, for which the method converges at its full rate.</summary>
    public static double Pulse(double t) => Math.Exp(-Math.Pow((t - 1.5) / 0.3, 2)) * Math.Sin(2 * Math.PI * t);

    /// <summary>A sine switched on at t = 0. Its front is a kink.</summary>
    public static double Sine(double t) => Math.Sin(2 * Math.PI * t);

    public double Ez(Point at, double t)
    {
        double sum = 0;
        for (int k = 0; 4 * k + at.Y < t; k++)
        {
            sum += Travelled(4 * k + at.Y, t) - Travelled(4 * k + 4 - at.Y, t);
        }

        return Math.Sin(Math.PI * at.X) * sum;
    }

    /// <summary>
    /// Returns w(d, t) = g(t − d) − π d ∫ g(t − s) J₁(π r) / r ds, where s runs from d to t, r = √(s² − d²) and J₁ is
    /// the Bessel function. The integrand is smooth, so a composite Gauss rule serves.
    /// </summary>
    private double Travelled(double distance, double t)
    {
        if (t <= distance)
        {
            return 0;
        }

        int panels = (int)Math.Ceiling(PanelsPerUnitTime * (t - distance));
        double width = (t - distance) / panels, wake = 0;
        for (int panel = 0; panel < panels; panel++)
        {
            for (int node = 0; node < Rule.Order; node++)
            {
                double delay = (panel + Rule.GetAbscissa(node)) * width, r = Math.Sqrt(delay * (delay + 2 * distance));
                wake += width * Rule.GetWeight(node) * signal(t - distance - delay)
                    * SpecialFunctions.BesselJ(1, Math.PI * r) / r;
            }
        }

        return signal(t - distance) - Math.PI * distance * wake;
    }
}
