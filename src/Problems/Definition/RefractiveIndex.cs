using System.Numerics;
using static System.FormattableString;

namespace KiteVerify.Problems.Definition;

/// <summary>
/// A complex refractive index n + ik for <see cref="Material.Index"/>, either constant or a measured table. A positive
/// k is a loss. Steady states use the index as it is; runs in time and eigenproblems use a fit with passive poles.
/// </summary>
public sealed class RefractiveIndex
{
    private readonly Curve real;
    private readonly Curve imaginary;

    /// <summary>Creates an index n + ik that is the same at every frequency.</summary>
    public RefractiveIndex(double n, double k = 0)
        : this([(1, n)], [(1, k)], (0, double.PositiveInfinity))
    {
    }

    /// <summary>
    /// Creates an index from rows (frequency, n) and rows (frequency, k), which need not have the same frequencies.
    /// </summary>
    internal RefractiveIndex((double, double)[] n, (double, double)[] k, (double Low, double High)? range = null)
    {
        real = new(n);
        imaginary = new(k);
        Range = range ?? (Math.Max(real.Frequencies[0], imaginary.Frequencies[0]),
            Math.Min(real.Frequencies[^1], imaginary.Frequencies[^1]));
    }

    /// <summary>The frequencies between which both n and k are known.</summary>
    internal (double Low, double High) Range { get; }

    internal bool IsConstant => double.IsInfinity(Range.High);

    /// <summary>The permittivity n² if the index is constant and real, and otherwise null.</summary>
    internal double? Epsilon => IsConstant && imaginary.Values[0] == 0 ? real.Values[0] * real.Values[0] : null;

    /// <summary>All the frequencies and values that define this index.</summary>
    internal double[] Numbers => [.. real.Frequencies, .. real.Values, .. imaginary.Frequencies, .. imaginary.Values];

    /// <summary>What is wrong with this index, as the end of a sentence, or null if it is valid.</summary>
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
    /// Creates an index from two or more measured rows in any order, with frequencies in Hz for SI units. Between the
    /// rows, n and k are interpolated linearly in the wavelength.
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

    /// <summary>A table of n or of k, sorted by frequency. Rows with the same frequency are averaged.</summary>
    private sealed class Curve
    {
        public Curve((double Frequency, double Value)[] rows)
        {
            IGrouping<double, double>[] sorted = [.. rows.Order().GroupBy(row => row.Frequency, row => row.Value)];
            Frequencies = [.. sorted.Select(row => row.Key)];
            Values = [.. sorted.Select(row => row.Average())];
        }

        public double[] Frequencies { get; }

        public double[] Values { get; }

        /// <summary>
        /// Interpolates linearly in 1 / frequency. Beyond the table it returns the value at the nearer end.
        /// </summary>
        public double At(double frequency)
        {
            int found = Array.BinarySearch(Frequencies, Math.Clamp(frequency, Frequencies[0], Frequencies[^1]));
            if (found >= 0)
            {
                return Values[found];
            }

            int above = ~found;
            double low = Frequencies[above - 1];
            double high = Frequencies[above];
            return double.Lerp(Values[above - 1], Values[above], (1 / low - 1 / frequency) / (1 / low - 1 / high));
        }
    }
}
