using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Kernel;
using KiteVerify.Algebra.Threads;
using static KiteVerify.Algebra.Dense.Scalars;

namespace KiteVerify.Algebra.Krylov;

/// <summary>
/// A matrix for which any thread can compute any rows of a product, without communication between MPI ranks.
/// </summary>
internal interface IRowOperator<T> : IOperator<T>
{
    /// <summary>
    /// Computes the entries of the product with x from <paramref name="firstRow"/> on, as many as
    /// <paramref name="rows"/> holds.
    /// </summary>
    void Apply(ReadOnlySpan<T> x, int firstRow, Span<T> rows);
}

/// <summary>
/// The inner product xᴴ M y of a mass matrix M, with the orthonormalization that the Krylov methods and the eigenvalue
/// search build on it. The vectors are spread over MPI ranks, and every rank must make the same calls.
/// </summary>
internal sealed class MassProduct<T>(IOperator<T> matrix, ICommunicator communicator, IThreadTeam? threads = null)
    where T : unmanaged, INumberBase<T>
{
    private const int MostPasses = 5;

    private readonly List<T[]> weighted = [];
    private T[]? copy;

    public IOperator<T> Matrix => matrix;

    public IndexRange Range => matrix.Rows;

    public ICommunicator Communicator => communicator;

    public IThreadTeam Threads { get; } = threads ?? SingleThread.Instance;

    /// <summary>Returns M x, in a buffer that is valid until the next call of any method.</summary>
    public ReadOnlySpan<T> Times(ReadOnlySpan<T> x)
    {
        matrix.Apply(x, Weighted(0));
        return weighted[0];
    }

    /// <summary>Writes M x into the results, for each x of the vectors.</summary>
    public void Times(IReadOnlyList<T[]> vectors, IReadOnlyList<T[]> results)
    {
        VectorBlocks.Piece<T> product = Weigh(vectors);
        Threads.ForPieces(Range.Count, VectorBlocks.Share(Range.Count), (first, end) =>
        {
            for (int k = 0; k < vectors.Count; k++)
            {
                product(k, first, results[k].AsSpan(first..end));
            }
        });
    }

    /// <summary>Returns the real part of xᴴ M y.</summary>
    public double Dot(T[] x, T[] y) => Re(Products([x], [y])[0]);

    public double Norm(T[] x) => Math.Sqrt(Dot(x, x));

    /// <summary>Returns the row-major matrix whose entry (i, j) is leftᵢᴴ M rightⱼ.</summary>
    public T[] Products(IReadOnlyList<T[]> left, IReadOnlyList<T[]> right)
    {
        T[] products = Threads.Products(left, right.Count, Weigh(right));
        communicator.Sum(Parts(products.AsSpan()));
        return products;
    }

    /// <summary>
    /// Makes x orthogonal to an orthonormal basis and then normalizes it, in place. Returns the norm that x had between
    /// those two steps.
    /// </summary>
    public double Orthonormalize(T[] x, IReadOnlyList<T[]> basis) => Re(OrthonormalizeBlock([x], basis)[^1]);

    public double Orthonormalize(Span<T> x, IReadOnlyList<T[]> basis)
    {
        copy ??= new T[Range.Count];
        x.CopyTo(copy);
        double norm = Orthonormalize(copy, basis);
        copy.CopyTo(x);
        return norm;
    }

    /// <summary>
    /// Makes a block of vectors orthonormal, and orthogonal to a basis, in place, by repeated block Gram–Schmidt. A
    /// vector of which nothing is left becomes zero.
    /// </summary>
    /// <param name="roughly">Whether to stop after one pass, whatever rounding error that leaves.</param>
    /// <returns>
    /// The row-major matrix C for which the old block is [basis, new block] C. Its last rows are upper triangular.
    /// </returns>
    public T[] OrthonormalizeBlock(IReadOnlyList<T[]> block, IReadOnlyList<T[]> basis, bool roughly = false)
    {
        List<T[]> all = [.. basis, .. block];
        T[]? total = null;
        for (int pass = 1; ; pass++)
        {
            // Gram–Schmidt leaves rounding errors in proportion to what it removed, so it repeats until that is little.
            T[] shares = Products(all, block);
            bool settled = GramSchmidt.Factor<T>(shares, block.Count, last: pass == MostPasses);
            Threads.Combine<T>(all, GramSchmidt.Invert<T>(shares, block.Count), block);
            total = total is null ? shares : GramSchmidt.Compose<T>(total, shares, block.Count);
            if (settled || roughly || pass == MostPasses)
            {
                return total;
            }
        }
    }

    /// <summary>
    /// Returns a pseudo-random vector that depends only on the seed and on the numbering of the unknowns.
    /// </summary>
    public T[] Noise(int seed)
    {
        T[] values = LargeArrays.Allocate<T>(Range.Count);
        for (int i = 0, first = Range.First; i < values.Length; i++)
        {
            ulong index = ((ulong)seed << 32) + (ulong)(first + i);
            values[i] = Create<T>(Krylov.Noise.At(index), IsComplex<T>() ? Krylov.Noise.At(index + (1UL << 31)) : 0);
        }

        return values;
    }

    private T[] Weighted(int index)
    {
        if (index == weighted.Count)
        {
            weighted.Add(new T[Range.Count]);
        }

        return weighted[index];
    }

    /// <summary>
    /// Returns a function that gives any piece of M x for each of the vectors. Where M allows it, the pieces are
    /// computed on demand.
    /// </summary>
    private VectorBlocks.Piece<T> Weigh(IReadOnlyList<T[]> vectors)
    {
        if (matrix is IRowOperator<T> byRows)
        {
            return (k, first, rows) => byRows.Apply(vectors[k], first, rows);
        }

        for (int k = 0; k < vectors.Count; k++)
        {
            matrix.Apply(vectors[k], Weighted(k));
        }

        return (k, first, rows) => weighted[k].AsSpan(first, rows.Length).CopyTo(rows);
    }
}
