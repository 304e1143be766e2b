namespace KiteVerify.CellMethod.Spectral;

/// <summary>
/// The dense matrices of this rank's cells. With y = (f, λ), a cell's conforming scalars and its multipliers, the cell's
/// share of fᵀ C M_ε⁻¹ Cᵀ f is ‖W y‖² for W = M_ε^(−1/2) [Ĉᵀ, −Jᵀ], and Wᵀ W = [K, −Bᵀ; −B, S].
/// </summary>
internal sealed class CellMatrices
{
    /// <summary>Up to this size the matrices W are kept. Beyond it they are built again when needed.</summary>
    public const long KeptBytes = 64 << 20;

    private readonly IDiscretization discretization;
    private readonly DenseMatrix template;
    private readonly DenseMatrix?[]? gradients;

    public CellMatrices(IDiscretization discretization)
    {
        this.discretization = discretization;
        IElement element = discretization.Element;
        DenseMatrix curl = (element.Scalar.FromConforming.Transposed() * element.Curl).Transposed();
        Size = SizeOf(element);
        template = new(element.Vector.Size, Size);
        template.Add(1, curl);
        if (Size > curl.Columns)
        {
            template.Add(-1, Multipliers.Jumps(element.Vector, element.Shape), 0, curl.Columns);
        }

        bool small = 8L * template.Values.Length * discretization.System.Mesh.CellCount <= KeptBytes;
        gradients = small ? new DenseMatrix?[discretization.Partition.OwnedCells.Length] : null;
    }

    /// <summary>The length of y.</summary>
    public int Size { get; }

    public bool AreKept => gradients is not null;

    public static int SizeOf(IElement element) => element.Scalar.Size + element.Shape.Corners * 2 * Multipliers.PerSide(element.Vector);

    /// <summary>W of the owned cell at this position.</summary>
    public DenseMatrix Gradient(int position) => gradients is null ? BuildGradient(position) : gradients[position] ??= BuildGradient(position);

    /// <summary>The upper triangle of Wᵀ W.</summary>
    public void Stiffness(int position, Span<double> matrix)
    {
        const int Depth = 48;
        DenseMatrix gradient = Gradient(position);
        matrix.Clear();
        for (int row = 0; row < gradient.Rows; row += Depth)
        {
            ReadOnlySpan<double> rows = gradient.Values.AsSpan(row * Size, Math.Min(Depth, gradient.Rows - row) * Size);
            DenseKernels.AddProduct(matrix, Size, 0, rows, rows);
        }
    }

    /// <summary>Adds factor × M_μ, in the conforming basis, to the scalars' part of a matrix on y.</summary>
    public void AddScalarMass(int position, double factor, Span<double> matrix)
    {
        foreach (var (first, mass) in MassBlocks(FieldKind.Scalar, position))
        {
            DenseMatrix toWorking = discretization.Element.Scalar.FromConforming.Block(first, mass.Rows, first, mass.Rows).Transposed();
            DenseMatrix conforming = toWorking * (toWorking * mass).Transposed();
            for (int row = 0; row < mass.Rows; row++)
            {
                VectorMath.AddScaled(matrix.Slice((first + row) * Size + first, mass.Rows), factor, conforming.Row(row));
            }
        }
    }

    private DenseMatrix BuildGradient(int position)
    {
        var gradient = new DenseMatrix(template.Rows, Size);
        template.Values.CopyTo(gradient.Values, 0);
        foreach (var (first, mass) in MassBlocks(FieldKind.Vector, position))
        {
            DivideByRoot(mass, gradient, first);
        }

        return gradient;
    }

    /// <summary>The diagonal blocks of a cell's mass: one for each corner, or one in all where the corners share their functions.</summary>
    private List<MassBlock> MassBlocks(FieldKind field, int position)
    {
        var blocks = new List<MassBlock>();
        for (int corner = 0; corner < discretization.Element.Shape.Corners; corner++)
        {
            var (first, count) = discretization.Element.Space(field).Support(corner);
            if (corner == 0 || blocks[^1].First != first)
            {
                blocks.Add(new(first, new(count, count)));
            }

            blocks[^1].Mass.Add(1, discretization.CornerMass(field, discretization.Partition.OwnedCells[position], corner));
        }

        return blocks;
    }

    /// <summary>rows ← L⁻¹ rows for mass = L Lᵀ. Skipping zeros makes it linear in the rows where the mass is G ⊗ I.</summary>
    private static void DivideByRoot(DenseMatrix mass, DenseMatrix rows, int first)
    {
        for (int k = 0; k < mass.Rows; k++)
        {
            double pivot = mass[k, k] > 0
                ? mass[k, k]
                : throw new ComputationException("A cell's mass is not positive definite in double precision: the basis or the cell is too ill-conditioned.");
            for (int i = k + 1; i < mass.Rows; i++)
            {
                if (mass[k, i] != 0)
                {
                    VectorMath.AddScaled(mass.Row(i)[i..], -mass[k, i] / pivot, mass.Row(k)[i..]);
                    VectorMath.AddScaled(rows.Row(first + i), -mass[k, i] / pivot, rows.Row(first + k));
                }
            }

            VectorMath.Scale(rows.Row(first + k), 1 / Math.Sqrt(pivot));
        }
    }

    private sealed record MassBlock(int First, DenseMatrix Mass);
}
