using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Loads;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Sweeps;

namespace KiteVerify.CellMethod.Implicit.Kernel;

/// <summary>
/// A batch of implicit cells, or of their neighbours, around the explicit sweep that takes u to u*.
/// In the terms of <see cref="CondensedCell"/>, an implicit cell solves D δ − Bᵀ λ = ρ with
/// ρ = (2 loads − Ĉ (u + u*)) / τ. Then u* gains τ Γ (Ĉᵀ δ − Jᵀ λ), where δ = 0 on a neighbour.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class CorrectedBatch<T>
    where T : unmanaged, ILanes<T>
{
    private readonly BatchDomain domain;
    private readonly int batch;
    private readonly CorrectionTemplates<T> templates;
    private readonly PinnedArray<T> tail;
    private readonly bool isImplicit;
    private readonly PinnedArray<T> oldVector;
    private readonly PinnedArray<T> oldScalar;
    private readonly PinnedArray<T> delta;
    private readonly LaneTable<T>? mass;

    // By multiplier: 1 on a wall and 0 elsewhere. Only where a wall moves.
    private readonly PinnedArray<T>? onWall;
    private LaneMatrix<T>? gamma;
    private LaneTable<T>? inverse;
    private LaneTable<T>? response;

    /// <param name="tail">Where it leaves its jumps and finds its multipliers.</param>
    public CorrectedBatch(BatchDomain domain, int batch, CorrectionTemplates<T> templates, PinnedArray<T> tail)
    {
        (this.domain, this.batch, this.templates, this.tail) = (domain, batch, templates, tail);
        isImplicit = domain.Layout.Kind(batch).HasAny(CellKind.Implicit);
        onWall = domain.Layout.Kind(batch).HasAny(CellKind.MovingWall) ? WallRows() : null;
        int scalars = isImplicit ? domain.Element.Magnetic.Size : 0;
        oldVector = new(isImplicit || onWall is not null ? domain.Element.Electric.Size : 0);
        (oldScalar, delta) = (new(scalars), new(scalars));
        mass = isImplicit
            ? new(Array.ConvertAll(Cells, cell => domain.Integrals(FieldKind.Magnetic).CellMatrix(cell, 1, 0)))
            : null;
    }

    /// <summary>By cell, from <see cref="Condense"/> until they are factored.</summary>
    public double[][]? Cliques { get; set; }

    public long Bytes => oldVector.Bytes + oldScalar.Bytes + delta.Bytes + (gamma?.Bytes + response?.Bytes ?? 0)
        + (mass?.Bytes + inverse?.Bytes ?? 0);

    private int[] Cells => domain.Layout.Cells(batch).ToArray();

    public void Condense(double step)
    {
        CondensedCell[] cells = Array.ConvertAll(Cells, cell => CondensedCell.Of(domain, cell, templates.Jumps, step));
        gamma = new(Array.ConvertAll(cells, cell => cell.Gamma));
        inverse = isImplicit ? new(Array.ConvertAll(cells, cell => cell.Inverse!)) : null;
        response = new(Array.ConvertAll(cells, cell => cell.Response));
        Cliques = Array.ConvertAll(cells, cell => cell.Clique.Values);
    }

    /// <summary>Before the sweep.</summary>
    public void Remember(in Sweep<T> sweep)
    {
        sweep.Electric[batch][..oldVector.Length].CopyTo(oldVector.Span);
        sweep.Magnetic[batch][..oldScalar.Length].CopyTo(oldScalar.Span);
    }

    /// <summary>After the half step that opens a run.</summary>
    public void Open(in Sweep<T> sweep)
    {
        oldScalar.Span.CopyTo(sweep.Magnetic[batch]);
        sweep.Loads?[FieldKind.Magnetic, batch]?.SettleHeld(sweep.Magnetic[batch]);
    }

    /// <summary>After the sweep: δ = D⁻¹ ρ, as if λ were zero, and the jumps B δ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reduce(in Sweep<T> sweep)
    {
        tail.Span.Clear();
        LaneMath<T>.AddScaled(oldVector.Span, T.Broadcast(1), sweep.Electric[batch]);
        if (!isImplicit)
        {
            return;
        }

        Span<T> load = LaneMath<T>.Aligned(stackalloc T[delta.Length + 1]);
        load.Clear();
        sweep.Loads?.OfImplicit(batch)?.AddTo(load, oldScalar.Span, []);
        AddProduct(templates.Curl, oldVector.Span, -0.5, load);
        foreach (ref T value in load)
        {
            value *= T.Broadcast(2 / sweep.ElectricStep);
        }

        delta.Span.Clear();
        inverse!.AddProduct(load, delta.Span);
        response!.AddTransposedProduct(load, tail.Span);
    }

    /// <summary>With the multipliers: both fields get their final values, and the loads their accounts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Correct(in Sweep<T> sweep)
    {
        Span<T> u = sweep.Electric[batch], f = sweep.Magnetic[batch];
        Span<T> load = LaneMath<T>.Aligned(stackalloc T[u.Length + 1]);
        load.Clear();
        AddProduct(templates.Lift, tail.Span, -1, load);
        response!.AddProduct(tail.Span, isImplicit ? delta.Span : f);
        if (isImplicit)
        {
            AddProduct(templates.CurlTransposed, delta.Span, 1, load);
            oldScalar.Span.CopyTo(f);
            LaneMath<T>.AddScaled(f, T.Broadcast(2), delta.Span);
            sweep.History?.Keep(batch, f);
        }

        gamma!.AddProduct(load, T.Broadcast(sweep.ElectricStep), u);
        if (sweep.Loads is not { } loads)
        {
            return;
        }

        loads[FieldKind.Electric, batch]?.SettleHeld(u);
        (isImplicit ? loads.OfImplicit(batch) : loads[FieldKind.Magnetic, batch])?.SettleHeld(f);
        if (onWall is not null)
        {
            // The wall's multipliers work on the mean trace, which the correction has not changed.
            for (int row = 0; row < tail.Length; row++)
            {
                tail.Span[row] *= onWall.Span[row];
            }

            load.Clear();
            AddProduct(templates.Lift, tail.Span, -sweep.ElectricStep / 2, load);
            loads[FieldKind.Electric, batch]!.AddWork(LaneMath<T>.Dot(load, oldVector.Span));
        }
    }

    public double ImplicitEnergy(BatchField<T> magnetic, LoadSet<T>? loads)
    {
        if (mass is null)
        {
            return 0;
        }

        delta.Span.Clear();
        mass.AddProduct(magnetic[batch], delta.Span);
        double stored = loads?.OfImplicit(batch)?.Poles?.Balance(isAhead: false, 0).Stored ?? 0;
        return stored + LaneMath<T>.Sum(LaneMath<T>.Dot(delta.Span, magnetic[batch])) / 2;
    }

    // Every span here has the length of the element's space that the template was made for.
    private static void AddProduct(SharedMatrix<T> template, Span<T> x, double factor, Span<T> y)
    {
        T scale = T.Broadcast(factor);
        fixed (T* from = x, to = y)
        {
            var nothing = new FetchAhead(from, from, 1);
            template.AddProduct(from, &scale, to, ref nothing);
        }
    }

    private PinnedArray<T> WallRows()
    {
        Mesh mesh = domain.System.Mesh;
        var rows = new PinnedArray<T>(tail.Length);
        foreach (var (lane, cell) in Cells.Index())
        {
            for (int row = 0; row < rows.Length; row++)
            {
                var (corner, side) = Math.DivRem(row * 2 * mesh.Shape.Corners / rows.Length, 2);
                int edge = mesh.EdgeOfSide(cell * mesh.Shape.Corners + corner, side);
                LaneMath<T>.Lane(rows.Span, row, lane) = domain.System.Across(edge) < 0 ? 1 : 0;
            }
        }

        return rows;
    }
}
