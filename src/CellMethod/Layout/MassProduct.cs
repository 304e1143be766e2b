namespace KiteVerify.CellMethod;

/// <summary>This rank's part of xᵀ M y for one field. It adds in block order, so it has the same bits on any number of threads.</summary>
internal sealed unsafe class MassProduct<T>
    where T : unmanaged, ILanes<T>
{
    private readonly BlockTeam team;
    private readonly BlockMatrices<T> mass;
    private readonly double[] terms;
    private readonly Action<int> job;
    private BlockField<T>? left;
    private BlockField<T>? right;

    public MassProduct(BlockDomain domain, FieldKind field)
    {
        team = domain.Team;
        mass = new(domain, field, MassCombination.MassAlone);
        terms = new double[domain.Layout.BlockCount];
        job = FillTerms;
    }

    public long Bytes => mass.Bytes + sizeof(double) * (long)terms.Length;

    public double Of(BlockField<T> x, BlockField<T> y)
    {
        (left, right) = (x, y);
        team.Run(job);
        double sum = 0;
        foreach (double term in terms)
        {
            sum += term;
        }

        return sum;
    }

    private void FillTerms(int worker)
    {
        for (int block = team.First(worker); block < team.End(worker); block++)
        {
            terms[block] = LaneMath<T>.Sum(mass.Product(block, left![block], right![block]));
        }
    }
}
