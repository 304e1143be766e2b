using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Solid;

namespace KiteVerify.CellMethod.Sweeps;

/// <summary>One field's assembled masses, and the maps between its batch layout and its independent unknowns.</summary>
internal sealed class AssembledField : IDisposable
{
    private readonly BatchDomain domain;
    private readonly FieldKind field;
    private readonly IOperator spread;
    private readonly IOperator collect;
    private readonly IOperator mass;
    private readonly double[] shares;
    private readonly double[] inBatches;
    private readonly double[] first;
    private readonly double[] second;
    private IOperator inverseMass;
    private long inverseEntries;

    public AssembledField(BatchDomain domain, FieldKind field)
    {
        (this.domain, this.field) = (domain, field);
        DenseMatrix fromConforming = domain.Element.Space(field).FromConforming;
        spread = domain.Backend.CreateMatrix(Copies(fromConforming));
        bool isIdentity = domain.Element.Space(field) is NodalSpace;
        collect = domain.Backend.CreateMatrix(Copies(isIdentity ? fromConforming : fromConforming.InverseTransposed()));
        mass = domain.Backend.CreateMatrix(domain.Discretization.AssembleMass(field));
        inverseMass = InverseMass(0);
        inBatches = new double[spread.Rows.Count];
        (first, second, shares, Load) = (NewVector(), NewVector(), NewVector(), NewVector());

        // collectᵀ spread counts the corners that hold a copy of each unknown.
        Array.Fill(first, 1);
        spread.Apply(first, inBatches);
        collect.ApplyTransposed(inBatches, shares);
        shares = Array.ConvertAll(shares, copies => 1 / Math.Round(copies));
    }

    /// <summary>The right-hand side that <see cref="AddSolution"/> takes.</summary>
    public double[] Load { get; }

    public long Bytes => 12 * inverseEntries + sizeof(double) * (inBatches.Length + 4L * Load.Length);

    public void SetLossWeight(double weight)
    {
        inverseMass.Dispose();
        inverseMass = InverseMass(weight);
    }

    /// <summary>The independent unknowns of a field in batch layout; valid until the next call.</summary>
    public double[] Unknowns(ReadOnlySpan<double> values)
    {
        collect.ApplyTransposed(values, first);
        for (int i = 0; i < first.Length; i++)
        {
            first[i] *= shares[i];
        }

        return first;
    }

    /// <summary>Load += the sum of loads given cell by cell.</summary>
    public void AddCellLoads(ReadOnlySpan<double> loads)
    {
        spread.ApplyTransposed(loads, second);
        VectorMath.AddScaled(Load, 1, second);
    }

    /// <summary>values += step × M⁻¹ Load.</summary>
    public void AddSolution(double step, Span<double> values)
    {
        inverseMass.Apply(Load, second);
        spread.Apply(second, inBatches);
        VectorMath.AddScaled(values, step, inBatches);
    }

    /// <summary>This rank's part of xᵀ M y.</summary>
    public double Product(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        mass.Apply(Unknowns(y), second);
        return VectorMath.Dot(Unknowns(x), second);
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

    // A row for each value of the batch layout: the cell's row of the local matrix, in the columns of
    // the cell's unknowns.
    private SparseRows Copies(DenseMatrix local)
    {
        BatchLayout layout = domain.Layout;
        IDofMap map = domain.Discretization.Dofs(field);
        double[] counts = new double[domain.Communicator.Size];
        counts[domain.Communicator.Rank] = (double)layout.BatchCount * layout.Lanes * local.Rows;
        domain.Communicator.Sum(counts);
        var rows = new SparseRowsBuilder(
            IndexRange.Of(Array.ConvertAll(counts, count => checked((int)count)), domain.Communicator.Rank), map.Range);
        int[][] used = [.. Enumerable.Range(0, local.Rows)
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
                foreach (int j in used[i])
                {
                    rows.Add(dofs[lane * local.Columns + j], local[i, j]);
                }

                rows.EndRow();
            }
        }

        return rows.Build();
    }
}
