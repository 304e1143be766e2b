using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// The second half of a time step's pass over one batch of triangles, with one triangle in each SIMD lane. The Lagrange
/// multipliers λ make the vector field u tangentially continuous, and then the scalar field f is updated with the curl
/// Ĉ u. <see cref="VectorKernel{T, TOrder}"/> is the first half.
/// </summary>
/// <remarks>
/// On each of a triangle's three corners, u has the components (e₁, e₂) in the members (polynomials) of the
/// <see cref="MirrorBasis"/>, whose a_k and b_k give mode k of the traces on the corner's sides 0 and 1. Γ is the
/// corner's inverse mass, and p is the polynomial order. The curl works on six sums of each member over the corners:
/// ΣQ, ΣP, Q_cos, −P_cos, Q_sin and P_sin. <see cref="CurlTables"/> explains them, and the scalars' singles and pairs.
/// </remarks>
[SkipLocalsInit]
internal static unsafe class ScalarKernel<T, TOrder>
    where T : unmanaged, ILanes<T>
    where TOrder : struct, IConstant
{
    /// <summary>
    /// Computes e −= Γ (−Σ a_k λ_k(side 0), Σ b_k λ_k(side 1)) on each corner, and then every member's six sums.
    /// </summary>
    /// <param name="modes">The table <see cref="CurlTables.Modes"/>.</param>
    /// <param name="lambda">The multipliers, by corner and mode, as the solves at the vertices have left them.</param>
    /// <param name="mixed">Γ, as <see cref="TriangleMetric{T}"/> takes it.</param>
    /// <param name="later">A later batch's vector, whose second half is prefetched from memory meanwhile.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void CorrectAndSum(double* modes, T* lambda, T* mixed, T* u, T* sums, T* later)
    {
        var gamma = new TriangleMetric<T>(mixed, T.Broadcast(1));
        later += 3 * Sizes<TOrder>.Members;
        T* e = u, sum = sums;
        for (T* end = u + TOrder.Value; TOrder.Value > 0 && e < end; e++, lambda += 2, modes += 2, sum += 6, later += 6)
        {
            Prefetch<T>.Vectors(later, 6);
            CorrectMember(lambda, gamma, T.Broadcast(modes[0]), e, sum, odd: false);
            CorrectMember(
                lambda, gamma, T.Broadcast(modes[1]), e + Sizes<TOrder>.Even, sum + 6 * Sizes<TOrder>.Even, odd: true);
        }

        Prefetch<T>.Vectors(later, 3);
        CorrectMember(lambda, gamma, T.Broadcast(1), e, sum, odd: false);
        later = SumBubbles(u, sums, Sizes<TOrder>.Modes, Sizes<TOrder>.Even, later + 3, odd: false);
        SumBubbles(u, sums, Sizes<TOrder>.Even + TOrder.Value, Sizes<TOrder>.Members, later, odd: true);
    }

    /// <summary>
    /// Computes load = (Σ a_k λ_k(side 0), −Σ b_k λ_k(side 1)) on each corner. It serves cells with a dense Γ, which
    /// the caller then applies.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void SpreadMultipliers(double* modes, T* lambda, T* load)
    {
        int m = Sizes<TOrder>.Members, even = Sizes<TOrder>.Even;
        new Span<T>(load, Sizes<TOrder>.Vectors).Clear();
        for (T* end = load + Sizes<TOrder>.Vectors; load < end; load += 2 * m)
        {
            for (int k = 0; k <= TOrder.Value; k++, lambda += 2)
            {
                T first = T.InterleaveEven(lambda[0], lambda[1]), second = T.InterleaveOdd(lambda[0], lambda[1]);
                T alpha = T.Broadcast(modes[2 * k]), beta = T.Broadcast(modes[2 * k + 1]);
                load[k] = alpha * first;
                load[m + k] = T.MultiplySubtract(alpha, second, default);
                if (k < TOrder.Value)
                {
                    load[even + k] = beta * first;
                    load[m + even + k] = beta * second;
                }
            }
        }
    }

    /// <summary>
    /// Computes f += factor × Ĉ u, from the members' sums and the table <see cref="CurlTables.Direct"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddCurl(double* table, T* sums, T* factor, T* f)
    {
        table = AddSingles(table, sums, *factor, f, Sizes<TOrder>.Even);
        table = AddSingles(table, sums + 1, *factor, f + Sizes<TOrder>.Even, Sizes<TOrder>.Odd);
        f += Sizes<TOrder>.Singles;

        // Pairs are taken three at a time. Their number p (p + 1) / 2 is never 2 modulo 3, so at most one is left.
        for (T* end = f + Sizes<TOrder>.Pairs / 3 * 6; f < end; f += 6)
        {
            table = AddPairs(table, sums + 2, factor, f, three: true);
        }

        if (Sizes<TOrder>.Pairs % 3 == 1)
        {
            AddPairs(table, sums + 2, factor, f, three: false);
        }
    }

    /// <summary>Corrects one member on all three corners, and stores its sums. The weight is α_k or β_k.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CorrectMember(T* lambda, in TriangleMetric<T> gamma, T weight, T* e, T* sum, bool odd)
    {
        CorrectCorner(lambda, gamma.Edge0, gamma.Mixed0, gamma.Edge2, weight, e, odd, out T a1, out T a2);
        CorrectCorner(lambda + 2 * Sizes<TOrder>.Modes, gamma.Edge1, gamma.Mixed1, gamma.Edge0, weight,
            e + 2 * Sizes<TOrder>.Members, odd, out T b1, out T b2);
        CorrectCorner(lambda + 4 * Sizes<TOrder>.Modes, gamma.Edge2, gamma.Mixed2, gamma.Edge1, weight,
            e + 4 * Sizes<TOrder>.Members, odd, out T c1, out T c2);
        Sum(a1, a2, b1, b2, c1, c2, sum, odd);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void CorrectCorner(
        T* lambda, T along1, T mixed, T along2, T weight, T* e, bool odd, out T e1, out T e2)
    {
        T ofEven = lambda[0], ofOdd = lambda[1], first = weight * T.InterleaveEven(ofEven, ofOdd),
            second = weight * T.InterleaveOdd(ofEven, ofOdd);
        e1 = T.MultiplyAdd(along1, first, e[0]);
        e2 = T.MultiplyAdd(mixed, first, e[Sizes<TOrder>.Members]);
        e[0] = e1 = odd ? T.MultiplyAdd(mixed, second, e1) : T.MultiplySubtract(mixed, second, e1);
        e[Sizes<TOrder>.Members] = e2 = odd
            ? T.MultiplyAdd(along2, second, e2)
            : T.MultiplySubtract(along2, second, e2);
    }

    /// <summary>
    /// Stores the sums of members that vanish on both sides and so need no correction. It returns the next address to
    /// prefetch.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T* SumBubbles(T* u, T* sums, int first, int end, T* later, bool odd)
    {
        int m = Sizes<TOrder>.Members;
        for (T* e = u + first, sum = sums + 6 * first; first < end && e < u + end; e++, sum += 6, later += 3)
        {
            Prefetch<T>.Vectors(later, 3);
            Sum(e[0], e[m], e[2 * m], e[3 * m], e[4 * m], e[5 * m], sum, odd);
        }

        return later;
    }

    /// <summary>Stores a member's six sums, from its two components on the corners a, b and c.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Sum(T a1, T a2, T b1, T b2, T c1, T c2, T* sum, bool odd)
    {
        T qa = odd ? a1 + a2 : a1 - a2, qb = odd ? b1 + b2 : b1 - b2, qc = odd ? c1 + c2 : c1 - c2;
        T pa = odd ? a1 - a2 : a1 + a2, pb = odd ? b1 - b2 : b1 + b2, pc = odd ? c1 - c2 : c1 + c2;
        T qOuter = qb + qc, pOuter = pb + pc, half = T.Broadcast(0.5), sine = T.Broadcast(CurlTables.SinThird);
        sum[0] = qa + qOuter;
        sum[1] = pa + pOuter;
        sum[2] = T.MultiplySubtract(half, qOuter, qa);
        sum[3] = half * pOuter - pa;
        sum[4] = sine * (qb - qc);
        sum[5] = sine * (pb - pc);
    }

    /// <summary>Updates <c>count</c> singles, six at a time, and returns the rest of the table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double* AddSingles(double* table, T* sums, T factor, T* f, int count)
    {
        for (T* end = f + count / 6 * 6; count >= 6 && f < end; f += 6)
        {
            table = AddSomeSingles(table, sums, factor, f, 6);
        }

        return count % 6 == 0 ? table : AddSomeSingles(table, sums, factor, f, count % 6);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double* AddSomeSingles(double* table, T* sum, T factor, T* f, int count)
    {
        T s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default;
        for (T* end = sum + Sizes<TOrder>.Vectors; sum < end; sum += 6, table += 6)
        {
            T value = *sum;
            AccumulateIf(true, ref s0, value, table);
            AccumulateIf(count > 1, ref s1, value, table + 1);
            AccumulateIf(count > 2, ref s2, value, table + 2);
            AccumulateIf(count > 3, ref s3, value, table + 3);
            AccumulateIf(count > 4, ref s4, value, table + 4);
            AccumulateIf(count > 5, ref s5, value, table + 5);
        }

        AddIf(true, f, factor, s0);
        AddIf(count > 1, f + 1, factor, s1);
        AddIf(count > 2, f + 2, factor, s2);
        AddIf(count > 3, f + 3, factor, s3);
        AddIf(count > 4, f + 4, factor, s4);
        AddIf(count > 5, f + 5, factor, s5);
        return table;
    }

    /// <summary>Updates three pairs, or one, and returns the rest of the table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double* AddPairs(double* table, T* sum, T* factor, T* f, bool three)
    {
        PairSums<T> first = default, second = default, third = default;
        for (T* end = sum + Sizes<TOrder>.Vectors; sum < end; sum += 6, table += 6)
        {
            T qCos = sum[0], minusPCos = sum[1], qSin = sum[2], pSin = sum[3];
            first.Add(table, qCos, minusPCos, qSin, pSin);
            if (three)
            {
                second.Add(table + 2, qCos, minusPCos, qSin, pSin);
                third.Add(table + 4, qCos, minusPCos, qSin, pSin);
            }
        }

        AddPairIf(true, f, *factor, first);
        AddPairIf(three, f + 2, *factor, second);
        AddPairIf(three, f + 4, *factor, third);
        return table;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddPairIf(bool wanted, T* pair, T factor, PairSums<T> sums)
    {
        AddIf(wanted, pair, factor, sums.QCos + sums.PSin);
        AddIf(wanted, pair + 1, factor, sums.QSin + sums.MinusPCos);
    }

    // The conditions are constants once these are inlined.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AccumulateIf(bool wanted, ref T sum, T value, double* coefficient)
    {
        if (wanted)
        {
            T.Accumulate(ref sum, value, T.Broadcast(*coefficient));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddIf(bool wanted, T* target, T factor, T value)
    {
        if (wanted)
        {
            *target = T.MultiplyAdd(factor, value, *target);
        }
    }
}
