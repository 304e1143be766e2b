using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Spectral.Pencils;

namespace KiteVerify.CellMethod.Implicit.Kernel;

/// <summary>The matrices without geometry that all corrected batches share.</summary>
internal sealed unsafe class CorrectionTemplates<T>
    where T : unmanaged, ILanes<T>
{
    private readonly SharedMatrix<T> curl;
    private readonly SharedMatrix<T> transposed;
    private readonly (int Scalars, int Vectors) sizes;

    // The entries of Jᵀ: a trace has two in the mirror basis, and the rest is rounding.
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

    /// <summary>Jᵀ.</summary>
    public DenseMatrix Jumps { get; }

    /// <summary>scalar += factor × Ĉ vector.</summary>
    public void AddCurl(Span<T> vector, double factor, Span<T> scalar)
    {
        Bounds.Assert((scalar.Length, vector.Length) == sizes);
        Add(curl, vector, factor, scalar);
    }

    /// <summary>vector += Ĉᵀ scalar.</summary>
    public void AddTransposedCurl(Span<T> scalar, Span<T> vector)
    {
        Bounds.Assert((scalar.Length, vector.Length) == sizes);
        Add(transposed, scalar, 1, vector);
    }

    /// <summary>vector = −Jᵀ λ.</summary>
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
