using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Kernel;
using KiteVerify.Algebra.Krylov;
using KiteVerify.Algebra.Search;
using static KiteVerify.Algebra.Dense.Scalars;
using Pack = System.Numerics.Vector<double>;

namespace KiteVerify.CellMethod.Spectral.Pencils;

/// <summary>
/// Applies (A − θ M_μ)⁻¹ at one shift θ, for the eigenproblem A f = λ M_μ f of <see cref="ScalarPencil{T}"/>. A solve
/// eliminates forward in each cell, solves the sparse system of the unknowns that cells share, and substitutes backward
/// in each cell. It can carry another right-hand side in each lane of a SIMD vector (a pack).
/// A cell's local vector y holds its scalars f and its Lagrange multipliers, and its share of the energy fᵀ A f is ‖W
/// y‖²; see <see cref="CellMatrices"/>. An extended vector holds all unknowns of this MPI rank; see
/// <see cref="CellVectors{T}"/>.
/// </summary>
internal sealed class ScalarInverse<T>(ScalarPencil<T> pencil, CondensedCells<T> condensed, ISparseFactor<T> factor)
    : IShiftInverse<T>, IBlockInverse<T>
    where T : unmanaged, INumberBase<T>
{
    private readonly CellVectors<T> cells = pencil.Cells;
    private readonly CellClasses classes = pencil.Matrices.Classes;
    private readonly Pack[] extended = pencil.Cells.NewExtended();
    private Pack[]? correction;
    private T[]? single;
    private T[]? lane;
    private List<T[]>? loads;
    private int refinements;

    public double Shift => condensed.Shift;

    public ISparseFactor<T> Factor => factor;

    public int Width => factor is IPackedFactor ? PerPack<T>() : 1;

    /// <summary>
    /// Whether the pencil goes on using this inverse after a search has disposed of it, so that the factor must stay.
    /// </summary>
    public bool IsKept { get; init; }

    public double Gain(double eigenvalue) => 1 / (eigenvalue - Shift);

    /// <summary>
    /// Measures the error of a solve, which high contrast or a small pivot can raise. From then on every solve takes as
    /// many steps of iterative refinement as that error needs. Returns false if refinement would not converge.
    /// </summary>
    public bool Calibrate()
    {
        T[] scalars = pencil.Mass.Noise(0), rightSide = NewScalars();
        pencil.Mass.Times([scalars], [rightSide]);
        cells.Extend([rightSide], extended);
        SolveExtended(extended, lanes: 1);
        cells.Restrict(extended, [scalars]);
        double size = pencil.Mass.Norm(scalars);
        cells.Restrict(Correction([rightSide]), [scalars]);
        double error = pencil.Mass.Norm(scalars) / size;
        double harmless = pencil.Matrices.AreFew ? 2e-11 : 1e-9;
        refinements = error > harmless ? (int)(Math.Log(1e-12) / Math.Log(error)) : 0;
        if (refinements <= 0)
        {
            correction = null;
            loads = null;
        }

        return error < 0.03;
    }

    public void Solve(ReadOnlySpan<T> rightSide, Span<T> solution)
    {
        single ??= NewScalars();
        rightSide.CopyTo(single);
        Solve([single]);
        single.CopyTo(solution);
    }

    /// <summary>
    /// Overwrites each right-hand side with its solution. It takes as many as a pack has lanes, whatever the
    /// <see cref="Width"/>.
    /// </summary>
    public void Solve(IReadOnlyList<T[]> vectors)
    {
        cells.Extend(vectors, extended);
        SolveExtended(extended, vectors.Count);
        for (int step = 0; step < refinements; step++)
        {
            VectorMath.AddScaled(Lanes<double>(extended), 1, Lanes<double>(Correction(vectors)));
        }

        cells.Restrict(extended, vectors);
    }

    /// <summary>
    /// Takes one step of inverse iteration on each vector, and returns the Rayleigh quotients of the results. Their
    /// numerator Σ ‖W y‖² is least at the true multipliers, so the multipliers' error enters it squared, like that of
    /// f.
    /// </summary>
    public double[] Iterate(IReadOnlyList<T[]> vectors, T[][] results)
    {
        pencil.Mass.Times(vectors, results);
        Solve(results);
        var energies = new Pack[cells.Count];
        cells.Sweep((position, y) =>
        {
            Load(position, y);
            energies[position] = pencil.Matrices.Energy(classes[position], y);
        });

        Pack total = default;
        foreach (Pack energy in energies)
        {
            total += energy;
        }

        double[] quotients = new double[vectors.Count];
        for (int part = 0; part < quotients.Length * PartCount<T>(); part++)
        {
            quotients[part / PartCount<T>()] += total[part];
        }

        pencil.Mass.Communicator.Sum(quotients);
        for (int k = 0; k < quotients.Length; k++)
        {
            quotients[k] /= pencil.Mass.Dot(results[k], results[k]);
        }

        return quotients;
    }

    /// <summary>Writes one cell's y from the last solve.</summary>
    public void Load(int position, Span<Pack> y) => cells.Load(position, extended, y);

    public void Dispose()
    {
        if (!IsKept)
        {
            factor.Dispose();
        }
    }

    private T[] NewScalars() => LargeArrays.Allocate<T>(cells.Scalars.Count);

    /// <summary>Overwrites an extended right-hand side with its solution, without refinement.</summary>
    private void SolveExtended(Pack[] values, int lanes)
    {
        cells.Sweep((position, y) =>
        {
            cells.Head(position, values).CopyTo(y);
            y[cells.Private..].Clear();
            condensed.FrontOf(position).Forward(y);
            y[..cells.Private].CopyTo(cells.Head(position, values));
            cells.StoreTail(position, y);
        });
        cells.AddTails(values, lanes);
        SolveShared(cells.SharedPart(values), lanes);
        cells.Fetch(values, lanes);
        cells.Sweep(
            (position, y) =>
            {
                cells.Load(position, values, y);
                cells.Prefetch(position - 1, values);
                condensed.FrontOf(position).Backward(y);
                y[..cells.Private].CopyTo(cells.Head(position, values));
            },
            descending: true);
    }

    private void SolveShared(Memory<Pack> values, int lanes)
    {
        if (factor is IPackedFactor packed)
        {
            packed.Solve(values, lanes);
            return;
        }

        for (int k = 0; k < lanes; k++)
        {
            lane ??= new T[values.Length];
            PackedVectors.Take<T>(values.Span, k, lane);
            factor.Solve(lane);
            PackedVectors.Put<T>(lane, values.Span, k);
        }
    }

    /// <summary>
    /// Returns the correction of the last solve by one step of iterative refinement. The residual is computed with Wᵀ
    /// (W y), whose rounding does far less harm than that of (Wᵀ W) y.
    /// </summary>
    private Pack[] Correction(IReadOnlyList<T[]> rightSides)
    {
        int lanes = rightSides.Count;
        loads ??= [];
        while (loads.Count < 2 * lanes)
        {
            loads.Add(NewScalars());
        }

        List<T[]> scalars = loads[..lanes], load = loads[lanes..(2 * lanes)];
        cells.Restrict(extended, scalars);
        pencil.Mass.Times(scalars, load);
        for (int k = 0; k < lanes; k++)
        {
            cells.Threads.Combine<T>([load[k], rightSides[k]], [Create<T>(Shift), T.One], [load[k]]);
        }

        Pack[] residual = correction ??= cells.NewExtended();
        cells.Extend(load, residual);
        cells.Sweep((position, y) =>
        {
            Load(position, y);
            pencil.Matrices.Force(classes[position], y);
            VectorMath.Scale(Lanes<double>(y), -1);
            VectorMath.AddScaled(Lanes<double>(cells.Head(position, residual)), 1, Lanes<double>(y));
            cells.StoreTail(position, y);
        });
        cells.AddTails(residual, lanes);
        SolveExtended(residual, lanes);
        return residual;
    }
}
