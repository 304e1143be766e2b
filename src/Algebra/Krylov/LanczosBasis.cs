using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Kernel;
using static KiteVerify.Algebra.Dense.Scalars;

namespace KiteVerify.Algebra.Krylov;

/// <summary>
/// S V = V H + Q R Eᵀ for S = (A − θ M)⁻¹ M, with [V, Q] orthonormal. Q is the next block, and E picks V's last.
/// H is in units of the lowest eigenvalue, so that its squares stay in range at any scale. Calls are collective.
/// </summary>
internal sealed class LanczosBasis<T>(ShiftedProblem<T> problem, IReadOnlyList<T[]> locked, int width, int seed)
    where T : unmanaged, INumberBase<T>
{
    private readonly MassProduct<T> mass = new(problem.Mass, problem.Communicator, problem.Threads);
    private readonly List<T[]> vectors = [];
    private readonly Stack<T[]> spare = [];

    // The rows of H up to the diagonal, then those of Q as far as V goes.
    private readonly List<T[]> rows = [];

    // The first vector that Q is coupled to.
    private int coupled;
    private int starts;

    /// <summary>Of V.</summary>
    public int Size { get; private set; }

    /// <summary>Takes Q into V.</summary>
    public void Expand()
    {
        FillGaps();
        List<T[]> block = vectors[Size..], next = block.ConvertAll(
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
        (coupled, Size) = (Size, Size + width);
    }

    /// <summary>The eigenpairs of H: whole, or only the vectors' entries in the last block.</summary>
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

    public double Residual(Ritz ritz, int index) => VectorMath.Norm(Parts(Coupling(ritz, index).AsSpan()));

    /// <summary>Some Ritz vectors, in the memory of V's first.</summary>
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

    /// <summary>Shrinks V to some Ritz vectors.</summary>
    public void Restart(Ritz ritz, List<int> chosen)
    {
        List<T[]> couplings = chosen.ConvertAll(index => Coupling(ritz, index));
        Vectors(ritz, chosen);
        vectors[chosen.Count..Size].ForEach(spare.Push);
        vectors.RemoveRange(chosen.Count, Size - chosen.Count);
        (coupled, Size) = (0, chosen.Count);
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

    /// <summary>R Eᵀ s.</summary>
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
    /// Starts afresh in the vectors of Q that the last block did not lead to, as far as rounding tells.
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

/// <summary>Eigenvalues in no order, and a row of entries of each one's vector.</summary>
internal sealed record Ritz(double[] Values, DenseMatrix Vectors)
{
    public List<int> Largest(int count)
    {
        List<int> order = [.. Enumerable.Range(0, Values.Length)];
        order.Sort((i, j) => Math.Abs(Values[j]).CompareTo(Math.Abs(Values[i])));
        return order[..Math.Min(count, order.Count)];
    }
}
