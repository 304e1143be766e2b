using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Solid;

namespace KiteVerify.CellMethod.Sweeps;

/// <summary>
/// The assembled sparse mass matrix M of one field and its inverse, for <see cref="AssembledSweeper{T}"/>, with the
/// maps between the field's two forms. The time stepper stores a field in batch layout: cell by cell, interleaved for
/// SIMD, so that an unknown which neighbours share has several copies. The sparse matrices act on the independent
/// unknowns.
/// </summary>
internal sealed class AssembledField : IDisposable
{
    private readonly BatchDomain domain;
    private readonly FieldKind field;

    // The matrix spread takes the independent unknowns to the batch layout. The transpose of collect takes them back,
    // but adds up all copies of an unknown.
    private readonly IOperator spread;
    private readonly IOperator collect;
    private readonly IOperator mass;

    // This holds 1 / (number of copies) for each unknown.
    private readonly double[] shares;

    // These are scratch vectors: one in batch layout, and two of independent unknowns.
    private readonly double[] inBatches;
    private readonly double[] unknowns;
    private readonly double[] product;

    private IOperator inverseMass;
    private long inverseEntries;

    public AssembledField(BatchDomain domain, FieldKind field)
    {
        this.domain = domain;
        this.field = field;
        DenseMatrix fromConforming = domain.Element.Space(field).FromConforming;
        spread = domain.Backend.CreateMatrix(Copies(fromConforming));
        bool isIdentity = domain.Element.Space(field) is NodalSpace;
        collect = domain.Backend.CreateMatrix(Copies(isIdentity ? fromConforming : fromConforming.InverseTransposed()));
        mass = domain.Backend.CreateMatrix(domain.Discretization.AssembleMass(field));
        inverseMass = InverseMass(0);
        inBatches = new double[spread.Rows.Count];
        unknowns = NewVector();
        product = NewVector();
        shares = NewVector();
        Load = NewVector();

        // collectᵀ spread counts the corners that hold a copy of each unknown.
        Array.Fill(unknowns, 1);
        spread.Apply(unknowns, inBatches);
        collect.ApplyTransposed(inBatches, shares);
        shares = Array.ConvertAll(shares, copies => 1 / Math.Round(copies));
    }

    /// <summary>The right-hand side that <see cref="AddSolution"/> takes.</summary>
    public double[] Load { get; }

    public long Bytes => 12 * inverseEntries + sizeof(double) * (inBatches.Length + 4L * Load.Length);

    /// <summary>Replaces M⁻¹ by (M + weight × D)⁻¹, where D is the matrix of losses.</summary>
    public void SetLossWeight(double weight)
    {
        inverseMass.Dispose();
        inverseMass = InverseMass(weight);
    }

    /// <summary>
    /// Returns the independent unknowns of a field in batch layout. The next call overwrites the array.
    /// </summary>
    public double[] Unknowns(ReadOnlySpan<double> values)
    {
        collect.ApplyTransposed(values, unknowns);
        for (int i = 0; i < unknowns.Length; i++)
        {
            unknowns[i] *= shares[i];
        }

        return unknowns;
    }

    /// <summary>
    /// Assembles right-hand sides that are given cell by cell, in batch layout, and adds them to <see cref="Load"/>.
    /// </summary>
    public void AddCellLoads(ReadOnlySpan<double> loads)
    {
        spread.ApplyTransposed(loads, product);
        VectorMath.AddScaled(Load, 1, product);
    }

    /// <summary>Computes values += step × M⁻¹ Load, with <c>values</c> in batch layout.</summary>
    public void AddSolution(double step, Span<double> values)
    {
        inverseMass.Apply(Load, product);
        spread.Apply(product, inBatches);
        VectorMath.AddScaled(values, step, inBatches);
    }

    /// <summary>Returns this MPI rank's part of xᵀ M y, for two fields in batch layout.</summary>
    public double Product(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        mass.Apply(Unknowns(y), product);
        return VectorMath.Dot(Unknowns(x), product);
    }

    public void Dispose()
    {
        spread.Dispose();
        collect.Dispose();
        mass.Dispose();
        inverseMass.Dispose();
    }

    private double[] NewVector() => new double[spread.Columns.Count];

    private IOperator InverseMass(double lossWeight)
    {
        SparseRows rows = domain.Discretization.AssembleInverseMass(field, lossWeight);
        inverseEntries = rows.Values.Length;
        return domain.Backend.CreateMatrix(rows);
    }

    /// <summary>
    /// Builds a sparse matrix from the independent unknowns to the batch layout. The row of each value is its row of
    /// the cell's matrix <c>local</c>, placed in the columns of the cell's unknowns.
    /// </summary>
    private SparseRows Copies(DenseMatrix local)
    {
        BatchLayout layout = domain.Layout;
        IDofMap map = domain.Discretization.Dofs(field);
        double[] counts = new double[domain.Communicator.Size];
        counts[domain.Communicator.Rank] = (double)layout.BatchCount * layout.Lanes * local.Rows;
        domain.Communicator.Sum(counts);
        var rows = new SparseRowsBuilder(
            IndexRange.Of(Array.ConvertAll(counts, count => checked((int)count)), domain.Communicator.Rank), map.Range);
        int[][] nonzeroColumns = [.. Enumerable.Range(0, local.Rows)
            .Select(i => Enumerable.Range(0, local.Columns).Where(j => local[i, j] != 0).ToArray())];
        int[] dofs = new int[layout.Lanes * local.Columns];
        for (int batch = 0; batch < layout.BatchCount; batch++)
        {
            Array.Fill(dofs, -1);
            for (int lane = 0; lane < layout.Cells(batch).Length; lane++)
            {
                map.CellDofs(layout.Cells(batch)[lane], dofs.AsSpan(lane * local.Columns, local.Columns));
            }

            for (int row = 0; row < local.Rows * layout.Lanes; row++)
            {
                var (i, lane) = Math.DivRem(row, layout.Lanes);
                foreach (int j in nonzeroColumns[i])
                {
                    rows.Add(dofs[lane * local.Columns + j], local[i, j]);
                }

                rows.EndRow();
            }
        }

        return rows.Build();
    }
}
