using System.Numerics;
using KiteVerify.Algebra.Dense;
using MathNet.Numerics.LinearAlgebra;

namespace KiteVerify.Problems.Definition;

/// <summary>
/// A fit ε∞ + Σ w / (ω₀² − f² − iγf) to a measured permittivity ε(f) over a band of frequencies f. Each term is a pole
/// with the weight w, the resonance ω₀ and the damping γ. Runs in time and eigenproblems use the fit in place of a
/// complex <see cref="RefractiveIndex"/>.
/// </summary>
/// <remarks>
/// Poles are added one by one. Each starts from the best of a coarse scan, and all are then refined by the
/// Levenberg–Marquardt method. The unknowns are the logarithms of ε∞ − 1 and then of w, ω₀ and γ of each pole, so every
/// pole is passive. An array named <c>fit</c> holds them in that order.
/// </remarks>
/// <param name="Epsilon">
/// The permittivity ε∞ at infinite frequency. It is at least 1, so the fit never shortens the time step.
/// </param>
/// <param name="Poles">The poles, in the ordinary frequencies of the band and not in angular ones.</param>
/// <param name="Error">The largest error of ε in the band, relative to |ε|.</param>
/// <param name="LossError">The largest error of Im ε in the band, relative to Im ε.</param>
internal sealed record PoleFit(double Epsilon, Pole[] Poles, double Error, double LossError)
{
    private const int MostPoles = 6;
    private const int Samples = 96;
    private const double CloseEnough = 1e-4;

    // A loss under this share of |ε| counts as none.
    private const double Transparent = 1e-5;

    // This logarithm stands for the value 0.
    private const double Nothing = -30;

    /// <summary>Fits poles to a permittivity between the frequencies low and high.</summary>
    public static PoleFit Of(Func<double, Complex> permittivity, double low, double high)
    {
        // Frequencies count in units of the band's geometric middle.
        double unit = Math.Sqrt(low * high);
        Sample[] Sampled(int count) =>
        [
            .. from i in Enumerable.Range(0, low < high ? count : 1)
               let frequency = low * Math.Pow(high / low, i / (count - 1.0))
               select new Sample(frequency / unit, permittivity(frequency)),
        ];

        // The fit is made on the samples, and judged on a finer grid.
        Sample[] samples = Sampled(Samples);
        Sample[] witnesses = Sampled(8 * Samples);
        double[] best = Refined([Math.Log(Math.Max(samples.Min(at => at.Value.Real) - 1, 0.01))], samples);
        double[] latest = best;
        while (latest.Length < 3 * MostPoles && Residuals(best, witnesses).Max(Math.Abs) > CloseEnough)
        {
            latest =
                Starts(latest, samples).Select(start => Refined(start, samples)).MinBy(fit => Cost(fit, witnesses))!;

            // Each pole costs time in every step, so it must lower the squared error by 30%.
            int addedPoles = (latest.Length - best.Length) / 3;
            if (Cost(latest, witnesses) < Math.Pow(0.7, addedPoles) * Cost(best, witnesses))
            {
                best = latest;
            }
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

    /// <summary>Returns the fitted permittivity at a frequency.</summary>
    private static Complex Model(double[] fit, double frequency)
    {
        Complex sum = 1 + Math.Exp(fit[0]);
        for (int first = 1; first < fit.Length; first += 3)
        {
            sum += PoleAt(fit, first).Susceptibility(frequency);
        }

        return sum;
    }

    /// <summary>
    /// Returns the real and the imaginary part of a function at each sample, with the weights of the fit.
    /// </summary>
    private static double[] Weighted(Sample[] samples, Func<Sample, Complex> value)
    {
        double[] parts = new double[2 * samples.Length];
        for (int i = 0; i < samples.Length; i++)
        {
            // A weak loss decides a Q, so it weighs more than its share of ε.
            Sample sample = samples[i];
            Complex unweighted = value(sample);
            parts[2 * i] = unweighted.Real / sample.Size;
            parts[2 * i + 1] = unweighted.Imaginary / Math.Min(sample.Size, 10 * sample.Loss);
        }

        return parts;
    }

    private static double[] Residuals(double[] fit, Sample[] samples) =>
        Weighted(samples, at => at.Value - Model(fit, at.Frequency));

    private static double Cost(double[] fit, Sample[] samples) => Math.Pow(VectorMath.Norm(Residuals(fit, samples)), 2);

    /// <summary>
    /// Returns first guesses with one more pole than the fit has: the best pole without a resonance, and the best ones
    /// with a resonance below, in and above the band. The best pole is the one most nearly parallel to the residual.
    /// </summary>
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

        // These are the logarithms of the resonances to try. The band reaches from −edge to edge.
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

    /// <summary>
    /// Returns the fit improved by the Levenberg–Marquardt method, which solves (JᵀJ + λI) δ = Jᵀr for the change δ,
    /// with the Jacobian J and the residual r.
    /// </summary>
    private static double[] Refined(double[] fit, Sample[] samples)
    {
        double cost = Cost(fit, samples);
        double lambda = 1e-2 * cost;
        for (int iteration = 0; iteration < 150 && cost > 1e-24; iteration++)
        {
            Matrix<double> jacobian = CreateMatrix.DenseOfColumnArrays(Slopes(fit, samples));
            Matrix<double> normal = jacobian.TransposeThisAndMultiply(jacobian);
            var descent = jacobian.TransposeThisAndMultiply(CreateVector.Dense(Residuals(fit, samples)));
            double before = cost;
            for (int trial = 0; trial < 12 && cost == before; trial++)
            {
                var change = (normal + CreateMatrix.DenseDiagonal(fit.Length, lambda)).Solve(descent);
                double[] next =
                    [.. fit.Select((old, i) => Math.Clamp(old + Math.Clamp(change[i], -2, 2), Nothing, 25))];
                double nextCost = Cost(next, samples);
                if (nextCost < cost)
                {
                    fit = next;
                    cost = nextCost;
                    lambda /= 4;
                }
                else
                {
                    lambda *= 6;
                }
            }

            if (cost > (1 - 1e-4) * before)
            {
                break;
            }
        }

        return fit;
    }

    /// <summary>Returns the columns of the Jacobian: the weighted derivative of the fitted ε by each unknown.</summary>
    private static IEnumerable<double[]> Slopes(double[] fit, Sample[] samples)
    {
        yield return Weighted(samples, _ => Math.Exp(fit[0]));
        for (int first = 1; first < fit.Length; first += 3)
        {
            Pole pole = PoleAt(fit, first);
            Complex Square(Sample at)
            {
                Complex chi = pole.Susceptibility(at.Frequency);
                return chi * chi / pole.Weight;
            }

            yield return Weighted(samples, at => pole.Susceptibility(at.Frequency));
            yield return Weighted(samples, at => -2 * pole.Resonance * pole.Resonance * Square(at));
            yield return Weighted(samples, at => new Complex(0, at.Frequency * pole.Damping) * Square(at));
        }
    }

    /// <summary>The measured permittivity at one frequency, with the sizes that errors are relative to.</summary>
    private sealed record Sample(double Frequency, Complex Value)
    {
        // Where ε passes through zero, its error counts against that of vacuum.
        public double Size { get; } = Math.Max(Value.Magnitude, 1);

        public double Loss => Value.Imaginary + Transparent * Size;
    }
}
