using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// Solves S λ = jump for a group of fans of equal size, one fan per lane and one mode after another. S
/// is cyclic tridiagonal: S_jj = Γ₂₂(j − 1) + Γ₁₁(j), S_j,j+1 = −σ_k Γ₁₂(j). It is factored on the fly,
/// which is cheaper than reading stored factors.
/// </summary>
[SkipLocalsInit]
internal static unsafe class FanSolver<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>
    /// The minors shrink from row to row, and are scaled back to 1 this often, long before they could underflow.
    /// </summary>
    private const uint RescaleRows = 16;

    public static int ScratchSize(int rows) => 3 * rows;

    /// <summary>
    /// LDLᵀ with the last row as a border. Pivot j is S_jj × minor_j / minor_(j−1), with the leading minors of S scaled
    /// to a unit diagonal; they obey a recurrence without division, so no row waits for the one before it to divide.
    /// </summary>
    /// <param name="rows">The half-edges of each fan. Corner j lies between half-edges j and j + 1.</param>
    /// <param name="corners">
    /// By corner, then by <see cref="LanePairs.IndexOf"/> the lane: the place of its traces.
    /// </param>
    /// <param name="matrix">
    /// By row: 1 / S_jj and Γ₁₂(j). 1 / S_jj = 0 gives λ = 0, which is how a natural wall has no row.
    /// </param>
    /// <param name="mode">Points to −σ_k.</param>
    /// <param name="traces">Those of the mode. Read, then overwritten with the multipliers.</param>
    /// <param name="scratch">Of <see cref="ScratchSize"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(int rows, uint* corners, T* matrix, double* mode, double* traces, T* scratch)
    {
        uint* lastCorner = corners + (rows - 1) * T.Count;
        T* lastRow = matrix + 2 * (rows - 1), factors = scratch;
        LanePairs<T>.Read(traces, lastCorner, out T afterLast, out T beforeFirst);
        LanePairs<T>.Read(traces, corners, out T after, out T before);
        T minusSigma = T.Broadcast(*mode), minor = T.Broadcast(1), inverse = matrix[0], scaled = inverse;
        T border = minusSigma * lastRow[1], right = beforeFirst - after, offLastPivot = default,
            offLastRight = afterLast;
        for (uint row = 2; row < (uint)rows; row++, matrix += 2, factors += 3)
        {
            T next = minusSigma * matrix[1], toNext = next * inverse, toLast = border * inverse;
            factors[0] = toNext;
            factors[1] = toLast;
            factors[2] = right * inverse;
            T.Accumulate(ref offLastPivot, toLast, border);
            T.Accumulate(ref offLastRight, toLast, right);
            border = T.MultiplySubtract(toNext, border, default);
            corners += T.Count;
            LanePairs<T>.Read(traces, corners, out after, out T beforeNext);
            right = T.MultiplySubtract(toNext, right, before - after);
            before = beforeNext;

            T reciprocal = matrix[2], nextMinor = T.MultiplySubtract(next * next * reciprocal, scaled, minor);
            scaled = reciprocal * minor;
            minor = nextMinor;
            inverse = scaled / minor;
            if (row % RescaleRows == 0)
            {
                scaled = inverse;
                minor = T.Broadcast(1);
            }
        }

        border = T.MultiplyAdd(minusSigma, matrix[1], border);
        T finalToLast = border * inverse,
            lastShare =
                T.MultiplySubtract(lastRow[0], T.MultiplyAdd(finalToLast, border, offLastPivot), T.Broadcast(1));
        T last = lastRow[0] / lastShare * T.MultiplySubtract(finalToLast, right, before - offLastRight);
        T following = T.MultiplySubtract(finalToLast, last, right * inverse);
        LanePairs<T>.Write(traces, corners, following, last);
        while (factors > scratch)
        {
            factors -= 3;
            corners -= T.Count;
            T lambda = T.MultiplySubtract(factors[0], following, T.MultiplySubtract(factors[1], last, factors[2]));
            LanePairs<T>.Write(traces, corners, lambda, following);
            following = lambda;
        }

        LanePairs<T>.Write(traces, lastCorner, last, following);
    }
}
