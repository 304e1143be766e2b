using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Assembly;
using Pack = System.Numerics.Vector<double>;

namespace KiteVerify.CellMethod.Spectral.Pencils;

/// <summary>
/// W = (R ⊗ I) T of straight cells in one medium, where the vector's basis is orthonormal. All share the template T.
/// A cell has only the inverse roots R of its corners' weights, and Wᵀ W is a sum of shared matrices.
/// </summary>
internal sealed class UniformCells(IDiscretization discretization, DenseMatrix template)
{
    private readonly CornerIntegrals integrals = new(discretization.System, discretization.Element, FieldKind.Electric);
    private readonly IReferenceSpace space = discretization.Element.Electric;
    private readonly int corners = discretization.Element.Shape.Corners;
    private readonly int components = discretization.Element.Electric.Components;

    // By corner and pair of components a ≥ b, the packed upper triangle of T_aᵀ T_b + T_bᵀ T_a.
    private double[][] Products => field ??= BuildProducts();

    private int PerComponent => template.Rows / (corners * components);

    public bool Includes(int cell) =>
        discretization.FollowsFromElement && space.IsOrthonormal && components > 1 && integrals.IsUniform(cell);

    /// <summary>The lower triangular R of each corner, row by row.</summary>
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

    /// <summary>The upper triangle of Wᵀ W, and zeros below it.</summary>
    public void Stiffness(ReadOnlySpan<double> roots, Span<double> matrix)
    {
        int size = template.Columns, term = 0;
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

                VectorMath.AddScaled(packed, a == b ? weight / 2 : weight, Products[term++]);
            }
        }

        for (int i = 0; i < size; packed = packed[(size - i)..], i++)
        {
            packed[..(size - i)].CopyTo(matrix[(i * size + i)..]);
            matrix.Slice(i * size, i).Clear();
        }
    }

    /// <summary>Multiplies by R ⊗ I or by its transpose.</summary>
    public void Weigh(ReadOnlySpan<double> roots, Span<Pack> field, bool transposed)
    {
        for (int step = 0; step < corners * components; step++)
        {
            int row = transposed ? step : corners * components - 1 - step, a = row % components;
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
