using KiteVerify.CellMethod.Bases;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Pml.Kernel;

/// <summary>
/// The two matrices with which the perfectly matched layer goes from a field's coefficients to its values at a cell's
/// quadrature points, and back by integration against the basis functions φ_i. Values are ordered by corner (the part
/// of a cell at one vertex), then by component, then by point.
/// </summary>
/// <remarks>
/// A point and its mirror image do not hold their two values, but the even and the odd part of them. That halves both
/// products, because each basis function is even or odd.
/// </remarks>
internal sealed class PointTransfer<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Builds both matrices.</summary>
    /// <param name="values">The basis, with a row for each value at a point and a column for each function.</param>
    /// <param name="rule">The quadrature rule of each corner.</param>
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

    /// <summary>
    /// The matrix from the coefficients to the even and odd parts. The field is even + odd at the first point of a
    /// pair, and even − odd at the second.
    /// </summary>
    public SharedMatrix<T> Evaluate { get; }

    /// <summary>
    /// The matrix that gives ∫ value φ_i dξ on the reference cell, from the sum and the difference of each pair's
    /// values.
    /// </summary>
    public SharedMatrix<T> Test { get; }

    public MirrorPairs Pairs { get; }

    /// <summary>The number of the field's coefficients in a cell.</summary>
    public int Size { get; }

    /// <summary>The number of steps of a <see cref="FetchAhead"/> that the two products take together.</summary>
    public int Fetches => Evaluate.Fetches + Test.Fetches;
}
