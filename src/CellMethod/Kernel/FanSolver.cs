using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod;

/// <summary>
/// Solves S λ = jump for a batch of fans of equal size, one fan per lane and one mode after another. S is cyclic tridiagonal:
/// S_jj = Γ₂₂(j − 1) + Γ₁₁(j), S_j,j+1 = −σ_k Γ₁₂(j). It is factored on the fly, which is cheaper than reading stored factors.
/// </summary>
[SkipLocalsInit]
internal static unsafe class FanSolver<T, TOrder>
    where T : unmanaged, ILanes<T>
    where TOrder : struct, IOrder
{
    /// <summary>The minors shrink from row to row, and are scaled back to 1 this often, long before they could underflow.</summary>
    private const uint RescaleRows = 16;

    public static int ScratchSize(int rows) => rows * (Sizes<TOrder>.Modes + 2);

    /// <param name="rows">The half-edges of each fan.</param>
    /// <param name="sides">By row, then lane: where in <paramref name="traces"/> the sides before and after the half-edge begin.</param>
    /// <param name="matrix">By row: 1 / S_jj and Γ₁₂(j).</param>
    /// <param name="minusSigma">−σ_k by mode.</param>
    /// <param name="traces">Read, then overwritten with the multipliers.</param>
    /// <param name="scratch">Of <see cref="ScratchSize"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(int rows, uint* sides, T* matrix, double* minusSigma, double* traces, T* scratch)
    {
        T* end = scratch + rows * Sizes<TOrder>.Modes;
        Gather(sides, traces, scratch, end);

        // About what a batch of six rows reads, a few batches ahead.
        Prefetch<T>.Vectors(matrix + 48, 13);
        Prefetch<T>.Vectors((T*)sides + 24, 7);
        for (double* sigma = minusSigma, last = sigma + Sizes<TOrder>.Modes; sigma < last; sigma++)
        {
            SolveMode(rows, matrix, T.Broadcast(*sigma), scratch + (sigma - minusSigma), end);
        }

        Scatter(sides, traces, scratch, end);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Gather(uint* sides, double* traces, T* row, T* end)
    {
        for (; row < end; row += Sizes<TOrder>.Modes)
        {
            for (double* jump = (double*)row, last = jump + T.Count; jump < last; jump += 2, sides += 4)
            {
                Unrolled.For(Sizes<TOrder>.Modes, new Jump(traces + sides[0], traces + sides[1], jump));
                Unrolled.For(Sizes<TOrder>.Modes, new Jump(traces + sides[2], traces + sides[3], jump + 1));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Scatter(uint* sides, double* traces, T* row, T* end)
    {
        for (; row < end; row += Sizes<TOrder>.Modes)
        {
            for (double* lambda = (double*)row, last = lambda + T.Count; lambda < last; lambda += 2, sides += 4)
            {
                Unrolled.For(Sizes<TOrder>.Modes, new Multiplier(traces + sides[0], traces + sides[1], lambda));
                Unrolled.For(Sizes<TOrder>.Modes, new Multiplier(traces + sides[2], traces + sides[3], lambda + 1));
            }
        }
    }

    // LDLᵀ with the last row as a border. Pivot j is S_jj × minor_j / minor_(j−1), with the leading minors of S scaled to a unit
    // diagonal; they obey a recurrence without division, so no row waits for the one before it to divide.
    // 1 / S_jj = 0 gives λ = 0, which is how a natural wall has no row.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SolveMode(int rows, T* matrix, T minusSigma, T* x, T* factors)
    {
        T* lastRow = matrix + 2 * (rows - 1), lastX = x + (rows - 1) * Sizes<TOrder>.Modes, firstX = x;
        T minor = T.Broadcast(1), inverse = matrix[0], scaled = inverse;
        T border = minusSigma * lastRow[1], right = *x, offLastPivot = default, lastRight = *lastX;
        for (uint row = 2; row < (uint)rows; row++, matrix += 2, x += Sizes<TOrder>.Modes, factors += 2)
        {
            T next = minusSigma * matrix[1], toNext = next * inverse, toLast = border * inverse;
            factors[0] = toNext;
            factors[1] = toLast;
            *x = right * inverse;
            T.Accumulate(ref offLastPivot, toLast, border);
            lastRight = T.MultiplySubtract(toLast, right, lastRight);
            border = T.MultiplySubtract(toNext, border, default);
            right = T.MultiplySubtract(toNext, right, x[Sizes<TOrder>.Modes]);

            T reciprocal = matrix[2], nextMinor = T.MultiplySubtract(next * next * reciprocal, scaled, minor);
            scaled = reciprocal * minor;
            minor = nextMinor;
            inverse = scaled / minor;
            if (row % RescaleRows == 0)
            {
                (scaled, minor) = (inverse, T.Broadcast(1));
            }
        }

        border = T.MultiplyAdd(minusSigma, matrix[1], border);
        T finalToLast = border * inverse, lastShare = T.MultiplySubtract(lastRow[0], T.MultiplyAdd(finalToLast, border, offLastPivot), T.Broadcast(1));
        T last = lastRow[0] / lastShare * T.MultiplySubtract(finalToLast, right, lastRight);
        T following = T.MultiplySubtract(finalToLast, last, right * inverse);
        *lastX = last;
        *x = following;
        while (x > firstX)
        {
            x -= Sizes<TOrder>.Modes;
            factors -= 2;
            *x = following = T.MultiplySubtract(factors[0], following, T.MultiplySubtract(factors[1], last, *x));
        }
    }

    private readonly struct Jump(double* before, double* after, double* jump) : ILoopBody
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void At(int index) => jump[index * T.Count] = before[index * T.Count] - after[index * T.Count];
    }

    // Moved as integers, for which there are more load ports.
    private readonly struct Multiplier(double* before, double* after, double* lambda) : ILoopBody
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void At(int index) => ((long*)before)[index * T.Count] = ((long*)after)[index * T.Count] = ((long*)lambda)[index * T.Count];
    }
}
