using KiteVerify.CellMethod.Bases;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Pml.Kernel;

/// <summary>
/// A field's values at the points of a cell, by corner, component and point, and the transpose with weights.
/// A point and its mirror image hold the even and the odd part of their two values, which halves both
/// products for a basis of even and odd functions.
/// </summary>
internal sealed class PointTransfer<T>
    where T : unmanaged, ILanes<T>
{
    /// <param name="values">By point and function.</param>
    /// <param name="rule">That of each corner.</param>
    public PointTransfer(DenseMatrix values, Quadrature rule, MirrorPairs pairs)
    {
        DenseMatrix parts = new(values.Rows, values.Columns), weighted = new(values.Columns, values.Rows);
        for (int q = 0; q < values.Rows; q++)
        {
            int image = pairs.Image(q);
            for (int i = 0; i < values.Columns; i++)
            {
                parts[q, i] = (values[image, i] + (q <= image ? 1 : -1) * values[q, i]) / 2;
                weighted[i, q] = rule.Weights[q % rule.Count] * parts[q, i];
            }
        }

        (Evaluate, Test, Pairs, Size) = (new(parts), new(weighted), pairs, values.Columns);
    }

    /// <summary>The values are even + odd at the first point of a pair and even − odd at the second.</summary>
    public SharedMatrix<T> Evaluate { get; }

    /// <summary>∫ value φ_i dξ, from the sum and the difference of each pair's values.</summary>
    public SharedMatrix<T> Test { get; }

    public MirrorPairs Pairs { get; }

    /// <summary>The field's coefficients.</summary>
    public int Size { get; }

    public int Fetches => Evaluate.Fetches + Test.Fetches;
}
