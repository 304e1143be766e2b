using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Spectral.Pencils;

namespace KiteVerify.CellMethod.Implicit.Kernel;

/// <summary>
/// The matrices without geometry that every <see cref="CorrectedBatch{T}"/> uses to correct a step near implicit cells.
/// They are the reference curl Ĉ, from the vector field to the scalar one, and the matrix J of the vector field's
/// tangential jumps across half-edges. They act on one cell in each SIMD lane.
/// </summary>
internal sealed unsafe class CorrectionTemplates<T>
    where T : unmanaged, ILanes<T>
{
    private readonly SharedMatrix<T> curl;
    private readonly SharedMatrix<T> transposed;
    private readonly (int Scalars, int Vectors) sizes;

    /// <summary>
    /// The nonzero entries of Jᵀ. In the standard (mirror) basis each trace has two, and the rest is rounding.
    /// </summary>
    private readonly List<(int Row, int Column, double Value)> traces = [];

    public CorrectionTemplates(IElement element)
    {
        (curl, transposed) = (new(element.Curl), new(element.Curl.Transposed()));
        sizes = (element.Curl.Rows, element.Curl.Columns);
        Jumps = Multipliers.Jumps(element.Electric, element.Shape);
        for (int i = 0; i < Jumps.Values.Length; i++)
        {
            ref double value = ref Jumps.Values[i];
            value = Math.Abs(value) > 1e-13 ? value : 0;
            if (value != 0)
            {
                traces.Add((i / Jumps.Columns, i % Jumps.Columns, value));
            }
        }
    }

    /// <summary>The matrix Jᵀ.</summary>
    public DenseMatrix Jumps { get; }

    /// <summary>Adds factor × Ĉ vector to <c>scalar</c>.</summary>
    public void AddCurl(Span<T> vector, double factor, Span<T> scalar)
    {
        Bounds.Assert((scalar.Length, vector.Length) == sizes);
        Add(curl, vector, factor, scalar);
    }

    /// <summary>Adds Ĉᵀ scalar to <c>vector</c>.</summary>
    public void AddTransposedCurl(Span<T> scalar, Span<T> vector)
    {
        Bounds.Assert((scalar.Length, vector.Length) == sizes);
        Add(transposed, scalar, 1, vector);
    }

    /// <summary>Sets <c>vector</c> to −Jᵀ λ, the force of the Lagrange multipliers λ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Lift(ReadOnlySpan<T> multipliers, Span<T> vector)
    {
        vector.Clear();
        foreach (var (row, column, value) in CollectionsMarshal.AsSpan(traces))
        {
            vector[row] = T.MultiplySubtract(T.Broadcast(value), multipliers[column], vector[row]);
        }
    }

    private static void Add(SharedMatrix<T> matrix, Span<T> x, double factor, Span<T> y)
    {
        T scale = T.Broadcast(factor);
        fixed (T* from = x, to = y)
        {
            var nothing = new FetchAhead(from, from, 1);
            matrix.AddProduct(from, &scale, to, ref nothing);
        }
    }
}
