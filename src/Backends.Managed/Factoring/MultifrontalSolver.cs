using KiteVerify.CellMethod.Spectral;

namespace KiteVerify.Backends.Managed;

/// <summary>
/// Sparse Uᵀ D U in dense fronts. CSparse gives the ordering; its own LDL works entry by entry and hides D, which inertia needs.
/// </summary>
internal sealed class MultifrontalSolver(BlockPattern pattern) : ISparseSolver
{
    private readonly List<FrontPlan> plans = FrontTree.Plan(pattern);

    public double CountNegative(IEnumerable<DenseMatrix> blocks) => Eliminate([.. blocks], fronts: null);

    public ISparseFactor? Factor(IEnumerable<DenseMatrix> blocks, bool definite)
    {
        var fronts = new Front[plans.Count];
        return double.IsNaN(Eliminate([.. blocks], fronts)) ? null : new Factors(plans, fronts, new double[LargestFront()]);
    }

    /// <summary>Adds a child's Schur complement, a packed upper triangle whose rows keep their order in the parent.</summary>
    private static void AddUpdate(Span<double> matrix, int size, ReadOnlySpan<int> rows, ReadOnlySpan<double> update)
    {
        for (int i = 0, entry = 0; i < rows.Length; i++)
        {
            Span<double> target = matrix.Slice(rows[i] * size, size);
            foreach (int column in rows[i..])
            {
                target[column] += update[entry++];
            }
        }
    }

    private static void AddBlock(Span<double> matrix, int size, ReadOnlySpan<int> rows, DenseMatrix block)
    {
        for (int i = 0; i < rows.Length; i++)
        {
            for (int j = 0; j < rows.Length && rows[i] >= 0; j++)
            {
                if (rows[j] >= rows[i])
                {
                    matrix[rows[i] * size + rows[j]] += block[i, j];
                }
            }
        }
    }

    private static double[] PackUpdate(ReadOnlySpan<double> matrix, int size, int pivots)
    {
        double[] update = GC.AllocateUninitializedArray<double>((int)((size - pivots) * (size - pivots + 1L) / 2));
        for (int i = pivots, start = 0; i < size; start += size - i, i++)
        {
            matrix.Slice(i * size + i, size - i).CopyTo(update.AsSpan(start));
        }

        return update;
    }

    private static ReadOnlySpan<int> RowsOf(ReadOnlySpan<int> unknowns, int[] rowOfUnknown, int[] rows)
    {
        for (int i = 0; i < unknowns.Length; i++)
        {
            rows[i] = unknowns[i] < 0 ? -1 : rowOfUnknown[unknowns[i]];
        }

        return rows.AsSpan(0, unknowns.Length);
    }

    private int LargestFront()
    {
        int largest = pattern.BlockSize;
        plans.ForEach(plan => largest = Math.Max(largest, plan.Unknowns.Length));
        return largest;
    }

    private double Eliminate(DenseMatrix[] blocks, Front[]? fronts)
    {
        int largest = LargestFront();
        double negatives = 0;
        double[] workspace = new double[checked(largest * largest)];
        double[][] updates = new double[plans.Count][];
        int[] rowOfUnknown = new int[pattern.Range.Total], rows = new int[largest];
        for (int front = 0; front < plans.Count; front++)
        {
            var (unknowns, pivots, entering, children) = plans[front];
            int size = unknowns.Length;
            Span<double> matrix = workspace.AsSpan(0, size * size);
            matrix.Clear();
            for (int row = 0; row < size; row++)
            {
                rowOfUnknown[unknowns[row]] = row;
            }

            foreach (int block in entering)
            {
                AddBlock(matrix, size, RowsOf(pattern[block], rowOfUnknown, rows), blocks[block]);
            }

            foreach (int child in children)
            {
                AddUpdate(matrix, size, RowsOf(plans[child].Unknowns.AsSpan(plans[child].Pivots), rowOfUnknown, rows), updates[child]);
                updates[child] = [];
            }

            negatives += Front.Eliminate(matrix, size, pivots);
            fronts?[front] = new(matrix, size, pivots);
            updates[front] = PackUpdate(matrix, size, pivots);
        }

        return negatives;
    }

    private sealed class Factors(List<FrontPlan> plans, Front[] fronts, double[] local) : ISparseFactor
    {
        public void Solve(Span<double> values)
        {
            for (int front = 0; front < fronts.Length; front++)
            {
                Load(plans[front].Unknowns, values);
                fronts[front].Forward(local);
                Store(plans[front].Unknowns, values);
            }

            for (int front = fronts.Length - 1; front >= 0; front--)
            {
                Load(plans[front].Unknowns, values);
                fronts[front].Backward(local);
                Store(plans[front].Unknowns.AsSpan(0, plans[front].Pivots), values);
            }
        }

        public void Dispose()
        {
        }

        private void Load(ReadOnlySpan<int> unknowns, ReadOnlySpan<double> values)
        {
            for (int i = 0; i < unknowns.Length; i++)
            {
                local[i] = values[unknowns[i]];
            }
        }

        private void Store(ReadOnlySpan<int> unknowns, Span<double> values)
        {
            for (int i = 0; i < unknowns.Length; i++)
            {
                values[unknowns[i]] = local[i];
            }
        }
    }
}
