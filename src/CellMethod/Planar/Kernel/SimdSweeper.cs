using System.Diagnostics.CodeAnalysis;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Sweeps;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// The matrix-free operators with which the standard element on triangles is stepped in time, with one triangle in each
/// lane of the SIMD vector type T. <see cref="ISweeper{T}"/> describes the methods. Each operator is one pass over the
/// mesh, which this class plans once and then hands to a <see cref="SweepWorker{T, TOrder}"/> for each range of cells.
/// </summary>
/// <remarks>
/// A pass updates the vector field u on each corner of each triangle alone, with the corner's inverse mass Γ. It then
/// solves a small system at each vertex that makes u tangentially continuous, and updates the scalar field f. Vertices
/// between threads or MPI ranks, or with Bloch phases, are solved in a second round, and their cells are finished in a
/// third.
/// </remarks>
internal sealed class SimdSweeper<T, TOrder> : ISweeper<T>
    where T : unmanaged, ILanes<T>
    where TOrder : struct, IConstant
{
    private readonly BatchDomain domain;
    private readonly VertexSystems<T> vertices;
    private readonly PlaceHalo? halo;
    private readonly SeamPhases? phases;

    // These arrays have an entry for each part of the field, real and imaginary. The slots hold the traces of u on the
    // corners' sides. The workers are ordered by part, then by index.
    private readonly PinnedArray<T>[] slots;
    private readonly LoadCarries<T>[] carries;
    private readonly SweepWorker<T, TOrder>[] workers;

    private readonly Action<int>[] rounds;
    private readonly InnerProduct<T>?[] masses = new InnerProduct<T>?[2];
    private BatchMatrices<T> gamma;
    private BatchMatrices<T> scalarInverse;
    private SweepTask<T> task;

    public SimdSweeper(BatchDomain domain, SeparableSource[] wallSources)
    {
        var element = (StandardElement)Elements.Standard(CellShape.Triangle, TOrder.Value);
        this.domain = domain;
        Bounds.Assert(element.Electric.Size == Sizes<TOrder>.Vectors && element.Magnetic.Size == Sizes<TOrder>.Scalars);
        Bounds.Assert(domain.Layout.Lanes == T.Count);
        var tables = new CurlTables(element);
        var plan = new SweepPlan(domain, new(domain.System));
        halo = domain.Communicator.Size > 1 ? TraceHalo.Of(domain, plan) : null;
        phases = domain.Layout.Parts > 1 ? new(domain, plan) : null;
        int[] parts = [.. Enumerable.Range(0, domain.Layout.Parts)];
        slots = Array.ConvertAll(parts, _ => new PinnedArray<T>((long)plan.Slots.Count * plan.Slots.SlotSize));
        carries = Array.ConvertAll(parts, _ => new LoadCarries<T>(domain, plan.Slots));
        vertices = new(domain, plan, element.Basis);
        var walls = new AbsorbingSides(domain, plan.Slots);
        var moving = new MovingWalls<T>(domain, plan.Slots, element.Basis, wallSources);
        workers = new SweepWorker<T, TOrder>[parts.Length * domain.Team.Workers];
        for (int i = 0; i < workers.Length; i++)
        {
            var (part, index) = Math.DivRem(i, domain.Team.Workers);
            var special = new SpecialBatches<T, TOrder>(domain.Layout, tables, carries[part], walls, moving);
            workers[i] = new(domain.Layout, tables, vertices, slots[part], special, plan, index, part);
        }

        rounds = [.. Enumerable.Range(0, SweepOrder.Rounds).Select(round => (Action<int>)(index => Run(index, round)))];
        SetLossWeight(0);
    }

    public long Bytes => slots.Length * (slots[0].Bytes + carries[0].Bytes)
        + vertices.Bytes + gamma.Bytes + scalarInverse.Bytes
        + masses.Sum(mass => mass?.Bytes ?? 0) + workers.Sum(worker => worker.Bytes);

    [MemberNotNull(nameof(gamma), nameof(scalarInverse))]
    public void SetLossWeight(double weight)
    {
        var inverse = MassCombination.InverseWithLoss(weight);
        gamma = new(domain, FieldKind.Electric, inverse);
        scalarInverse = new(domain, FieldKind.Magnetic, inverse);
        vertices.Build(inverse);
    }

    public void Run(in Sweep<T> sweep) => Run(new SweepTask<T>(sweep, gamma, scalarInverse));

    public void AddCurlCurl(BatchField<T> scalar, double factor, BatchField<T> result, BatchField<T> scratch) =>
        Run(new SweepTask<T>(new(scratch, scalar, ElectricStep: factor, MagneticStep: -1), gamma, scalarInverse)
        {
            CurlCurlResult = result,
        });

    public void SolveMass(BatchField<T> vector, BatchField<T> scalar) =>
        Run(new SweepTask<T>(new(vector, scalar, ElectricStep: 1, MagneticStep: 1), gamma, scalarInverse)
        {
            SolvesMass = true,
        });

    public double Product(FieldKind field, BatchField<T> x, BatchField<T> y) =>
        domain.Communicator.Sum((masses[(int)field] ??= new(domain, field)).Of(x, y));

    public void Dispose() => halo?.Dispose();

    /// <summary>Runs the rounds of one pass, with the exchange of traces between ranks after the first.</summary>
    private void Run(in SweepTask<T> next)
    {
        task = next;
        domain.Team.Run(rounds[0]);
        if (halo is not null || workers.Length > 1)
        {
            phases?.Turn(slots[0].Doubles, slots[1].Doubles, back: false);
            foreach (PinnedArray<T> part in slots)
            {
                halo?.Exchange(part.Doubles);
            }

            domain.Team.Run(rounds[1]);
            phases?.Turn(slots[0].Doubles, slots[1].Doubles, back: true);
            domain.Team.Run(rounds[2]);
        }
    }

    /// <summary>Runs one round of one range of cells, for each part of the field.</summary>
    private void Run(int index, int round)
    {
        for (int i = index; i < workers.Length; i += domain.Team.Workers)
        {
            workers[i].Run(task, round);
        }
    }
}
