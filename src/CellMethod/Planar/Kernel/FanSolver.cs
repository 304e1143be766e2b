using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// Solves S λ = jump for the Lagrange multipliers λ that make the vector field tangentially continuous around a vertex,
/// in every time step. It takes a group of fans of equal size, one in each SIMD lane, and one polynomial mode k of the
/// traces at a time. A fan is the corners of the triangles around a vertex.
/// </summary>
/// <remarks>
/// S has a row for each half-edge at the vertex, and is cyclic tridiagonal: S_jj = Γ₂₂(j − 1) + Γ₁₁(j) and
/// S_j,j+1 = −σ_k Γ₁₂(j). Here Γ(j) is the 2 × 2 inverse mass of corner j, and σ_k is the overlap between mode k on a
/// corner's two sides (see <see cref="MirrorBasis"/>). S is factored on the fly, which is cheaper than reading stored
/// factors.
/// </remarks>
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
    /// Solves one mode by an LDLᵀ factorization that treats the last row as a border. The inverse of pivot j is
    /// minor_(j−1) / (S_jj × minor_j), with the leading minors of S scaled to a unit diagonal. The minors obey a
    /// recurrence without division, so no row waits for the division of the one before it.
    /// </summary>
    /// <param name="rows">The number of half-edges of each fan. Corner j lies between half-edges j and j + 1.</param>
    /// <param name="corners">
    /// The place of each corner's traces: by corner, then by lane in the order of <see cref="LanePairs.IndexOf"/>.
    /// </param>
    /// <param name="matrix">
    /// For each row, 1 / S_jj and Γ₁₂(j). The value 1 / S_jj = 0 gives λ = 0, which is how a wall that leaves the
    /// tangential field free has no equation.
    /// </param>
    /// <param name="mode">A pointer to −σ_k.</param>
    /// <param name="traces">The traces of this mode. They are read, and then overwritten with the multipliers.</param>
    /// <param name="scratch">Room for <see cref="ScratchSize"/> vectors.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Solve(int rows, uint* corners, T* matrix, double* mode, double* traces, T* scratch)
    {
        uint* lastCorner = corners + (rows - 1) * T.Count;
        T* lastRow = matrix + 2 * (rows - 1), factors = scratch;
        LanePairs<T>.Read(traces, lastCorner, out T afterLast, out T beforeFirst);
        LanePairs<T>.Read(traces, corners, out T after, out T before);
        T minusSigma = T.Broadcast(*mode), minor = T.Broadcast(1), inversePivot = matrix[0], scaled = inversePivot;
        T border = minusSigma * lastRow[1], rightSide = beforeFirst - after, offLastPivot = default,
            offLastRight = afterLast;

        // The forward elimination keeps three factors for each row. It also sums what is to be taken off the last row's
        // pivot and right-hand side.
        for (uint row = 2; row < (uint)rows; row++, matrix += 2, factors += 3)
        {
            T next = minusSigma * matrix[1], toNext = next * inversePivot, toLast = border * inversePivot;
            factors[0] = toNext;
            factors[1] = toLast;
            factors[2] = rightSide * inversePivot;
            T.Accumulate(ref offLastPivot, toLast, border);
            T.Accumulate(ref offLastRight, toLast, rightSide);
            border = T.MultiplySubtract(toNext, border, default);
            corners += T.Count;
            LanePairs<T>.Read(traces, corners, out after, out T beforeNext);
            rightSide = T.MultiplySubtract(toNext, rightSide, before - after);
            before = beforeNext;

            T reciprocal = matrix[2], nextMinor = T.MultiplySubtract(next * next * reciprocal, scaled, minor);
            scaled = reciprocal * minor;
            minor = nextMinor;
            inversePivot = scaled / minor;
            if (row % RescaleRows == 0)
            {
                scaled = inversePivot;
                minor = T.Broadcast(1);
            }
        }

        // In the last row but one, the border is also the neighbour of the diagonal.
        border = T.MultiplyAdd(minusSigma, matrix[1], border);
        T finalToLast = border * inversePivot,
            lastShare =
                T.MultiplySubtract(lastRow[0], T.MultiplyAdd(finalToLast, border, offLastPivot), T.Broadcast(1));
        T last = lastRow[0] / lastShare * T.MultiplySubtract(finalToLast, rightSide, before - offLastRight);
        T following = T.MultiplySubtract(finalToLast, last, rightSide * inversePivot);
        LanePairs<T>.Write(traces, corners, following, last);

        // The back substitution gives each corner the multipliers of its two half-edges.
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
