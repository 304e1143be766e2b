using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Threads;
using KiteVerify.CellMethod.Assembly;
using Pack = System.Numerics.Vector<double>;

namespace KiteVerify.CellMethod.Spectral.Pencils;

/// <summary>
/// The dense matrices of the plane eigenproblem C M_ε⁻¹ Cᵀ f = ω² M_μ f, for each class of equal cells on this MPI
/// rank. The problem is hybridized: the vector field is free on each cell, and Lagrange multipliers λ on the halves of
/// the edges make it tangentially continuous.
/// Let y = (f, λ) hold a cell's scalar unknowns and its multipliers. The cell's share of fᵀ C M_ε⁻¹ Cᵀ f is then ‖W y‖²
/// with W = M_ε^(−1/2) T. The template T = [Ĉᵀ, −Jᵀ] is the same for all cells; Ĉ is the reference curl and J takes the
/// jumps across half-edges. The blocks of Wᵀ W are named [K, −Bᵀ; −B, S].
/// </summary>
/// <remarks>A <c>Pack</c> is a SIMD vector, which carries another right-hand side in each of its lanes.</remarks>
internal sealed class CellMatrices
{
    /// <summary>
    /// The matrices W of cells that are not uniform (straight, in a constant medium) are kept if together they take no
    /// more than this. Otherwise they are built again whenever they are needed.
    /// </summary>
    public const long KeptBytes = 64 << 20;

    private readonly IDiscretization discretization;
    private readonly DenseMatrix template;
    private readonly UniformCells uniform;

    /// <summary>
    /// For each uniform class, the small factors from which <see cref="UniformCells"/> applies W. Other classes have
    /// null.
    /// </summary>
    private readonly double[]?[] roots;

    /// <summary>The matrix W of each other class, once it is built. The array is null if these are not kept.</summary>
    private readonly DenseMatrix?[]? gradients;
    private readonly double[] scalarWeights;
    private readonly DenseMatrix?[] scalarMasses;

    public CellMatrices(IDiscretization discretization, IThreadTeam threads)
    {
        this.discretization = discretization;
        IElement element = discretization.Element;
        DenseMatrix curl = (element.Magnetic.FromConforming.Transposed() * element.Curl).Transposed();
        Size = SizeOf(element);
        template = new(element.Electric.Size, Size);
        template.Add(1, curl);
        if (Size > curl.Columns)
        {
            template.Add(-1, Multipliers.Jumps(element.Electric, element.Shape), 0, curl.Columns);
        }

        Classes = new(discretization);
        uniform = new(discretization, template);
        roots = new double[Classes.Count][];
        scalarWeights = new double[Classes.Count];
        scalarMasses = new DenseMatrix[Classes.Count];
        var scalars = new CornerIntegrals(discretization.System, element, FieldKind.Magnetic);
        bool isDiagonal =
            discretization.FollowsFromElement && element.Magnetic is { IsOrthonormal: true, Components: 1 }
            && element.Magnetic.FromConforming.Values.SequenceEqual(DenseMatrix.Identity(curl.Columns).Values);
        threads.ForEach(Classes.Count, cellClass =>
        {
            int cell = CellOf(cellClass);
            roots[cellClass] = uniform.Includes(cell) ? uniform.Roots(cell) : null;
            scalarWeights[cellClass] = isDiagonal && scalars.IsUniform(cell) ? scalars.Weight(cell, 0, 1, 0).ZZ : 0;
        });
        double gradientBytes = 8.0 * template.Values.Length * roots.Count(root => root is null);
        gradients = gradientBytes <= KeptBytes ? new DenseMatrix?[Classes.Count] : null;
    }

    /// <summary>The length of y.</summary>
    public int Size { get; }

    public CellClasses Classes { get; }

    /// <summary>
    /// Whether the mesh is so small that iterative refinement of every solve would take only moments.
    /// </summary>
    public bool AreFew => 8.0 * template.Values.Length * discretization.System.Mesh.CellCount <= KeptBytes;

    /// <summary>
    /// Returns the length of y for an element: its scalar functions and the multipliers of all half-edges.
    /// </summary>
    public static int SizeOf(IElement element) =>
        element.Magnetic.Size + element.Shape.Corners * 2 * Multipliers.PerSide(element.Electric);

    /// <summary>Returns how many of the leading entries of y no other cell shares.</summary>
    public static int PrivateOf(IElement element) =>
        element.Magnetic.Places[0].Entity == DofEntity.Cell ? element.Magnetic.Size : 0;

    /// <summary>Returns ‖W y‖² in each lane.</summary>
    public Pack Energy(int cellClass, ReadOnlySpan<Pack> y)
    {
        Span<Pack> field = stackalloc Pack[template.Rows];
        Field(cellClass, y, field);
        Pack sum = default;
        foreach (Pack entry in field)
        {
            sum += entry * entry;
        }

        return sum;
    }

    /// <summary>Overwrites y with Wᵀ (W y).</summary>
    public void Force(int cellClass, Span<Pack> y)
    {
        Span<Pack> field = stackalloc Pack[template.Rows];
        DenseMatrix matrix = Field(cellClass, y, field);
        if (roots[cellClass] is { } own)
        {
            uniform.Weigh(own, field, transposed: true);
        }

        matrix.ApplyTransposed(field, y);
    }

    /// <summary>
    /// Writes the upper triangle of Wᵀ W − shift × M_μ, row by row. M_μ acts on the entries of f only.
    /// </summary>
    public void Shifted(int cellClass, double shift, Span<double> matrix)
    {
        if (roots[cellClass] is { } own)
        {
            uniform.Stiffness(own, matrix);
        }
        else
        {
            const int Depth = 48;
            DenseMatrix gradient = Gradient(cellClass);
            matrix.Clear();
            for (int row = 0; row < gradient.Rows; row += Depth)
            {
                ReadOnlySpan<double> rows =
                    gradient.Values.AsSpan(row * Size, Math.Min(Depth, gradient.Rows - row) * Size);
                RankUpdate.Add(matrix, Size, 0, rows, rows);
            }
        }

        DenseMatrix? mass = ScalarMass(cellClass);
        for (int row = 0; row < discretization.Element.Magnetic.Size; row++)
        {
            matrix[row * Size + row] -= shift * scalarWeights[cellClass];
            if (mass is not null)
            {
                VectorMath.AddScaled(matrix.Slice(row * Size, mass.Columns), -shift, mass.Row(row));
            }
        }
    }

    /// <summary>
    /// Returns w if the cell's M_μ is w times the identity in the basis of the unknowns, and otherwise zero.
    /// </summary>
    public double ScalarWeight(int cellClass) => scalarWeights[cellClass];

    /// <summary>
    /// Returns the cell's M_μ in the basis of the unknowns, or null if a <see cref="ScalarWeight"/> stands for it.
    /// </summary>
    public DenseMatrix? ScalarMass(int cellClass) =>
        scalarWeights[cellClass] > 0 ? null : scalarMasses[cellClass] ??= BuildScalarMass(cellClass);

    private int CellOf(int cellClass) => discretization.Partition.OwnedCells[Classes.First(cellClass)];

    /// <summary>
    /// Sets <c>field</c> to W y. Returns the dense matrix that it applied: T for a uniform cell, and W for any other.
    /// </summary>
    private DenseMatrix Field(int cellClass, ReadOnlySpan<Pack> y, Span<Pack> field)
    {
        DenseMatrix matrix = roots[cellClass] is null ? Gradient(cellClass) : template;
        matrix.Apply(y, field);
        if (roots[cellClass] is { } own)
        {
            uniform.Weigh(own, field, transposed: false);
        }

        return matrix;
    }

    private DenseMatrix Gradient(int cellClass) =>
        gradients is null ? BuildGradient(cellClass) : gradients[cellClass] ??= BuildGradient(cellClass);

    private DenseMatrix BuildScalarMass(int cellClass)
    {
        IReferenceSpace space = discretization.Element.Magnetic;
        var whole = new DenseMatrix(space.Size, space.Size);
        foreach (var (first, mass) in MassBlocks(FieldKind.Magnetic, cellClass))
        {
            DenseMatrix toWorking = space.FromConforming.Block(first, mass.Rows, first, mass.Rows).Transposed();
            whole.Add(1, toWorking * (toWorking * mass).Transposed(), first, first);
        }

        return whole;
    }

    /// <summary>Forms W, with a Cholesky factor as the square root of each block of M_ε.</summary>
    private DenseMatrix BuildGradient(int cellClass)
    {
        var gradient = new DenseMatrix(template.Rows, Size);
        template.Values.CopyTo(gradient.Values, 0);
        foreach (var (first, mass) in MassBlocks(FieldKind.Electric, cellClass))
        {
            gradient.DivideByRoot(mass, first);
        }

        return gradient;
    }

    /// <summary>
    /// Returns the diagonal blocks of a cell's mass: one for each corner (the part of the cell at one vertex), or one
    /// in all where the corners share their functions.
    /// </summary>
    private List<MassBlock> MassBlocks(FieldKind field, int cellClass)
    {
        var blocks = new List<MassBlock>();
        for (int corner = 0; corner < discretization.Element.Shape.Corners; corner++)
        {
            var (first, count) = discretization.Element.Space(field).Support(corner);
            if (corner == 0 || blocks[^1].First != first)
            {
                blocks.Add(new(first, new(count, count)));
            }

            blocks[^1].Mass.Add(1, discretization.CornerMass(field, CellOf(cellClass), corner));
        }

        return blocks;
    }

    private sealed record MassBlock(int First, DenseMatrix Mass);
}
