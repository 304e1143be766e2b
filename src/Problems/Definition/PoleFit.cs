using System.Numerics;
using KiteVerify.Algebra.Dense;
using MathNet.Numerics.LinearAlgebra;

namespace KiteVerify.Problems.Definition;

/// <summary>
/// ε∞ + Σ χ(f) near a measured ε(f) over a band. Poles are added one by one, each from the best of a coarse scan, and
/// all are then refined by Levenberg–Marquardt. The unknowns are logarithms, so every pole is passive.
/// </summary>
/// <param name="Epsilon">ε∞. It is at least 1, so the fit never shortens the time step.</param>
/// <param name="Poles">In the frequencies of the band, not in angular ones.</param>
/// <param name="Error">The largest of ε in the band, relative to |ε|.</param>
/// <param name="LossError">The largest of Im ε, relative to it.</param>
internal sealed record PoleFit(double Epsilon, Pole[] Poles, double Error, double LossError)
{
    private const int MostPoles = 6;
    private const int Samples = 96;
    private const double CloseEnough = 1e-4;

    // A loss under this share of |ε| counts as none.
    private const double Transparent = 1e-5;

    // The logarithm that stands for 0.
    private const double Nothing = -30;

    public static PoleFit Of(Func<double, Complex> permittivity, double low, double high)
    {
        // Frequencies count in units of the band's middle. The unknowns are ε∞ − 1, then w, ω₀ and γ of each pole.
        double unit = Math.Sqrt(low * high);
        Sample[] Sampled(int count) =>
        [
            .. from i in Enumerable.Range(0, low < high ? count : 1)
               let frequency = low * Math.Pow(high / low, i / (count - 1.0))
               select new Sample(frequency / unit, permittivity(frequency)),
        ];
        Sample[] samples = Sampled(Samples), witnesses = Sampled(8 * Samples);
        double[] best = Refined([Math.Log(Math.Max(samples.Min(at => at.Value.Real) - 1, 0.01))], samples);
        double[] latest = best;
        while (latest.Length < 3 * MostPoles && Residuals(best, witnesses).Max(Math.Abs) > CloseEnough)
        {
            latest =
                Starts(latest, samples).Select(start => Refined(start, samples)).MinBy(fit => Cost(fit, witnesses))!;

            // Each pole costs time in every step, and must earn it.
            best = Cost(latest, witnesses) < Math.Pow(0.7, (latest.Length - best.Length) / 3) * Cost(best, witnesses)
                ? latest
                : best;
        }

        // A resonance far below the band is a Drude pole.
        best = [.. best.Select((value, i) => i % 3 == 2 && Math.Exp(value) < 3e-3 * low / unit ? Nothing : value)];
        static double Value(double logarithm) => logarithm < Nothing + 1 ? 0 : Math.Exp(logarithm);
        return new(
            1 + Value(best[0]),
            [.. best.Skip(1).Chunk(3).Select(pole =>
                new Pole(unit * unit * Math.Exp(pole[0]), unit * Value(pole[1]), unit * Value(pole[2])))],
            witnesses.Max(at => (Model(best, at.Frequency) - at.Value).Magnitude / at.Size),
            witnesses.Max(at => Math.Abs((Model(best, at.Frequency) - at.Value).Imaginary) / at.Loss));
    }

    private static Pole PoleAt(double[] fit, int first) =>
        new(Math.Exp(fit[first]), Math.Exp(fit[first + 1]), Math.Exp(fit[first + 2]));

    private static Complex Model(double[] fit, double frequency)
    {
        Complex sum = 1 + Math.Exp(fit[0]);
        for (int first = 1; first < fit.Length; first += 3)
        {
            sum += PoleAt(fit, first).Susceptibility(frequency);
        }

        return sum;
    }

    private static double[] Weighted(Sample[] samples, Func<Sample, Complex> value)
    {
        double[] parts = new double[2 * samples.Length];
        for (int i = 0; i < samples.Length; i++)
        {
            // A weak loss decides a Q, so it weighs more than its share of ε.
            var (at, own) = (samples[i], value(samples[i]));
            (parts[2 * i], parts[2 * i + 1]) = (own.Real / at.Size, own.Imaginary / Math.Min(at.Size, 10 * at.Loss));
        }

        return parts;
    }

    private static double[] Residuals(double[] fit, Sample[] samples) =>
        Weighted(samples, at => at.Value - Model(fit, at.Frequency));

    private static double Cost(double[] fit, Sample[] samples) => Math.Pow(VectorMath.Norm(Residuals(fit, samples)), 2);

    // The best further pole without a resonance, and with one below, in and above the band.
    private static IEnumerable<double[]> Starts(double[] fit, Sample[] samples)
    {
        double[] residuals = Residuals(fit, samples);
        double edge = Math.Log(samples[^1].Frequency);
        (double Gain, double[] Start) Trial(double resonance, double damping)
        {
            double[] shape = Weighted(samples, at => PoleAt([0, resonance, damping], 0).Susceptibility(at.Frequency));
            double norm = VectorMath.Norm(shape), gain = VectorMath.Dot(shape, residuals) / norm;
            return (
                gain, [.. fit, Math.Log(Math.Max(gain, 1e-3 * VectorMath.Norm(residuals)) / norm), resonance, damping]);
        }

        double[][] groups =
        [
            [Nothing], [-edge - 0.2, -edge - 1], [edge + 0.1, edge + 0.4], [edge + 1, edge + 2],
            [.. Enumerable.Range(-12, 25).Select(i => edge * i / 12)],
        ];
        return groups.Select(group => (
            from resonance in @group
            from damping in Enumerable.Range(-12, 16)
            where damping > -5 || Math.Abs(resonance) > edge
            select Trial(resonance, damping)).MaxBy(trial => trial.Gain).Start);
    }

    private static double[] Refined(double[] fit, Sample[] samples)
    {
        double cost = Cost(fit, samples), caution = 1e-2 * cost;
        for (int iteration = 0; iteration < 150 && cost > 1e-24; iteration++)
        {
            Matrix<double> slopes = CreateMatrix.DenseOfColumnArrays(Slopes(fit, samples));
            Matrix<double> normal = slopes.TransposeThisAndMultiply(slopes);
            var descent = slopes.TransposeThisAndMultiply(CreateVector.Dense(Residuals(fit, samples)));
            double before = cost;
            for (int trial = 0; trial < 12 && cost == before; trial++)
            {
                var change = (normal + CreateMatrix.DenseDiagonal(fit.Length, caution)).Solve(descent);
                double[] next =
                    [.. fit.Select((old, i) => Math.Clamp(old + Math.Clamp(change[i], -2, 2), Nothing, 25))];
                double nextCost = Cost(next, samples);
                (fit, cost, caution) = nextCost < cost ? (next, nextCost, caution / 4) : (fit, cost, caution * 6);
            }

            if (cost > (1 - 1e-4) * before)
            {
                break;
            }
        }

        return fit;
    }

    private static IEnumerable<double[]> Slopes(double[] fit, Sample[] samples)
    {
        yield return Weighted(samples, _ => Math.Exp(fit[0]));
        for (int first = 1; first < fit.Length; first += 3)
        {
            Pole pole = PoleAt(fit, first);
            Complex Square(Sample at) => pole.Susceptibility(at.Frequency) is var chi ? chi * chi / pole.Weight : 0;
            yield return Weighted(samples, at => pole.Susceptibility(at.Frequency));
            yield return Weighted(samples, at => -2 * pole.Resonance * pole.Resonance * Square(at));
            yield return Weighted(samples, at => new Complex(0, at.Frequency * pole.Damping) * Square(at));
        }
    }

    private sealed record Sample(double Frequency, Complex Value)
    {
        // Where ε passes through zero, its error counts against that of vacuum.
        public double Size { get; } = Math.Max(Value.Magnitude, 1);

        public double Loss => Value.Imaginary + Transparent * Size;
    }
}
