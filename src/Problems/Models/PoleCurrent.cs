namespace KiteVerify.Problems.Models;

/// <summary>
/// The current Σ P′ that a given field drives in the poles of a dispersive medium from t = 0 on. Each polarization P
/// obeys P″ + γ P′ + ω₀² P = w × field, with the pole's damping γ, resonance ω₀ and weight w. The equations are
/// integrated by the trapezoidal rule, far more finely than a run steps, and the current is tabulated as far as it is
/// asked for. <see cref="IncidentWave"/> uses it as the signal of a source.
/// </summary>
/// <param name="poles">The poles of one medium.</param>
/// <param name="signal">The field as a function of time. It is zero before t = 0.</param>
/// <param name="interval">The time between the entries of the table.</param>
internal sealed class PoleCurrent(Pole[] poles, Func<double, double> signal, double interval)
{
    private const int Substeps = 16;

    private readonly (double Current, double Polarization)[] states = new (double, double)[poles.Length];
    private readonly List<double> table = [0];

    /// <summary>
    /// Returns the current at a time, by cubic interpolation in the table. Several threads may call this at once.
    /// </summary>
    public double At(double time)
    {
        if (time <= 0)
        {
            return 0;
        }

        int index = (int)(time / interval);
        double x = time / interval - index;
        lock (table)
        {
            while (table.Count < index + 3)
            {
                Extend();
            }

            return (x + 1) * (x - 2) / 2 * ((x - 1) * table[index] - x * table[index + 1])
                + x * (x - 1) / 6 * ((x + 1) * table[index + 2] - (x - 2) * table[Math.Max(index - 1, 0)]);
        }
    }

    /// <summary>
    /// Advances the poles by one interval, in substeps of length 2h, and appends their current to the table.
    /// </summary>
    private void Extend()
    {
        double h = interval / Substeps / 2, sum = 0;
        for (int substep = 0; substep < Substeps; substep++)
        {
            double value = signal((table.Count - 1) * interval + (2 * substep + 1) * h);
            sum = 0;
            for (int i = 0; i < poles.Length; i++)
            {
                var ((weight, resonance, damping), (current, polarization)) = (poles[i], states[i]);
                double middle = (current + h * (weight * value - resonance * resonance * polarization))
                    / (1 + h * (damping + h * resonance * resonance));
                states[i] = (2 * middle - current, polarization + 2 * h * middle);
                sum += states[i].Current;
            }
        }

        table.Add(sum);
    }
}
