using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Loads;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Sweeps;

namespace KiteVerify.CellMethod.Implicit.Kernel;

/// <summary>
/// The work of <see cref="ImplicitSweeper{T}"/> on one batch, a group of cells with one in each SIMD lane. Either all
/// of them are implicit, or all are explicit neighbours of implicit cells. The explicit pass over the mesh takes the
/// vector field from u to u* in a step τ, and this class corrects the result.
/// The scalar field f of an implicit cell changes by 2δ, where D δ − Bᵀ λ = ρ with ρ = (2 loads − Ĉ (u + u*)) / τ. Then
/// u* gains τ Γ (Ĉᵀ δ − Jᵀ λ), with δ = 0 on a neighbour. Here λ holds the Lagrange multipliers on the half-edges, the
/// loads are sources and losses, and <see cref="CondensedCell"/> defines the matrices.
/// </summary>
[SkipLocalsInit]
internal sealed class CorrectedBatch<T>
    where T : unmanaged, ILanes<T>
{
    private readonly BatchDomain domain;
    private readonly int batch;
    private readonly CorrectionTemplates<T> templates;
    private readonly PinnedArray<T> tail;
    private readonly bool isImplicit;

    /// <summary>The field u before the pass, and u + u* once <see cref="Reduce"/> has run.</summary>
    private readonly PinnedArray<T> oldVector;
    private readonly PinnedArray<T> oldScalar;
    private readonly PinnedArray<T> delta;
    private readonly DenseMatrices<T>? mass;

    /// <summary>
    /// For each multiplier, 1 on a wall and 0 elsewhere. It exists only where a source prescribes u on a wall.
    /// </summary>
    private readonly PinnedArray<T>? onWall;

    // The inverse mass Γ is kept as dense blocks, or else as the weights (Γ₁₁, Γ₁₂, Γ₂₂) of each corner of a cell.
    private DenseMatrices<T>? gamma;
    private PinnedArray<T>? weights;
    private DenseMatrices<T>? inverse;
    private LaneColumns<T>? response;

    /// <summary>Allocates the batch's storage. Its matrices are built by <see cref="Condense"/>.</summary>
    /// <param name="tail">The array in which the batch leaves its jumps and later finds its multipliers.</param>
    public CorrectedBatch(BatchDomain domain, int batch, CorrectionTemplates<T> templates, PinnedArray<T> tail)
    {
        (this.domain, this.batch, this.templates, this.tail) = (domain, batch, templates, tail);
        isImplicit = domain.Layout.Kind(batch).HasAny(CellKind.Implicit);
        onWall = domain.Layout.Kind(batch).HasAny(CellKind.MovingWall) ? WallRows() : null;
        int scalars = isImplicit ? domain.Element.Magnetic.Size : 0;
        oldVector = new(isImplicit || onWall is not null ? domain.Element.Electric.Size : 0);
        (oldScalar, delta) = (new(scalars), new(scalars));
        CornerIntegrals integrals = domain.Integrals(FieldKind.Magnetic);
        mass = isImplicit ? new(Array.ConvertAll(Cells, cell => new[] { integrals.CellMatrix(cell, 1, 0) })) : null;
    }

    public long Bytes => oldVector.Bytes + oldScalar.Bytes + delta.Bytes + (gamma?.Bytes ?? 0) + (response?.Bytes ?? 0)
        + (mass?.Bytes + inverse?.Bytes ?? 0);

    private int[] Cells => domain.Layout.Cells(batch).ToArray();

    /// <summary>Builds the batch's matrices for a time step.</summary>
    /// <param name="cliques">
    /// Receives each cell's share of the multipliers' system, at the cell's number in the mesh.
    /// </param>
    public void Condense(double step, DenseMatrix?[] cliques)
    {
        CondensedCell[] cells = Array.ConvertAll(Cells, cell => CondensedCell.Of(domain, cell, templates.Jumps, step));
        bool isDense = domain.Layout.Kind(batch).HasAny(CellKind.DenseElectric | CellKind.Absorbing);
        gamma = isDense ? new(Array.ConvertAll(cells, cell => cell.Gamma)) : null;
        weights = new(3 * cells[0].Gamma.Length);
        inverse = isImplicit ? new(Array.ConvertAll(cells, cell => new[] { cell.Inverse! })) : null;
        response = new(Array.ConvertAll(cells, cell => cell.Response));
        for (int lane = 0; lane < cells.Length; lane++)
        {
            cliques[domain.Layout.Cells(batch)[lane]] = cells[lane].Clique;
            foreach (var (corner, block) in cells[lane].Gamma.Index())
            {
                int m = block.Rows / 2;
                LaneMath<T>.WriteLane([block[0, 0], block[0, m], block[m, m]], weights.Span[(3 * corner)..], lane);
            }
        }
    }

    /// <summary>Saves the old fields, before the explicit pass.</summary>
    public void Remember(in Sweep<T> sweep)
    {
        sweep.Electric[batch][..oldVector.Length].CopyTo(oldVector.Span);
        sweep.Magnetic[batch][..oldScalar.Length].CopyTo(oldScalar.Span);
    }

    /// <summary>
    /// Restores the old f of implicit cells after an explicit pass that is to leave it as it was, and lets the loads
    /// settle their accounts.
    /// </summary>
    public void Hold(in Sweep<T> sweep)
    {
        (sweep.ElectricStep == 0 ? null : sweep.Loads)?[FieldKind.Electric, batch]?.SettleHeld(sweep.Electric[batch]);
        oldScalar.Span.CopyTo(sweep.Magnetic[batch]);
        sweep.Loads?[FieldKind.Magnetic, batch]?.SettleHeld(sweep.Magnetic[batch]);
    }

    /// <summary>
    /// After the explicit pass, computes δ = D⁻¹ ρ as if λ were zero, and writes the jumps B δ to the tail.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Reduce(in Sweep<T> sweep)
    {
        LaneMath<T>.AddScaled(oldVector.Span, T.Broadcast(1), sweep.Electric[batch]);
        if (!isImplicit)
        {
            return;
        }

        Span<T> load = LaneMath<T>.Aligned(stackalloc T[delta.Length + 1]);
        load.Clear();
        sweep.Loads?.OfImplicit(batch)?.AddTo(load, oldScalar.Span, []);
        templates.AddCurl(oldVector.Span, -0.5, load);
        foreach (ref T value in load)
        {
            value *= T.Broadcast(2 / sweep.ElectricStep);
        }

        delta.Span.Clear();
        inverse!.AddProduct(load, T.Broadcast(1), delta.Span);
        response!.MultiplyTransposed(load, tail.Span);
    }

    /// <summary>
    /// Gives both fields their final values once the tail holds the multipliers, and lets the loads settle their
    /// accounts of energy.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Correct(in Sweep<T> sweep)
    {
        Span<T> u = sweep.Electric[batch], f = sweep.Magnetic[batch];
        Span<T> load = LaneMath<T>.Aligned(stackalloc T[u.Length + 1]);
        templates.Lift(tail.Span, load);
        response!.AddProduct(tail.Span, isImplicit ? delta.Span : f);
        if (isImplicit)
        {
            templates.AddTransposedCurl(delta.Span, load);
            oldScalar.Span.CopyTo(f);
            LaneMath<T>.AddScaled(f, T.Broadcast(2), delta.Span);
            sweep.History?.Keep(batch, f);
        }

        AddGamma(load, T.Broadcast(sweep.ElectricStep), u);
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

            templates.Lift(tail.Span, load);
            T work = T.Broadcast(sweep.ElectricStep / 2) * LaneMath<T>.Dot(load, oldVector.Span);
            loads[FieldKind.Electric, batch]!.AddWork(work);
        }
    }

    /// <summary>Returns ½ fᵀ M_μ f plus the energy of the poles of f, or 0 for a batch of neighbours.</summary>
    public double ImplicitEnergy(BatchField<T> magnetic, LoadSet<T>? loads)
    {
        if (mass is null)
        {
            return 0;
        }

        delta.Span.Clear();
        mass.AddProduct(magnetic[batch], T.Broadcast(1), delta.Span);
        double stored = loads?.OfImplicit(batch)?.Poles?.Balance(isAhead: false, 0).Stored ?? 0;
        return stored + LaneMath<T>.Sum(LaneMath<T>.Dot(delta.Span, magnetic[batch])) / 2;
    }

    /// <summary>Adds factor × Γ x to y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddGamma(ReadOnlySpan<T> x, T factor, Span<T> y)
    {
        if (gamma is not null)
        {
            gamma.AddProduct(x, factor, y);
            return;
        }

        ReadOnlySpan<T> w = weights!.Span;
        for (int m = 3 * x.Length / (2 * w.Length); !w.IsEmpty; w = w[3..], x = x[(2 * m)..], y = y[(2 * m)..])
        {
            LaneMath<T>.AddTensorProduct(factor * w[0], factor * w[1], factor * w[2], x[..(2 * m)], y[..(2 * m)]);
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
