namespace KiteVerify.CellMethod;

/// <summary>The sweep of any element, through the backend's sparse matrices C and M⁻¹.</summary>
internal sealed unsafe class AssembledSweeper<T>(BlockDomain domain) : ISweeper<T>
    where T : unmanaged, ILanes<T>
{
    private readonly IOperator curl = domain.Backend.CreateMatrix(domain.Discretization.AssembleCurl());
    private readonly AssembledField[] fields = [new(domain, FieldKind.Vector), new(domain, FieldKind.Scalar)];
    private readonly BlockField<T>?[] cellLoads = new BlockField<T>?[2];
    private readonly BlockField<T>?[] carries = new BlockField<T>?[2];

    public long Bytes => fields.Sum(part => part.Bytes) + 12L * domain.Discretization.Partition.OwnedCells.Length * domain.Element.Curl.Values.Length;

    private AssembledField Vector => fields[(int)FieldKind.Vector];

    private AssembledField Scalar => fields[(int)FieldKind.Scalar];

    public void SetLossWeight(double weight) => Array.ForEach(fields, field => field.SetLossWeight(weight));

    public void Run(in Sweep<T> sweep)
    {
        if (sweep.Image is not null)
        {
            sweep.Vector.Doubles.Clear();
        }

        if (sweep.VectorStep != 0)
        {
            curl.ApplyTransposed(Scalar.Unknowns(sweep.Scalar.Doubles), Vector.Load);
            Update(FieldKind.Vector, sweep.Vector, sweep.VectorStep, sweep.Loads);
        }

        for (int block = 0; block < domain.Layout.BlockCount; block++)
        {
            sweep.History?.Keep(block, sweep.Scalar[block]);
        }

        curl.Apply(Vector.Unknowns(sweep.Vector.Doubles), Scalar.Load);
        VectorMath.Scale(Scalar.Load, -1);
        Update(FieldKind.Scalar, sweep.Image ?? sweep.Scalar, sweep.ScalarStep, sweep.Loads);
    }

    public void SolveMass(BlockField<T> vector, BlockField<T> scalar)
    {
        foreach (var (field, values) in fields.Zip([vector, scalar]))
        {
            Array.Clear(field.Load);
            field.AddCellLoads(values.Doubles);
            values.Doubles.Clear();
            field.AddSolution(1, values.Doubles);
        }
    }

    public double Product(FieldKind field, BlockField<T> x, BlockField<T> y) => domain.Communicator.Sum(fields[(int)field].Product(x.Doubles, y.Doubles));

    public void Dispose()
    {
        curl.Dispose();
        Array.ForEach(fields, field => field.Dispose());
    }

    private void Update(FieldKind field, BlockField<T> values, double step, LoadSet<T>? loads)
    {
        if (loads is not null)
        {
            BlockField<T> load = cellLoads[(int)field] ??= new(domain.Layout, values.Size);
            BlockField<T> carry = carries[(int)field] ??=
                new(domain.Layout, domain.Layout.Kinds.Distinct().Max(kind => BlockLoads<T>.CarryLength(field, kind, values.Size)));
            load.Doubles.Clear();
            for (int block = 0; block < domain.Layout.BlockCount; block++)
            {
                loads[field, block]?.AddTo(load[block], values[block], carry[block]);
            }

            fields[(int)field].AddCellLoads(load.Doubles);
        }

        fields[(int)field].AddSolution(step, values.Doubles);
        for (int block = 0; block < domain.Layout.BlockCount; block++)
        {
            loads?[field, block]?.Settle(values[block], carries[(int)field]![block]);
        }
    }
}
