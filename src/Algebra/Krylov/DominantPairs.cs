using System.Numerics;
using KiteVerify.Algebra.Dense;

namespace KiteVerify.Algebra.Krylov;

/// <summary>
/// An eigenvalue θ of an operator A, its eigenvector x of unit length, and the relative residual ‖A x − θ x‖ / |θ|.
/// </summary>
internal sealed record DominantPair(Complex Value, Complex[] Vector, double Residual);

/// <summary>
/// Finds the eigenpairs of greatest magnitude of a complex operator A, a few at a time, for the search for resonances.
/// It builds a partial Schur form A Q = Q T. Each round starts afresh, orthogonal to the Schur vectors Q found so far
/// (deflation), so it also finds the further copies of a repeated eigenvalue. Every MPI rank must make the same calls.
/// </summary>
/// <param name="iteration">The backend's Krylov method, or null for Arnoldi's.</param>
/// <param name="start">Gives another start vector for each seed.</param>
internal sealed class DominantPairs(ComplexMap map, IDominantIteration? iteration, Func<int, Complex[]> start)
{
    /// <summary>Eigenvalues that agree this well are copies of one, and get orthogonal vectors.</summary>
    private const double Same = 1e-9;

    private readonly ICommunicator ranks = map.Communicator;

    // These hold the columns of Q, of A Q and of the upper triangular T.
    private readonly List<Complex[]> basis = [];
    private readonly List<Complex[]> images = [];
    private readonly List<Complex[]> triangle = [];

    public int Count => basis.Count;

    /// <summary>
    /// Finds about <paramref name="count"/> further eigenpairs, none with a magnitude below <paramref name="floor"/>.
    /// Returns an empty list if there are no more, and null if none converged.
    /// </summary>
    public List<DominantPair>? More(int count, double floor)
    {
        Complex[] first = start(Count);
        double norm = ranks.Norm(first);
        ranks.Orthogonalize(basis, first);
        if (ranks.Norm(first) <= 1e-10 * norm)
        {
            return [];
        }

        int known = Count;
        List<Complex[]>? found = (iteration ?? new Arnoldi()).Run(map with { Apply = Deflated }, first, count, floor);
        foreach (Complex[] vector in found ?? [])
        {
            Append(vector);
        }

        if (Count == known)
        {
            return found is [] ? [] : null;
        }

        Triangulate(known);
        return [.. Enumerable.Range(known, Count - known).Select(Pair)];
    }

    private void Deflated(ReadOnlySpan<Complex> x, Span<Complex> y)
    {
        map.Apply(x, y);
        ranks.Orthogonalize(basis, y);
    }

    // Appends a vector to Q unless it adds no new direction. A backend in real arithmetic proposes both x and ix.
    private void Append(Complex[] vector)
    {
        double before = ranks.Norm(vector);
        ranks.Orthogonalize(basis, vector);
        double norm = ranks.Norm(vector);
        if (norm > 1e-4 * before)
        {
            VectorMath.Scale<Complex>(vector, 1 / norm);
            basis.Add(vector);
            images.Add(new Complex[vector.Length]);
            map.Apply(vector, images[^1]);
        }
    }

    /// <summary>Turns the vectors from <paramref name="first"/> on into Schur vectors.</summary>
    private void Triangulate(int first)
    {
        List<Complex[]> vectors = basis[first..], products = images[first..];
        var block = new Complex[vectors.Count, vectors.Count];
        for (int column = 0; column < vectors.Count; column++)
        {
            foreach (var (row, product) in ranks.Products(vectors, products[column]).Index())
            {
                block[row, column] = product;
            }
        }

        Complex[,] rotation = new SchurForm(block, vectors.Count).U;
        for (int k = 0; k < vectors.Count; k++)
        {
            basis[first + k] = ComplexVectors.Combine(vectors, vectors.Count, i => rotation[i, k]);
            images[first + k] = ComplexVectors.Combine(products, vectors.Count, i => rotation[i, k]);
            triangle.Add(ranks.Products(basis[..(first + k + 1)], images[first + k]));
        }
    }

    /// <summary>
    /// Returns the eigenpair of one diagonal entry of T. Back substitution gives the eigenvector of T, whose entries
    /// are the shares of the Schur vectors in that of A.
    /// </summary>
    private DominantPair Pair(int index)
    {
        Complex value = triangle[index][index];
        var shares = new Complex[index + 1];
        Complex[] sums = [.. triangle[index]];
        shares[index] = 1;
        for (int i = index - 1; i >= 0; i--)
        {
            Complex gap = value - triangle[i][i];
            shares[i] = gap.Magnitude > Same * value.Magnitude ? sums[i] / gap : 0;
            VectorMath.AddScaled(sums.AsSpan(0, i), shares[i], triangle[i]);
        }

        Complex[] vector = ComplexVectors.Combine(basis, index + 1, i => shares[i]);
        Complex[] residual = ComplexVectors.Combine(images, index + 1, i => shares[i] / value);
        VectorMath.AddScaled<Complex>(residual, -1, vector);
        double norm = ranks.Norm(vector);
        VectorMath.Scale<Complex>(vector, 1 / norm);
        return new(value, vector, ranks.Norm(residual) / norm);
    }
}
