using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Assembly;
using Pack = System.Numerics.Vector<double>;

namespace KiteVerify.CellMethod.Spectral.Pencils;

/// <summary>
/// A compact form of the matrix W = M_ε^(−1/2) T of <see cref="CellMatrices"/>, for uniform cells: straight ones in a
/// constant medium. T is the template, which holds the curl and the jumps and is the same for all cells.
/// In an orthonormal basis the vector field's mass on a corner (the part of a cell at one vertex) is G ⊗ I, with a
/// 2 × 2 weight G. So W = (R ⊗ I) T, where the root R is the inverse Cholesky factor of G on each corner. A cell keeps
/// only its roots, and Wᵀ W is a weighted sum of matrices that all cells share.
/// </summary>
internal sealed class UniformCells(IDiscretization discretization, DenseMatrix template)
{
    private readonly CornerIntegrals integrals = new(discretization.System, discretization.Element, FieldKind.Electric);
    private readonly IReferenceSpace space = discretization.Element.Electric;
    private readonly int corners = discretization.Element.Shape.Corners;
    private readonly int components = discretization.Element.Electric.Components;

    /// <summary>
    /// For each corner and each pair of components a ≥ b, the packed upper triangle of T_aᵀ T_b + T_bᵀ T_a. T_a holds
    /// the template's rows of component a on that corner.
    /// </summary>
    private double[][] Products => field ??= BuildProducts();

    private int PerComponent => template.Rows / (corners * components);

    /// <summary>Tells whether a cell's W has this form.</summary>
    public bool Includes(int cell) =>
        discretization.FollowsFromElement && space.IsOrthonormal && components > 1 && integrals.IsUniform(cell);

    /// <summary>Returns the lower triangular R of each corner of a cell, row by row.</summary>
    public double[] Roots(int cell)
    {
        double[] roots = new double[corners * components * components];
        for (int corner = 0; corner < corners; corner++)
        {
            Matrix3 weight = integrals.Weight(cell, corner, 1, 0);
            DenseMatrix.Create(components, components, (a, b) => weight[space.Axis(a), space.Axis(b)])
                .InverseCholeskyFactor().Values.CopyTo(roots, corner * components * components);
        }

        return roots;
    }

    /// <summary>Writes the upper triangle of Wᵀ W, and zeros below it.</summary>
    public void Stiffness(ReadOnlySpan<double> roots, Span<double> matrix)
    {
        int size = template.Columns, term = 0;

        // The packed triangle is summed at the end of the matrix's own storage, and then unpacked row by row.
        Span<double> packed = matrix[^Products[0].Length..];
        packed.Clear();
        for (int row = 0; row < corners * components; row++)
        {
            var (corner, a) = Math.DivRem(row, components);
            for (int b = 0; b <= a; b++)
            {
                double weight = 0;
                for (int k = corner * components + a; k < (corner + 1) * components; k++)
                {
                    weight += roots[k * components + a] * roots[k * components + b];
                }

                VectorMath.AddScaled(packed, a == b ? weight / 2 : weight, Products[term]);
                term++;
            }
        }

        for (int i = 0; i < size; i++)
        {
            packed[..(size - i)].CopyTo(matrix[(i * size + i)..]);
            matrix.Slice(i * size, i).Clear();
            packed = packed[(size - i)..];
        }
    }

    /// <summary>
    /// Multiplies a cell's field by R ⊗ I or by its transpose, in place and in every SIMD lane. The rows are taken in
    /// the order in which none is overwritten before its last use.
    /// </summary>
    public void Weigh(ReadOnlySpan<double> roots, Span<Pack> field, bool transposed)
    {
        for (int step = 0; step < corners * components; step++)
        {
            int row = transposed ? step : corners * components - 1 - step;
            int a = row % components;
            Span<double> target = Component(field, row);
            VectorMath.Scale(target, roots[row * components + a]);
            for (int b = transposed ? a + 1 : 0; b < (transposed ? components : a); b++)
            {
                double entry = transposed ? roots[(row - a + b) * components + a] : roots[row * components + b];
                VectorMath.AddScaled(target, entry, Component(field, row - a + b));
            }
        }
    }

    private Span<double> Component(Span<Pack> field, int row) =>
        Scalars.Lanes<double>(field.Slice(row * PerComponent, PerComponent));

    private double[][] BuildProducts()
    {
        int size = template.Columns, length = PerComponent * size;
        List<double[]> products = [];
        for (int row = 0; row < corners * components; row++)
        {
            for (int other = row - row % components; other <= row; other++)
            {
                double[] matrix = new double[size * size], packed = new double[size * (size + 1) / 2];
                Span<double> a = template.Values.AsSpan(row * length, length);
                Span<double> b = template.Values.AsSpan(other * length, length);
                RankUpdate.Add<double>(matrix, size, 0, a, b);
                RankUpdate.Add<double>(matrix, size, 0, b, a);
                for (int i = 0, start = 0; i < size; start += size - i, i++)
                {
                    matrix.AsSpan(i * size + i, size - i).CopyTo(packed.AsSpan(start));
                }

                products.Add(packed);
            }
        }

        return [.. products];
    }
}
