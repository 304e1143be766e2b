using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod;

/// <summary>
/// Solves S λ = jump for a batch of fans of equal size, one fan per lane and one mode after another. S is cyclic tridiagonal:
/// S_jj = Γ₂₂(j − 1) + Γ₁₁(j), S_j,j+1 = −σ_k Γ₁₂(j). It is factored on the fly, which is cheaper than reading stored factors.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class FanSolver<T, TOrder>(MirrorBasis basis)
    where T : unmanaged, ILanes<T>
    where TOrder : struct, IOrder
{
    private readonly PinnedArray<double> minusSigma = new(Array.ConvertAll(basis.Sigma, sigma => -sigma));

    public static int ScratchSize(int rows) => rows * (Sizes<TOrder>.Modes + 2);

    /// <param name="rows">The half-edges of each fan.</param>
    /// <param name="fans">The lanes in use.</param>
    /// <param name="sides">By row, then fan: where in <paramref name="traces"/> the sides before and after the half-edge begin.</param>
    /// <param name="matrix">By row: S_jj and Γ₁₂(j).</param>
    /// <param name="traces">Read, then overwritten with the multipliers.</param>
    /// <param name="scratch">Finite in the idle lanes.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(int rows, int fans, int* sides, T* matrix, double* traces, T* scratch)
    {
        T* end = scratch + rows * Sizes<TOrder>.Modes;
        int* side = sides;
        for (T* row = scratch; row < end; row += Sizes<TOrder>.Modes)
        {
            for (double* jump = (double*)row, last = jump + fans; jump < last; jump++, side += 2)
            {
                double* before = traces + side[0], after = traces + side[1];
                for (int mode = 0; mode < Sizes<TOrder>.Modes; mode++)
                {
                    jump[mode * T.Count] = before[mode * T.Count] - after[mode * T.Count];
                }
            }
        }

        for (int mode = 0; mode < Sizes<TOrder>.Modes; mode++)
        {
            SolveMode(rows, matrix, T.Broadcast(minusSigma.Start[mode]), scratch + mode, end);
        }

        side = sides;
        for (T* row = scratch; row < end; row += Sizes<TOrder>.Modes)
        {
            for (double* lambda = (double*)row, last = lambda + fans; lambda < last; lambda++, side += 2)
            {
                double* before = traces + side[0], after = traces + side[1];
                for (int mode = 0; mode < Sizes<TOrder>.Modes; mode++)
                {
                    before[mode * T.Count] = after[mode * T.Count] = lambda[mode * T.Count];
                }
            }
        }
    }

    // LDLᵀ with the last row as a border. An infinite diagonal gives λ = 0, which is how a natural wall has no row.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SolveMode(int rows, T* matrix, T minusSigma, T* x, T* factors)
    {
        T* lastRow = matrix + 2 * (rows - 1), lastX = x + (rows - 1) * Sizes<TOrder>.Modes, firstX = x;
        T one = T.Broadcast(1), pivot = matrix[0], border = minusSigma * lastRow[1], right = *x, lastPivot = lastRow[0], lastRight = *lastX;
        for (; matrix + 2 < lastRow; matrix += 2, x += Sizes<TOrder>.Modes, factors += 2)
        {
            T inverse = one / pivot, next = minusSigma * matrix[1], toNext = next * inverse, toLast = border * inverse;
            factors[0] = toNext;
            factors[1] = toLast;
            *x = right * inverse;
            lastPivot = T.MultiplySubtract(toLast, border, lastPivot);
            lastRight = T.MultiplySubtract(toLast, right, lastRight);
            pivot = T.MultiplySubtract(next * next, inverse, matrix[2]);
            border = T.MultiplySubtract(toNext, border, default);
            right = T.MultiplySubtract(toNext, right, x[Sizes<TOrder>.Modes]);
        }

        border = T.MultiplyAdd(minusSigma, matrix[1], border);
        T finalInverse = one / pivot, finalToLast = border * finalInverse;
        T last = T.MultiplySubtract(finalToLast, right, lastRight) / T.MultiplySubtract(finalToLast, border, lastPivot);
        T following = T.MultiplySubtract(finalToLast, last, right * finalInverse);
        *lastX = last;
        *x = following;
        while (x > firstX)
        {
            x -= Sizes<TOrder>.Modes;
            factors -= 2;
            *x = following = T.MultiplySubtract(factors[0], following, T.MultiplySubtract(factors[1], last, *x));
        }
    }
}
