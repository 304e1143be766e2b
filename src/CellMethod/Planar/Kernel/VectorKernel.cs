using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// The first half of a time step's pass over one batch of triangles, with one triangle in each SIMD lane. It computes
/// u += step × Γ Ĉᵀ f on each corner alone, and extracts the tangential traces of the result. Here u is the vector
/// field, f the scalar field, Ĉ the curl matrix, and Γ a corner's inverse mass. <see cref="ScalarKernel{T, TOrder}"/>
/// is the second half.
/// </summary>
/// <remarks>
/// On each of a triangle's three corners, u has the components (e₁, e₂) in the members (polynomials of order p) of the
/// <see cref="MirrorBasis"/>, whose a_k and b_k give mode k of the traces on the corner's sides 0 and 1.
/// <see cref="CurlTables"/> explains the combinations Q and P, the parity π, and the scalars' singles and pairs.
/// Members are taken three at a time, so each value that is loaded feeds several sums.
/// </remarks>
[SkipLocalsInit]
internal static unsafe class VectorKernel<T, TOrder>
    where T : unmanaged, ILanes<T>
    where TOrder : struct, IConstant
{
    /// <summary>Computes u += step × Γ Ĉᵀ f.</summary>
    /// <param name="table">The table <see cref="CurlTables.Transposed"/>.</param>
    /// <param name="mixed">Γ, as <see cref="TriangleMetric{T}"/> takes it.</param>
    /// <param name="later">A later batch's vector, whose first half is prefetched from memory meanwhile.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddCurl(double* table, T* f, T* mixed, double step, T* u, T* later)
    {
        var gamma = new TriangleMetric<T>(mixed, T.Broadcast(step));

        // The number of members, (p + 1)(p + 2) / 2, is never 2 modulo 3, so at most one is left after this loop.
        for (T* end = u + Sizes<TOrder>.Members / 3 * 3; u < end; u += 3, later += 9)
        {
            Prefetch<T>.Vectors(later, 9);
            table = AddToMembers(table, f, gamma, u, three: true);
        }

        if (Sizes<TOrder>.Members % 3 == 1)
        {
            Prefetch<T>.Vectors(later, 3);
            AddToMembers(table, f, gamma, u, three: false);
        }
    }

    /// <summary>Computes u += step × Γ load, where the load holds sources and losses.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddLoad(T* load, T* mixed, double step, T* u)
    {
        var gamma = new TriangleMetric<T>(mixed, T.Broadcast(step));
        int m = Sizes<TOrder>.Members;
        for (T* end = u + m; u < end; u++, load++)
        {
            AddToCorner(u, gamma.Edge0, gamma.Mixed0, gamma.Edge2, load[0], load[m]);
            AddToCorner(u + 2 * m, gamma.Edge1, gamma.Mixed1, gamma.Edge0, load[2 * m], load[3 * m]);
            AddToCorner(u + 4 * m, gamma.Edge2, gamma.Mixed2, gamma.Edge1, load[4 * m], load[5 * m]);
        }
    }

    /// <summary>Fills a slot with the pairs (a_k·e₁, b_k·e₂), by corner and mode.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ExtractTraces(double* modes, T* u, T* slot)
    {
        int m = Sizes<TOrder>.Members, perCorner = 2 * Sizes<TOrder>.Modes;
        for (T* end = u + TOrder.Value; TOrder.Value > 0 && u < end; u++, slot += 2, modes += 2)
        {
            T alpha = T.Broadcast(modes[0]), beta = T.Broadcast(modes[1]);
            WriteMode(u, slot, alpha, beta);
            WriteMode(u + 2 * m, slot + perCorner, alpha, beta);
            WriteMode(u + 4 * m, slot + 2 * perCorner, alpha, beta);
        }

        // The last mode is one even function.
        WritePairs(slot, u[0], u[m]);
        WritePairs(slot + perCorner, u[2 * m], u[3 * m]);
        WritePairs(slot + 2 * perCorner, u[4 * m], u[5 * m]);
    }

    /// <summary>Updates three members, or one, on all corners, and returns the rest of the table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double* AddToMembers(double* table, T* f, in TriangleMetric<T> gamma, T* u, bool three)
    {
        T q0 = default, q1 = default, q2 = default, p0 = default, p1 = default, p2 = default;
        PairSums<T> first = default, second = default, third = default;
        table = AddSingles(table, f, Sizes<TOrder>.Even, three, ref q0, ref q1, ref q2);
        table = AddSingles(table, f + Sizes<TOrder>.Even, Sizes<TOrder>.Odd, three, ref p0, ref p1, ref p2);
        for (T* pair = f + Sizes<TOrder>.Singles, end = f + Sizes<TOrder>.Scalars;
            TOrder.Value > 0 && pair < end; pair += 2, table += 6)
        {
            T x = pair[0], y = pair[1];
            first.Add(table, x, y, y, x);
            if (three)
            {
                second.Add(table + 2, x, y, y, x);
                third.Add(table + 4, x, y, y, x);
            }
        }

        // The group ends with its members' parities.
        AddToCorners(u, gamma, T.Broadcast(table[0]), q0, p0, first);
        if (three)
        {
            AddToCorners(u + 1, gamma, T.Broadcast(table[1]), q1, p1, second);
            AddToCorners(u + 2, gamma, T.Broadcast(table[2]), q2, p2, third);
        }

        return table + 3;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double* AddSingles(
        double* table, T* f, int count, bool three, ref T first, ref T second, ref T third)
    {
        for (T* end = f + count; count > 0 && f < end; f++, table += 3)
        {
            T value = *f;
            T.Accumulate(ref first, value, T.Broadcast(table[0]));
            if (three)
            {
                T.Accumulate(ref second, value, T.Broadcast(table[1]));
                T.Accumulate(ref third, value, T.Broadcast(table[2]));
            }
        }

        return table;
    }

    /// <summary>Turns one member's sums into its values on the three corners, and adds Γ times those to u.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddToCorners(T* e, in TriangleMetric<T> gamma, T parity, T qSum, T pSum, PairSums<T> sums)
    {
        // Ĉᵀ f on a corner is (Q + P, π (P − Q)).
        T half = T.Broadcast(0.5), sine = T.Broadcast(CurlTables.SinThird);
        T sum1 = qSum + pSum, cos1 = sums.QCos - sums.MinusPCos, sin1 = sums.QSin + sums.PSin;
        T sum2 = parity * (pSum - qSum), minusCos2 = parity * (sums.QCos + sums.MinusPCos),
            sin2 = parity * (sums.PSin - sums.QSin);
        T mid1 = T.MultiplySubtract(half, cos1, sum1), mid2 = T.MultiplyAdd(half, minusCos2, sum2);
        AddToCorner(e, gamma.Edge0, gamma.Mixed0, gamma.Edge2, sum1 + cos1, sum2 - minusCos2);
        T* second = e + 2 * Sizes<TOrder>.Members, third = e + 4 * Sizes<TOrder>.Members;
        AddToCorner(second, gamma.Edge1, gamma.Mixed1, gamma.Edge0, T.MultiplyAdd(sine, sin1, mid1),
            T.MultiplyAdd(sine, sin2, mid2));
        AddToCorner(third, gamma.Edge2, gamma.Mixed2, gamma.Edge1, T.MultiplySubtract(sine, sin1, mid1),
            T.MultiplySubtract(sine, sin2, mid2));
    }

    /// <summary>Computes (e₁, e₂) += Γ (r₁, r₂) for one member, where Γ = [along1 mixed; mixed along2].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddToCorner(T* e, T along1, T mixed, T along2, T r1, T r2)
    {
        T e1 = T.MultiplyAdd(along1, r1, e[0]), e2 = T.MultiplyAdd(along2, r2, e[Sizes<TOrder>.Members]);
        e[0] = T.MultiplyAdd(mixed, r2, e1);
        e[Sizes<TOrder>.Members] = T.MultiplyAdd(mixed, r1, e2);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WritePairs(T* slot, T side0, T side1)
    {
        slot[0] = T.InterleaveEven(side0, side1);
        slot[1] = T.InterleaveOdd(side0, side1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WriteMode(T* e, T* slot, T alpha, T beta) => WritePairs(
        slot,
        T.MultiplyAdd(beta, e[Sizes<TOrder>.Even], alpha * e[0]),
        T.MultiplySubtract(beta, e[Sizes<TOrder>.Members + Sizes<TOrder>.Even], alpha * e[Sizes<TOrder>.Members]));
}
