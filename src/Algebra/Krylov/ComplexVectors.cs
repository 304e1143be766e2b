using System.Numerics;
using KiteVerify.Algebra.Dense;
using static KiteVerify.Algebra.Dense.Scalars;

namespace KiteVerify.Algebra.Krylov;

/// <summary>
/// Operations on complex vectors that are spread over MPI ranks, in the Euclidean inner product, for Arnoldi's method.
/// Every rank must call the methods that take a communicator.
/// </summary>
internal static class ComplexVectors
{
    public static double Norm(this ICommunicator ranks, ReadOnlySpan<Complex> x) =>
        Math.Sqrt(ranks.Sum(VectorMath.Dot(Parts(x), Parts(x))));

    /// <summary>Returns qᴴ x for each vector q of the basis.</summary>
    public static Complex[] Products(this ICommunicator ranks, List<Complex[]> basis, ReadOnlySpan<Complex> x)
    {
        var products = new Complex[basis.Count];
        for (int i = 0; i < products.Length; i++)
        {
            products[i] = VectorMath.Dot<Complex>(basis[i], x);
        }

        ranks.Sum(Parts(products.AsSpan()));
        return products;
    }

    /// <summary>
    /// Makes x orthogonal to an orthonormal basis, in place, by two passes of classical Gram–Schmidt. Returns the
    /// coefficients of the part that was removed.
    /// </summary>
    public static Complex[] Orthogonalize(this ICommunicator ranks, List<Complex[]> basis, Span<Complex> x)
    {
        var total = new Complex[basis.Count];
        for (int pass = 0; pass < 2; pass++)
        {
            Complex[] products = ranks.Products(basis, x);
            for (int i = 0; i < products.Length; i++)
            {
                VectorMath.AddScaled(x, -products[i], basis[i]);
                total[i] += products[i];
            }
        }

        return total;
    }

    /// <summary>Returns Σ coefficient(i) × vectors[i] over the first <paramref name="count"/> vectors.</summary>
    public static Complex[] Combine(List<Complex[]> vectors, int count, Func<int, Complex> coefficient)
    {
        var sum = new Complex[vectors[0].Length];
        for (int i = 0; i < count; i++)
        {
            VectorMath.AddScaled(sum, coefficient(i), vectors[i]);
        }

        return sum;
    }
}
