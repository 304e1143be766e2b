using System.Numerics;
using KiteVerify.Algebra.Dense;

namespace KiteVerify.Algebra.Krylov;

/// <summary>
/// Arnoldi's method for the eigenvalues of greatest magnitude of a complex operator without symmetry, restarted from
/// the leading Schur vectors (Stewart's Krylov–Schur method). <see cref="DominantPairs"/> uses it where the backend has
/// no such method.
/// </summary>
internal sealed class Arnoldi : IDominantIteration
{
    /// <summary>The residual, relative to its eigenvalue, at which a vector has converged.</summary>
    public const double Tolerance = 1e-11;

    public const int Restarts = 30;

    /// <summary>
    /// Returns the size of the Krylov basis with which <paramref name="count"/> eigenvalues are sought.
    /// </summary>
    public static int BasisSize(int count) => 2 * count + 18;

    /// <summary>
    /// Returns whether the eigenvalue that a Ritz value approximates lies below the floor in magnitude, as far as the
    /// residual tells.
    /// </summary>
    public static bool IsBelow(double floor, double magnitude, double residual) => magnitude + 10 * residual < floor;

    public List<Complex[]>? Run(ComplexMap map, Complex[] start, int count, double floor)
    {
        int size = BasisSize(count);
        var projected = new Complex[size + 1, size];
        List<Complex[]> basis = [[.. start]];
        VectorMath.Scale<Complex>(basis[0], 1 / map.Communicator.Norm(start));
        for (int restart = 0; ; restart++)
        {
            int length = Expand(map, basis, projected);
            var schur = new SchurForm(projected, length);
            Complex Residual(int k) => projected[length, length - 1] * schur.U[length - 1, k];
            bool HasConverged(int k)
            {
                double magnitude = schur.T[k, k].Magnitude;
                return magnitude >= floor && Residual(k).Magnitude <= Tolerance * magnitude;
            }

            int found = Enumerable.Range(0, length).TakeWhile(HasConverged).Count();
            bool done = found >= Math.Min(count, length)
                || IsBelow(floor, schur.T[found, found].Magnitude, Residual(found).Magnitude);
            if (done || restart == Restarts)
            {
                return done || found > 0 ? Rotate(basis[..length], schur.U, found) : null;
            }

            // The restart keeps the leading Schur vectors. Their residuals couple them to the newest basis vector.
            int kept = (count + length) / 2;
            var restarted = new Complex[size + 1, size];
            for (int k = 0; k < kept; k++)
            {
                restarted[kept, k] = Residual(k);
                for (int i = 0; i <= k; i++)
                {
                    restarted[i, k] = schur.T[i, k];
                }
            }

            basis = [.. Rotate(basis[..length], schur.U, kept), basis[length]];
            projected = restarted;
        }
    }

    /// <summary>
    /// Returns the first <paramref name="count"/> Schur vectors, basis × rotation. They overwrite the first vectors of
    /// the basis.
    /// </summary>
    private static List<Complex[]> Rotate(List<Complex[]> basis, Complex[,] rotation, int count)
    {
        var factors = new Complex[basis.Count * count];
        for (int entry = 0; entry < factors.Length; entry++)
        {
            factors[entry] = rotation[entry / count, entry % count];
        }

        SingleThread.Instance.Combine<Complex>(basis, factors, basis[..count]);
        return basis[..count];
    }

    /// <summary>
    /// Takes Arnoldi steps, each of which adds a vector to the basis and a column to the projected matrix. Returns the
    /// number of columns, which is less than the matrix holds if the Krylov space has become invariant.
    /// </summary>
    private static int Expand(ComplexMap map, List<Complex[]> basis, Complex[,] projected)
    {
        for (int column = basis.Count - 1; column < projected.GetLength(1); column++)
        {
            var next = new Complex[map.Range.Count];
            map.Apply(basis[column], next);
            Complex[] products = map.Communicator.Orthogonalize(basis, next);
            for (int row = 0; row <= column; row++)
            {
                projected[row, column] = products[row];
            }

            double norm = map.Communicator.Norm(next);
            if (norm <= 1e-13 * products.Max(product => product.Magnitude))
            {
                return column + 1;
            }

            projected[column + 1, column] = norm;
            VectorMath.Scale<Complex>(next, 1 / norm);
            basis.Add(next);
        }

        return projected.GetLength(1);
    }
}
