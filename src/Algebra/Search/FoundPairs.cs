using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Kernel;
using KiteVerify.Algebra.Krylov;

namespace KiteVerify.Algebra.Search;

/// <summary>
/// The eigenpairs of A x = λ M x that an eigenvalue search has accepted so far. They have passed the residual test, and
/// are kept ascending and M-orthonormal.
/// </summary>
internal sealed class FoundPairs<T>(IPencil<T> pencil)
    where T : unmanaged, INumberBase<T>
{
    private readonly List<double> values = [];
    private readonly List<double> residuals = [];
    private readonly List<T[]> vectors = [];

    public int Count => values.Count;

    public IReadOnlyList<T[]> Vectors => vectors;

    public EigenSolution<T> All => new([.. values], [.. residuals], [.. vectors]);

    /// <summary>The smallest residual among the candidates that were refused, or NaN if there was none.</summary>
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

    /// <summary>Returns the index of the first of the <paramref name="count"/> values nearest to a target.</summary>
    public int FirstOfNearest(int count, double target) => Nearest.First(values, count, target);

    /// <summary>
    /// Improves each candidate by a step of inverse iteration, and keeps those whose residual
    /// ‖(A − θM)⁻¹(A x − λ M x)‖ |λ − θ| / (λ + s) is within the limit. Here θ is the shift and s is the scale of the
    /// lowest eigenvalue. This residual bounds the relative error of λ, and unlike ‖A x − λ M x‖ it is not swamped by
    /// rounding in tiny cells. The candidates are overwritten.
    /// </summary>
    public void Admit(List<T[]> candidates, IShiftInverse<T> inverse, double limit)
    {
        int blockSize = Scalars.PerPack<T>();
        T[][] buffers = [.. candidates.Take(blockSize).Select(candidate => LargeArrays.Allocate<T>(candidate.Length))];
        for (int first = 0; first < candidates.Count; first += blockSize)
        {
            List<T[]> block = candidates.GetRange(first, Math.Min(blockSize, candidates.Count - first));
            T[][] iterated = buffers[..block.Count];
            double[] quotients = inverse.Iterate(block, iterated);
            for (int k = 0; k < block.Count; k++)
            {
                Admit(block[k], iterated[k], quotients[k], inverse, limit);
            }
        }

        // The Rayleigh quotient of a constant field is the square of a rounding error. Such values are set to exactly
        // zero, but only as many as the topology of the domain promises.
        for (int k = 0; k < Math.Min(pencil.ZeroModes, values.Count) && values[k] < 1e-13 * pencil.Scale.Lowest; k++)
        {
            values[k] = 0;
        }
    }

    private void Admit(T[] candidate, T[] iterated, double value, IShiftInverse<T> inverse, double limit)
    {
        // For a new exact eigenvector, the iterate is the gain times the candidate. The difference is the residual.
        double gain = inverse.Gain(value);
        double norm = pencil.Mass.Orthonormalize(iterated, vectors);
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
