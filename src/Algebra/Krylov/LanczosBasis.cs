using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Kernel;
using static KiteVerify.Algebra.Dense.Scalars;

namespace KiteVerify.Algebra.Krylov;

/// <summary>
/// The state of the block Lanczos method for A x = λ M x at a shift θ. With S = (A − θ M)⁻¹ M it keeps the relation
/// S V = V H + Q R Eᵀ. Here V is the Krylov basis, Q is its next block of <c>width</c> vectors, H is the projection of
/// S, and R couples Q to the last block of V, which E picks. [V, Q] is M-orthonormal, and orthogonal to the
/// <c>locked</c> eigenvectors that are known already.
/// </summary>
/// <remarks>
/// H is scaled by the lowest eigenvalue, so that the squares of its entries stay in range at any physical scale. Every
/// MPI rank must make the same calls.
/// </remarks>
internal sealed class LanczosBasis<T>(ShiftedProblem<T> problem, IReadOnlyList<T[]> locked, int width, int seed)
    where T : unmanaged, INumberBase<T>
{
    private readonly MassProduct<T> mass = new(problem.Mass, problem.Communicator, problem.Threads);
    private readonly List<T[]> vectors = [];
    private readonly Stack<T[]> spare = [];

    // This holds the rows of H up to the diagonal, and then for each vector of Q its couplings to V.
    private readonly List<T[]> rows = [];

    // This is the first vector of V that Q is coupled to.
    private int coupled;
    private int starts;

    /// <summary>The number of vectors in V.</summary>
    public int Size { get; private set; }

    /// <summary>
    /// Takes one block Lanczos step: appends the block Q to the basis V, and makes the next Q from S Q.
    /// </summary>
    public void Expand()
    {
        FillGaps();
        List<T[]> block = vectors[Size..];
        List<T[]> next = block.ConvertAll(
            _ => spare.TryPop(out T[]? vector) ? vector : LargeArrays.Allocate<T>(mass.Range.Count));
        if (width > 1)
        {
            mass.Times(block, next);
            problem.Block!.Solve(next);
        }
        else
        {
            problem.Solve(mass.Times(block[0]), next[0]);
        }

        // The recurrence takes out the large shares, so that one pass over the whole basis does for the rest.
        T[] large = mass.OrthonormalizeBlock(next, vectors[coupled..], roughly: true);
        T[] shares = GramSchmidt.Compose<T>(large, mass.OrthonormalizeBlock(next, [.. locked, .. vectors]), width);
        VectorMath.Scale<T>(shares, problem.Unit);
        if (!double.IsFinite(VectorMath.Norm(Parts(shares.AsSpan()))))
        {
            throw new ComputationException("The eigensolver met a number that is not finite.");
        }

        rows.AddRange(next.ConvertAll(_ => new T[Size + 2 * width]));
        for (int i = 0; i < 2 * width; i++)
        {
            shares.AsSpan((locked.Count + Size + i) * width, width).CopyTo(rows[Size + i].AsSpan(Size));
        }

        vectors.AddRange(next);
        coupled = Size;
        Size += width;
    }

    /// <summary>
    /// Returns the eigenpairs of H. Unless <paramref name="whole"/> is set, only the eigenvectors' entries in the last
    /// block are computed, which is enough for the residuals.
    /// </summary>
    public Ritz Ritz(bool whole)
    {
        var matrix = new T[Size * Size];
        for (int i = 0; i < Size; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                matrix[i * Size + j] = i == j ? Create<T>(Re(rows[i][i])) : rows[i][j];
                matrix[j * Size + i] = Conjugate(matrix[i * Size + j]);
            }
        }

        var (values, entries) = HermitianForm.Solve(matrix, Size, whole ? Size : width);
        return new(values, entries);
    }

    /// <summary>Returns the norm of the residual of one Ritz pair.</summary>
    public double Residual(Ritz ritz, int index) => VectorMath.Norm(Parts(Coupling(ritz, index).AsSpan()));

    /// <summary>Returns the chosen Ritz vectors. They overwrite the first vectors of V.</summary>
    public List<T[]> Vectors(Ritz ritz, List<int> chosen)
    {
        var factors = new T[Size * chosen.Count];
        for (int entry = 0; entry < factors.Length; entry++)
        {
            var (i, k) = Math.DivRem(entry, chosen.Count);
            factors[entry] = FromParts<T>(ritz.Vectors.Row(chosen[k]))[i];
        }

        mass.Threads.Combine<T>(vectors[..Size], factors, vectors[..chosen.Count]);
        return vectors[..chosen.Count];
    }

    /// <summary>Shrinks V to the chosen Ritz vectors, which makes H diagonal (a thick restart).</summary>
    public void Restart(Ritz ritz, List<int> chosen)
    {
        List<T[]> couplings = chosen.ConvertAll(index => Coupling(ritz, index));
        Vectors(ritz, chosen);
        foreach (T[] dropped in vectors[chosen.Count..Size])
        {
            spare.Push(dropped);
        }

        vectors.RemoveRange(chosen.Count, Size - chosen.Count);
        coupled = 0;
        Size = chosen.Count;
        rows.Clear();
        rows.AddRange(vectors.ConvertAll(_ => new T[Size + width]));
        for (int k = 0; k < Size; k++)
        {
            rows[k][k] = Create<T>(ritz.Values[chosen[k]]);
            for (int i = 0; i < width; i++)
            {
                rows[Size + i][k] = couplings[k][i];
            }
        }
    }

    /// <summary>
    /// Returns R Eᵀ s for an eigenvector s of H. These are the coefficients of the Ritz vector's residual in the block
    /// Q.
    /// </summary>
    private T[] Coupling(Ritz ritz, int index)
    {
        Span<T> last = FromParts<T>(ritz.Vectors.Row(index))[^width..];
        var coupling = new T[width];
        for (int entry = 0; entry < width * width; entry++)
        {
            var (i, j) = Math.DivRem(entry, width);
            coupling[i] += rows[Size + i][Size - width + j] * last[j];
        }

        return coupling;
    }

    /// <summary>
    /// Puts a new random vector in each place of Q that is empty, as at the start, or whose coupling to V is only
    /// rounding (a breakdown of the recurrence).
    /// </summary>
    private void FillGaps()
    {
        for (int i = Size; i < Size + width; i++)
        {
            if (i < vectors.Count && Length(i) > 1e-15 * Length(Math.Max(0, i - width)))
            {
                continue;
            }

            T[] start = mass.Noise(seed * 4096 + starts++);
            mass.Orthonormalize(start, [.. locked, .. vectors.Where((_, index) => index != i)]);
            int replaced = i < vectors.Count ? 1 : 0;
            vectors.RemoveRange(i, replaced);
            rows.RemoveRange(i, replaced);
            vectors.Insert(i, start);
            rows.Insert(i, new T[Size + width]);
        }

        double Length(int row) => VectorMath.Norm(Parts(rows[row].AsSpan()));
    }
}

/// <summary>
/// The eigenpairs of the projected matrix H: the Ritz values in no order, and for each a row with entries of its
/// eigenvector.
/// </summary>
internal sealed record Ritz(double[] Values, DenseMatrix Vectors)
{
    /// <summary>
    /// Returns the indices of up to <paramref name="count"/> values of the greatest magnitude, largest first.
    /// </summary>
    public List<int> Largest(int count)
    {
        List<int> order = [.. Enumerable.Range(0, Values.Length)];
        order.Sort((i, j) => Math.Abs(Values[j]).CompareTo(Math.Abs(Values[i])));
        return order[..Math.Min(count, order.Count)];
    }
}
