namespace KiteVerify.CellMethod.Spectral;

/// <summary>The eigenpairs that have passed the residual test, ascending and orthonormal.</summary>
internal sealed class FoundPairs(IPencil pencil)
{
    private readonly List<double> values = [];
    private readonly List<double> residuals = [];
    private readonly List<double[]> vectors = [];

    public int Count => values.Count;

    public IReadOnlyList<double[]> Vectors => vectors;

    /// <summary>The smallest residual that was too large, or NaN.</summary>
    public double RefusedResidual { get; private set; } = double.NaN;

    public double this[int index] => values[index];

    public int CountBelow(double bound)
    {
        int count = 0;
        while (count < values.Count && values[count] < bound)
        {
            count++;
        }

        return count;
    }

    /// <summary>Where the <paramref name="count"/> values nearest the target begin.</summary>
    public int FirstOfNearest(int count, double target)
    {
        int first = 0;
        while (first + count < values.Count && values[first + count] - target <= target - values[first])
        {
            first++;
        }

        return first;
    }

    /// <summary>
    /// Keeps the candidates whose residual ‖(A − θM)⁻¹(A x − λ M x)‖ |λ − θ| / (λ + s) is within the limit, s being the scale of the
    /// lowest eigenvalue. It bounds the relative error of λ, and unlike ‖A x − λ M x‖ it is not swamped by rounding in tiny cells.
    /// </summary>
    public void Admit(List<double[]> candidates, IShiftInverse inverse, double limit)
    {
        var iterated = inverse.Iterate(candidates);
        for (int k = 0; k < iterated.Length; k++)
        {
            var (vector, value) = iterated[k];
            double gain = inverse.Gain(value), norm = pencil.Mass.Orthonormalize(vector, vectors);
            VectorMath.AddScaled(candidates[k], -norm / gain, vector);
            double residual = pencil.Mass.Norm(candidates[k]) * Math.Abs(value - inverse.Shift) / (value + pencil.Scale.Lowest);
            if (residual <= limit && norm >= Math.Abs(gain) / 2)
            {
                Insert(value, residual, vector);
            }
            else
            {
                RefusedResidual = double.MinNumber(RefusedResidual, residual);
            }
        }

        // The quotient of a constant field is the square of a rounding error. Only what the topology promises is made exact.
        for (int k = 0; k < Math.Min(pencil.ZeroModes, values.Count) && values[k] < 1e-13 * pencil.Scale.Lowest; k++)
        {
            values[k] = 0;
        }
    }

    public EigenSolution Take(int first, int count) =>
        new(values.GetRange(first, count).ToArray(), residuals.GetRange(first, count).ToArray(), vectors.GetRange(first, count).ToArray());

    private void Insert(double value, double residual, double[] vector)
    {
        int place = CountBelow(value);
        values.Insert(place, value);
        residuals.Insert(place, residual);
        vectors.Insert(place, vector);
    }
}
