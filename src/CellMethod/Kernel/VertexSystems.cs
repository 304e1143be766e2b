using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod;

/// <summary>The data of all vertex solves of a plan, stored in the order in which a sweep reads them.</summary>
internal sealed unsafe class VertexSystems<T>
    where T : unmanaged, ILanes<T>
{
    private readonly BlockDomain domain;
    private readonly SweepPlan plan;
    private readonly MirrorBasis basis;
    private readonly Batch[] batches;
    private readonly PinnedArray<int> places;
    private readonly PinnedArray<T> matrices;
    private readonly DenseFan[] denseFans;

    public VertexSystems(BlockDomain domain, SweepPlan plan, MirrorBasis basis)
    {
        (this.domain, this.plan, this.basis) = (domain, plan, basis);
        places = new(plan.Batches.Sum(batch => (long)batch.Rows * T.Count));
        matrices = new(plan.Batches.Sum(batch => 2L * batch.Rows));
        batches = new Batch[plan.Batches.Count];
        for (int i = 0, row = 0; i < batches.Length; i++)
        {
            FanBatch batch = plan.Batches[i];
            batches[i] = new(batch.Rows, (uint*)places.Start + row * T.Count, matrices.Start + 2 * row);
            ListCorners(batch, T.Count, places.Span[(row * T.Count)..]);
            row += batch.Rows;
        }

        denseFans = new DenseFan[plan.DenseFans.Count];
        MostRows = plan.Batches.Concat(plan.DenseFans).Select(batch => batch.Rows).DefaultIfEmpty().Max();
    }

    public int MostRows { get; }

    public long Bytes => places.Bytes + matrices.Bytes + (long)batches.Length * sizeof(Batch) + denseFans.Sum(fan => fan.Bytes);

    public ref readonly Batch this[int batch] { [MethodImpl(MethodImplOptions.AggressiveInlining)] get => ref batches[batch]; }

    public DenseFan Dense(int index) => denseFans[index];

    /// <summary>Computes the matrices from Γ = <paramref name="inverse"/>.</summary>
    public void Build(MassCombination inverse) => domain.Team.Run(worker =>
    {
        for (int i = 0; i < batches.Length; i++)
        {
            if (plan.Batches[i].Worker == worker)
            {
                BuildBatch(plan.Batches[i], batches[i].Matrix, inverse);
            }
        }

        for (int i = worker; i < denseFans.Length; i += domain.Team.Workers)
        {
            FanBatch fan = plan.DenseFans[i];
            int[] corners = new int[fan.Rows];
            ListCorners(fan, 1, corners);
            denseFans[i] = new(domain, basis, inverse, plan.Fans, fan.Fans[0], corners, plan.Slots.ModeStride);
        }
    });

    // The spare slot stands for idle lanes, and for the corner that an open fan lacks.
    private void ListCorners(FanBatch batch, int lanes, Span<int> places)
    {
        places[..(batch.Rows * lanes)].Fill(plan.Slots.Place(plan.SpareSlots[batch.Worker], 0, 0));
        for (int lane = 0; lane < batch.Fans.Length; lane++)
        {
            ReadOnlySpan<int> fan = plan.Fans[batch.Fans[lane]];
            for (int j = 0; j < fan.Length; j++)
            {
                places[j * lanes + TraceSlots.PairOf(lane, lanes)] = plan.Slots.Place(fan[j]);
            }
        }
    }

    private void BuildBatch(FanBatch batch, T* matrix, MassCombination inverse)
    {
        LaneMath<T>.Clear(matrix, 2 * batch.Rows);
        Span<double> mixed = stackalloc double[3];
        for (int lane = 0; lane < batch.Fans.Length; lane++)
        {
            int fan = batch.Fans[lane];
            ReadOnlySpan<int> corners = plan.Fans[fan];
            for (int j = 0; j < corners.Length; j++)
            {
                // The same sums as in TriangleMetric, so that the multipliers remove the jumps to rounding on slivers too.
                var (cell, corner) = Math.DivRem(corners[j], 3);
                domain.Integrals(FieldKind.Vector).InverseMixedWeights(cell, inverse.Mass, inverse.Loss, mixed);
                LaneMath<T>.Lane(matrix, 2 * j, lane) += mixed[corner] + mixed[(corner + 1) % 3];
                LaneMath<T>.Lane(matrix, 2 * j + 1, lane) = mixed[corner];
                LaneMath<T>.Lane(matrix, 2 * ((j + 1) % batch.Rows), lane) += mixed[corner] + mixed[(corner + 2) % 3];
            }

            for (int row = 0; row < batch.Rows; row++)
            {
                Wall wall = row == 0 ? plan.Fans.FirstWall(fan) : row == batch.Rows - 1 ? plan.Fans.LastWall(fan) : Wall.None;
                ref double diagonal = ref LaneMath<T>.Lane(matrix, 2 * row, lane);
                diagonal = DenseFan.IsNatural(wall) ? 0 : 1 / diagonal;
            }
        }
    }

    /// <summary>The arguments of <see cref="FanSolver{T}.Solve"/>.</summary>
    internal readonly struct Batch(int rows, uint* corners, T* matrix)
    {
        public int Rows => rows;

        public uint* Corners => corners;

        public T* Matrix => matrix;
    }
}
