using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Loads;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Sweeps;

/// <summary>
/// Carries out a pass over the mesh, u += a M⁻¹(Cᵀ f + loads) and then f += b M⁻¹(−C u + loads), with the backend's
/// assembled sparse matrices. Here u is the electric and f the magnetic field, C the discrete curl, M each field's
/// mass, a and b are step lengths, and the loads are sources and losses. It serves any element, and is used for those
/// without a fast matrix-free kernel. <see cref="ISweeper{T}"/> describes the methods.
/// </summary>
internal sealed class AssembledSweeper<T>(BatchDomain domain) : ISweeper<T>
    where T : unmanaged, ILanes<T>
{
    private readonly IOperator curl = domain.Backend.CreateMatrix(domain.Discretization.AssembleCurl());
    private readonly AssembledField[] fields = [new(domain, FieldKind.Electric), new(domain, FieldKind.Magnetic)];
    private readonly BatchField<T>?[] cellLoads = new BatchField<T>?[2];

    // For each field, this holds what the loads keep from before an update until after it, for the energy balance.
    private readonly BatchField<T>?[] carries = new BatchField<T>?[2];

    public long Bytes => fields.Sum(part => part.Bytes)
        + 12L * domain.Discretization.Partition.OwnedCells.Length * domain.Element.Curl.Values.Length;

    private AssembledField Electric => fields[(int)FieldKind.Electric];

    private AssembledField Magnetic => fields[(int)FieldKind.Magnetic];

    public void SetLossWeight(double weight)
    {
        Electric.SetLossWeight(weight);
        Magnetic.SetLossWeight(weight);
    }

    public void Run(in Sweep<T> sweep) => Run(sweep, sweep.Magnetic);

    public void AddCurlCurl(BatchField<T> magnetic, double factor, BatchField<T> result, BatchField<T> scratch)
    {
        scratch.Doubles.Clear();
        Run(new(scratch, magnetic, ElectricStep: factor, MagneticStep: -1), result);
    }

    public void SolveMass(BatchField<T> electric, BatchField<T> magnetic)
    {
        foreach (var (field, values) in fields.Zip([electric, magnetic]))
        {
            Array.Clear(field.Load);
            field.AddCellLoads(values.Doubles);
            values.Doubles.Clear();
            field.AddSolution(1, values.Doubles);
        }
    }

    public double Product(FieldKind field, BatchField<T> x, BatchField<T> y) =>
        domain.Communicator.Sum(fields[(int)field].Product(x.Doubles, y.Doubles));

    public void Dispose()
    {
        curl.Dispose();
        Electric.Dispose();
        Magnetic.Dispose();
    }

    /// <summary>Carries out a pass in which the update of f is added to <c>updated</c>.</summary>
    private void Run(in Sweep<T> sweep, BatchField<T> updated)
    {
        if (sweep.ElectricStep != 0)
        {
            curl.ApplyTransposed(Magnetic.Unknowns(sweep.Magnetic.Doubles), Electric.Load);
            Update(FieldKind.Electric, sweep.Electric, sweep.ElectricStep, sweep.Loads);
        }

        for (int batch = 0; batch < domain.Layout.BatchCount; batch++)
        {
            sweep.History?.Keep(batch, sweep.Magnetic[batch]);
        }

        curl.Apply(Electric.Unknowns(sweep.Electric.Doubles), Magnetic.Load);
        VectorMath.Scale(Magnetic.Load, -1);
        Update(FieldKind.Magnetic, updated, sweep.MagneticStep, sweep.Loads);
    }

    /// <summary>
    /// Adds the loads to the curl that the field's right-hand side already holds, and advances <c>values</c>.
    /// </summary>
    private void Update(FieldKind field, BatchField<T> values, double step, LoadSet<T>? loads)
    {
        if (loads is not null)
        {
            BatchField<T> load = cellLoads[(int)field] ??= new(domain.Layout, values.Size);
            BatchField<T> carry = carries[(int)field] ??=
                new(domain.Layout,
                    domain.Layout.Kinds.Distinct().Max(kind => BatchLoads<T>.CarryLength(field, kind, values.Size)));
            load.Doubles.Clear();
            for (int batch = 0; batch < domain.Layout.BatchCount; batch++)
            {
                loads[field, batch]?.AddTo(load[batch], values[batch], carry[batch]);
            }

            fields[(int)field].AddCellLoads(load.Doubles);
        }

        fields[(int)field].AddSolution(step, values.Doubles);
        for (int batch = 0; batch < domain.Layout.BatchCount; batch++)
        {
            loads?[field, batch]?.Settle(values[batch], carries[(int)field]![batch]);
        }
    }
}
