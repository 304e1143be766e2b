using MathNet.Numerics;
using MathNet.Numerics.Integration;

namespace KiteVerify.Problems.Exact;

/// <summary>
/// The paper's waveguide (0, 1) × (0, 2) within PEC, at rest at t = 0 and driven by Ez = sin(πx) g(t) on y = 0:
/// Ez = sin(πx) Σ_k [w(4k + y, t) − w(4k + 4 − y, t)], a sum over reflections at the two ends.
/// </summary>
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

    // w(d, t) = g(t − d) − π d ∫_d^t g(t − s) J₁(π r) / r ds with r = √(s² − d²). The integrand is smooth.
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
