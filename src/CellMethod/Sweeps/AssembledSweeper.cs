using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Loads;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Sweeps;

/// <summary>The sweep of any element, through the backend's sparse matrices C and M⁻¹.</summary>
internal sealed class AssembledSweeper<T>(BatchDomain domain) : ISweeper<T>
    where T : unmanaged, ILanes<T>
{
    private readonly IOperator curl = domain.Backend.CreateMatrix(domain.Discretization.AssembleCurl());
    private readonly AssembledField[] fields = [new(domain, FieldKind.Electric), new(domain, FieldKind.Magnetic)];
    private readonly BatchField<T>?[] cellLoads = new BatchField<T>?[2];
    private readonly BatchField<T>?[] carries = new BatchField<T>?[2];

    public long Bytes => fields.Sum(part => part.Bytes)
        + 12L * domain.Discretization.Partition.OwnedCells.Length * domain.Element.Curl.Values.Length;

    private AssembledField Electric => fields[(int)FieldKind.Electric];

    private AssembledField Magnetic => fields[(int)FieldKind.Magnetic];

    public void SetLossWeight(double weight) => Array.ForEach(fields, field => field.SetLossWeight(weight));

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
        Array.ForEach(fields, field => field.Dispose());
    }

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
