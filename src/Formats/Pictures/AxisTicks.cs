using System.Globalization;
using ScottPlot;
using ScottPlot.TickGenerators;

namespace KiteVerify.Formats.Pictures;

/// <summary>
/// Sets the range and the ticks of a plot's axis, with labels that stay short and distinct at any scale, from
/// femtoseconds to terahertz.
/// </summary>
internal static class AxisTicks
{
    /// <summary>Places ticks at the multiples of a step that is 1, 2 or 5 times a power of ten.</summary>
    /// <param name="most">The largest number of steps in the range.</param>
    /// <param name="leastStep">The smallest step, such as 1 for an axis of counts.</param>
    public static void Linear(IAxis axis, double low, double high, int most = 8, double leastStep = 0)
    {
        double decade = Math.Pow(10, Math.Floor(Math.Log10((high - low) / most)));
        double step = decade * Array.Find([1, 2, 5, 10], factor => factor * decade * most >= (high - low) * (1 - 1e-9));
        step = Math.Max(step, leastStep);
        bool scientific = Math.Max(Math.Abs(low), Math.Abs(high)) is < 1e-3 or >= 1e5;
        var ticks = new NumericManual();
        double first = Math.Ceiling(low / step - 1e-9);
        for (int index = 0; index <= most && (first + index) * step <= high + 1e-9 * step; index++)
        {
            double value = (first + index) * step;
            string format = scientific ? "0.############e0" : "0.###############";
            ticks.AddMajor(
                Math.Clamp(value, low, high), value == 0 ? "0" : value.ToString(format, CultureInfo.InvariantCulture));
        }

        Apply(axis, ticks, low, high);
    }

    /// <summary>Places ticks on an axis that holds log₁₀ of the values. The limits are logarithms too.</summary>
    public static void Logarithmic(IAxis axis, double low, double high)
    {
        var ticks = new NumericManual();
        int stride = (int)Math.Ceiling((high - low) / 10);
        for (int power = (int)Math.Floor(low); power <= high; power++)
        {
            for (int digit = 1; digit <= (stride == 1 ? 9 : 1); digit++)
            {
                double position = power + Math.Log10(digit);
                if (high - low < 2 && (high - low < 0.8 || digit is 1 or 2 or 5))
                {
                    ticks.AddMajor(position, power is >= -3 and < 5
                        ? $"{digit * Math.Pow(10, power):0.###}"
                        : $"{digit}×{PowerOfTen(power)}");
                }
                else if (digit == 1 && power % stride == 0)
                {
                    ticks.AddMajor(position, PowerOfTen(power));
                }
                else
                {
                    ticks.AddMinor(position);
                }
            }
        }

        Apply(axis, ticks, low, high);
    }

    private static string PowerOfTen(int power) =>
        "10" + string.Concat(
            power.ToString(CultureInfo.InvariantCulture).Select(sign => sign == '-' ? '⁻' : "⁰¹²³⁴⁵⁶⁷⁸⁹"[sign - '0']));

    private static void Apply(IAxis axis, NumericManual ticks, double low, double high)
    {
        axis.TickGenerator = ticks;
        axis.TickLabelStyle.FontSize = 13;
        axis.Range.Set(low, high);
    }
}
