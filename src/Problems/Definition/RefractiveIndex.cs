using System.Numerics;
using static System.FormattableString;

namespace KiteVerify.Problems.Definition;

/// <summary>
/// n + ik, constant or measured. Steady states take it as it is; runs and eigenproblems take a fit with passive poles.
/// </summary>
public sealed class RefractiveIndex
{
    private readonly Curve real;
    private readonly Curve imaginary;

    /// <summary>The same at every frequency.</summary>
    public RefractiveIndex(double n, double k = 0)
        : this([(1, n)], [(1, k)], (0, double.PositiveInfinity))
    {
    }

    /// <summary>By frequency. The two need not have the same ones.</summary>
    internal RefractiveIndex((double, double)[] n, (double, double)[] k, (double Low, double High)? range = null)
    {
        (real, imaginary) = (new(n), new(k));
        Range = range ?? (Math.Max(real.Frequencies[0], imaginary.Frequencies[0]),
            Math.Min(real.Frequencies[^1], imaginary.Frequencies[^1]));
    }

    internal (double Low, double High) Range { get; }

    internal bool IsConstant => double.IsInfinity(Range.High);

    /// <summary>Its square, if it is constant and real.</summary>
    internal double? Epsilon => IsConstant && imaginary.Values[0] == 0 ? real.Values[0] * real.Values[0] : null;

    internal double[] Numbers => [.. real.Frequencies, .. real.Values, .. imaginary.Frequencies, .. imaginary.Values];

    internal string? Fault => this switch
    {
        _ when !Array.TrueForAll(Numbers, double.IsFinite) => "must be finite.",
        _ when imaginary.Values.Min() < 0 => Invariant($"has k = {imaginary.Values.Min():G6}, which is gain. ")
            + "Time goes as exp(-iwt) here, so a loss has a positive k.",
        _ when real.Values.Min() < 0 || Epsilon == 0 => "must have a positive n.",
        _ when !IsConstant && !(Range.Low > 0 && Range.Low < Range.High) =>
            "needs n and k at two or more positive frequencies.",
        _ => null,
    };

    /// <summary>
    /// Rows in any order, with frequencies in Hz for SI units. It is linear in the wavelength between them.
    /// </summary>
    public static RefractiveIndex Table(IReadOnlyList<(double Frequency, double N, double K)> rows) => rows.Count > 1
        ? new([.. rows.Select(row => (row.Frequency, row.N))], [.. rows.Select(row => (row.Frequency, row.K))])
        : throw new InputException("a table of n and k needs two or more rows.");

    internal bool Covers(double frequency) =>
        frequency >= Range.Low * (1 - 1e-9) && frequency <= Range.High * (1 + 1e-9);

    internal Complex Permittivity(double frequency)
    {
        var index = new Complex(real.At(frequency), imaginary.At(frequency));
        return index * index;
    }

    private sealed class Curve
    {
        public Curve((double Frequency, double Value)[] rows)
        {
            IGrouping<double, double>[] sorted = [.. rows.Order().GroupBy(row => row.Frequency, row => row.Value)];
            (Frequencies, Values) = ([.. sorted.Select(row => row.Key)], [.. sorted.Select(row => row.Average())]);
        }

        public double[] Frequencies { get; }

        public double[] Values { get; }

        public double At(double frequency)
        {
            int above = Array.BinarySearch(Frequencies, Math.Clamp(frequency, Frequencies[0], Frequencies[^1]));
            if (above >= 0)
            {
                return Values[above];
            }

            var (low, high) = (Frequencies[~above - 1], Frequencies[~above]);
            return double.Lerp(Values[~above - 1], Values[~above], (1 / low - 1 / frequency) / (1 / low - 1 / high));
        }
    }
}
