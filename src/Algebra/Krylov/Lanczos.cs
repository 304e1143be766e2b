using System.Numerics;
using KiteVerify.Algebra.Dense;
using static KiteVerify.Algebra.Dense.Scalars;

namespace KiteVerify.Algebra.Krylov;

/// <summary>Shift-invert Lanczos with full reorthogonalization. It never restarts: when it stalls, the search moves the shift.</summary>
internal sealed class Lanczos<T> : IEigenIteration<T>
    where T : unmanaged, INumberBase<T>
{
    public double Tolerance { get; init; } = 1e-11;

    public List<T[]> Run(ShiftedProblem<T> problem, IReadOnlyList<T[]> locked, int count, int seed)
    {
        var mass = new MassProduct<T>(problem.Mass, problem.Communicator);
        List<T[]> basis = [.. locked];
        List<double> diagonal = [], offDiagonal = [];
        int limit = (int)Math.Min(3L * count + 100, mass.Range.Total - locked.Count), nextTest = count + count / 2 + 4;
        for (double beta = 0; ;)
        {
            if (beta == 0)
            {
                T[] start = mass.Noise(seed * 4096 + diagonal.Count);
                mass.Orthonormalize(start, basis);
                basis.Add(start);
            }

            // In units of the lowest eigenvalue, so that squares stay in range at any scale.
            var next = new T[mass.Range.Count];
            ReadOnlySpan<T> weighted = mass.Times(basis[^1]);
            problem.Solve(weighted, next);
            VectorMath.Scale(next, problem.Unit);
            double alpha = mass.Communicator.Sum(VectorMath.Dot(Parts(weighted), Parts(next.AsSpan())));
            VectorMath.AddScaled(next, Create<T>(-alpha), basis[^1]);
            VectorMath.AddScaled(next, Create<T>(-beta), basis[beta == 0 ? ^1 : ^2]);
            double norm = mass.Orthonormalize(next, basis);
            beta = norm > 1e-15 * (Math.Abs(alpha) + beta) ? norm : 0;
            diagonal.Add(double.IsFinite(alpha) ? alpha : throw new ComputationException("The eigensolver met a number that is not finite."));
            offDiagonal.Add(beta);
            if (diagonal.Count == limit || (diagonal.Count >= nextTest && Converged(diagonal, offDiagonal, count, 1).Count == count))
            {
                return RitzVectors(Converged(diagonal, offDiagonal, count, diagonal.Count), basis, locked.Count);
            }

            nextTest += diagonal.Count >= nextTest ? 3 + count / 12 : 0;
            if (beta != 0)
            {
                basis.Add(next);
            }
        }
    }

    /// <summary>Combinations of the basis from its member <paramref name="first"/> on.</summary>
    public static List<T[]> RitzVectors(List<double[]> coefficients, List<T[]> basis, int first)
    {
        // Piece by piece, so that the basis is read from memory once.
        const int Piece = 256;
        int length = basis[first].Length;
        List<T[]> vectors = coefficients.ConvertAll(_ => new T[length]);
        for (int start = 0; start < length; start += Piece)
        {
            for (int k = 0; k < vectors.Count; k++)
            {
                Span<double> piece = Parts(vectors[k].AsSpan(start, Math.Min(Piece, length - start)));
                for (int step = 0; step < coefficients[k].Length; step++)
                {
                    // The steps after a pair converged add nothing to it.
                    if (Math.Abs(coefficients[k][step]) > 1e-16)
                    {
                        VectorMath.AddScaled(piece, coefficients[k][step], Parts(basis[first + step].AsSpan(start)));
                    }
                }
            }
        }

        return vectors;
    }

    /// <summary>The last coefficients of those of the largest Ritz pairs whose residual, β times the very last one, is small.</summary>
    private List<double[]> Converged(List<double> diagonal, List<double> offDiagonal, int count, int entries)
    {
        var (values, vectors) = Tridiagonal.Solve(diagonal, offDiagonal, entries);
        var converged = new List<double[]>();
        for (int taken = 0; taken < Math.Min(count, values.Length); taken++)
        {
            int best = 0;
            for (int i = 1; i < values.Length; i++)
            {
                best = Math.Abs(values[i]) > Math.Abs(values[best]) ? i : best;
            }

            if (Math.Abs(offDiagonal[^1] * vectors[best, entries - 1]) < Tolerance * Math.Abs(values[best]))
            {
                converged.Add(vectors.Row(best).ToArray());
            }

            values[best] = 0;
        }

        return converged;
    }
}
