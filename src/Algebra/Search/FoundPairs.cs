using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Kernel;
using KiteVerify.Algebra.Krylov;

namespace KiteVerify.Algebra.Search;

/// <summary>The eigenpairs that have passed the residual test, ascending and orthonormal.</summary>
internal sealed class FoundPairs<T>(IPencil<T> pencil)
    where T : unmanaged, INumberBase<T>
{
    private readonly List<double> values = [];
    private readonly List<double> residuals = [];
    private readonly List<T[]> vectors = [];

    public int Count => values.Count;

    public IReadOnlyList<T[]> Vectors => vectors;

    public EigenSolution<T> All => new([.. values], [.. residuals], [.. vectors]);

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

    public int FirstOfNearest(int count, double target) => Nearest.First(values, count, target);

    /// <summary>
    /// Keeps the candidates whose residual ‖(A − θM)⁻¹(A x − λ M x)‖ |λ − θ| / (λ + s) is within the
    /// limit, s being the scale of the lowest eigenvalue. It bounds the relative error of λ, and unlike
    /// ‖A x − λ M x‖ it is not swamped by rounding in tiny cells.
    /// </summary>
    public void Admit(List<T[]> candidates, IShiftInverse<T> inverse, double limit)
    {
        int batch = Scalars.PerPack<T>();
        T[][] buffers = [.. candidates.Take(batch).Select(candidate => LargeArrays.Allocate<T>(candidate.Length))];
        for (int first = 0; first < candidates.Count; first += batch)
        {
            List<T[]> some = candidates.GetRange(first, Math.Min(batch, candidates.Count - first));
            T[][] iterated = buffers[..some.Count];
            double[] quotients = inverse.Iterate(some, iterated);
            for (int k = 0; k < some.Count; k++)
            {
                Admit(some[k], iterated[k], quotients[k], inverse, limit);
            }
        }

        // The quotient of a constant field is the square of a rounding error. Only what the topology
        // promises is made exact.
        for (int k = 0; k < Math.Min(pencil.ZeroModes, values.Count) && values[k] < 1e-13 * pencil.Scale.Lowest; k++)
        {
            values[k] = 0;
        }
    }

    private void Admit(T[] candidate, T[] iterated, double value, IShiftInverse<T> inverse, double limit)
    {
        double gain = inverse.Gain(value), norm = pencil.Mass.Orthonormalize(iterated, vectors);
        pencil.Mass.Threads.Combine<T>([candidate, iterated], [T.One, Scalars.Create<T>(-norm / gain)], [candidate]);
        double residual = pencil.Mass.Norm(candidate) * Math.Abs(value - inverse.Shift) / (value + pencil.Scale.Lowest);
        if (!(residual <= limit && norm >= Math.Abs(gain) / 2))
        {
            RefusedResidual = double.MinNumber(RefusedResidual, residual);
            return;
        }

        // The iterate is the better vector, and takes over the candidate's memory.
        iterated.CopyTo(candidate, 0);
        int place = CountBelow(value);
        values.Insert(place, value);
        residuals.Insert(place, residual);
        vectors.Insert(place, candidate);
    }
}
