using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod;

/// <summary>
/// The curl template on a block of triangles, sector by sector. For member i of the mirror basis, with parity π = ±1,
/// Q = e₁ − π e₂ meets only even scalars and P = e₁ + π e₂ only odd ones. Their sums over the corners, plain and weighted with
/// cos θ and sin θ, meet one sector each: ΣQ the symmetric, ΣP the antisymmetric, and a pair (x, y) gets
/// x = q·Q_cos + p·P_sin, y = q·Q_sin − p·P_cos.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class CurlKernel<T, TOrder>
    where T : unmanaged, ILanes<T>
    where TOrder : struct, IOrder
{
    private const double SinThird = 0.8660254037844386;

    // A row for each member: its coefficient with each single scalar, then (q, p) for each pair.
    private readonly PinnedArray<double> table = new(Sizes<TOrder>.Members * Sizes<TOrder>.Scalars);

    public CurlKernel(DenseMatrix curl)
    {
        for (int i = 0; i < Sizes<TOrder>.Members; i++)
        {
            for (int s = 0; s < Sizes<TOrder>.Scalars; s++)
            {
                // On corner 0, cos θ = 1 and sin θ = 0, so e₁ there shows q in a pair's first row and −p in its second.
                bool second = s >= Sizes<TOrder>.Singles && (s - Sizes<TOrder>.Singles) % 2 == 1;
                table.Span[i * Sizes<TOrder>.Scalars + s] = second ? -curl[s, i] : curl[s, i];
            }
        }
    }

    /// <summary>u += step × Γ Ĉᵀ f on each corner, where Γ is (Γ₁₁, Γ₁₂, Γ₂₂) by corner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddTransposed(T* f, T* gamma, double step, T* u, T* upcomingVector, T* upcomingScalar)
    {
        T scale = T.Broadcast(step);
        T a11 = scale * gamma[0], a12 = scale * gamma[1], a22 = scale * gamma[2];
        T b11 = scale * gamma[3], b12 = scale * gamma[4], b22 = scale * gamma[5];
        T c11 = scale * gamma[6], c12 = scale * gamma[7], c22 = scale * gamma[8];
        T half = T.Broadcast(0.5), sine = T.Broadcast(SinThird), parity = T.Broadcast(1);
        double* row = table.Start;
        for (int i = 0; i < Sizes<TOrder>.Members; i++, u++, row += Sizes<TOrder>.Scalars)
        {
            Prefetch<T>.Vectors(upcomingVector + 6 * i, 6);
            Prefetch<T>.Vectors(upcomingScalar + Sizes<TOrder>.Scalars * i / Sizes<TOrder>.Members, 3);
            if (i == Sizes<TOrder>.Even)
            {
                parity = T.Broadcast(-1);
            }

            T qSum = default, pSum = default, qCos = default, qSin = default, pCos = default, pSin = default;
            for (nint s = 0; s < Sizes<TOrder>.Even; s++)
            {
                qSum = T.MultiplyAdd(f[s], T.Broadcast(row[s]), qSum);
            }

            for (nint s = Sizes<TOrder>.Even; s < Sizes<TOrder>.Singles; s++)
            {
                pSum = T.MultiplyAdd(f[s], T.Broadcast(row[s]), pSum);
            }

            for (nint s = Sizes<TOrder>.Singles; s < Sizes<TOrder>.Scalars; s += 2)
            {
                T x = f[s], y = f[s + 1], q = T.Broadcast(row[s]), p = T.Broadcast(row[s + 1]);
                qCos = T.MultiplyAdd(q, x, qCos);
                qSin = T.MultiplyAdd(q, y, qSin);
                pSin = T.MultiplyAdd(p, x, pSin);
                pCos = T.MultiplySubtract(p, y, pCos);
            }

            T qMid = T.MultiplySubtract(half, qCos, qSum), pMid = T.MultiplySubtract(half, pCos, pSum);
            AddToCorner(u, qSum + qCos, pSum + pCos, parity, a11, a12, a22);
            AddToCorner(u + 2 * Sizes<TOrder>.Members, T.MultiplyAdd(sine, qSin, qMid), T.MultiplyAdd(sine, pSin, pMid), parity, b11, b12, b22);
            AddToCorner(u + 4 * Sizes<TOrder>.Members, T.MultiplySubtract(sine, qSin, qMid), T.MultiplySubtract(sine, pSin, pMid), parity, c11, c12, c22);
        }
    }

    /// <summary>image = Ĉ u. <paramref name="sums"/> is scratch as large as u.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(T* u, T* sums, T* image)
    {
        T half = T.Broadcast(0.5), sine = T.Broadcast(SinThird), parity = T.Broadcast(1);
        T* sum = sums;
        for (int i = 0; i < Sizes<TOrder>.Members; i++, u++, sum += 6)
        {
            if (i == Sizes<TOrder>.Even)
            {
                parity = T.Broadcast(-1);
            }

            T a1 = u[0], a2 = u[Sizes<TOrder>.Members];
            T b1 = u[2 * Sizes<TOrder>.Members], b2 = u[3 * Sizes<TOrder>.Members];
            T c1 = u[4 * Sizes<TOrder>.Members], c2 = u[5 * Sizes<TOrder>.Members];
            T outer1 = b1 + c1, outer2 = b2 + c2;
            Split(a1 + outer1, a2 + outer2, parity, sum);
            Split(T.MultiplySubtract(half, outer1, a1), T.MultiplySubtract(half, outer2, a2), parity, sum + 2);
            Split(sine * (b1 - c1), sine * (b2 - c2), parity, sum + 4);
        }

        double* columns = table.Start;
        Singles(columns, sums, image, Sizes<TOrder>.Even);
        Singles(columns + Sizes<TOrder>.Even, sums + 1, image + Sizes<TOrder>.Even, Sizes<TOrder>.Singles - Sizes<TOrder>.Even);
        Pairs(columns + Sizes<TOrder>.Singles, sums + 2, image + Sizes<TOrder>.Singles);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddToCorner(T* e, T q, T p, T parity, T g11, T g12, T g22)
    {
        T r1 = q + p, r2 = parity * (p - q);
        e[0] = T.MultiplyAdd(g12, r2, T.MultiplyAdd(g11, r1, e[0]));
        e[Sizes<TOrder>.Members] = T.MultiplyAdd(g22, r2, T.MultiplyAdd(g12, r1, e[Sizes<TOrder>.Members]));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Split(T e1, T e2, T parity, T* qAndP)
    {
        qAndP[0] = T.MultiplySubtract(parity, e2, e1);
        qAndP[1] = T.MultiplyAdd(parity, e2, e1);
    }

    // Several outputs at a time keep independent sums in flight.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Singles(double* columns, T* sums, T* image, int count)
    {
        for (T* end = image + count / 4 * 4; image < end; image += 4, columns += 4)
        {
            SomeSingles(columns, sums, image, 4);
        }

        if (count % 4 > 0)
        {
            SomeSingles(columns, sums, image, count % 4);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SomeSingles(double* row, T* sum, T* image, int count)
    {
        T s0 = default, s1 = default, s2 = default, s3 = default;
        for (int i = 0; i < Sizes<TOrder>.Members; i++, sum += 6, row += Sizes<TOrder>.Scalars)
        {
            T value = *sum;
            s0 = T.MultiplyAdd(value, T.Broadcast(row[0]), s0);
            s1 = count > 1 ? T.MultiplyAdd(value, T.Broadcast(row[1]), s1) : s1;
            s2 = count > 2 ? T.MultiplyAdd(value, T.Broadcast(row[2]), s2) : s2;
            s3 = count > 3 ? T.MultiplyAdd(value, T.Broadcast(row[3]), s3) : s3;
        }

        // Outputs past the count are overwritten by the next sector, or land in the slack after the image.
        image[0] = s0;
        image[1] = s1;
        image[2] = s2;
        image[3] = s3;
    }

    // p (p + 1) / 2 is never 2 modulo 3.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Pairs(double* columns, T* sums, T* image)
    {
        for (T* end = image + Sizes<TOrder>.Pairs / 3 * 6; image < end; image += 6, columns += 6)
        {
            SomePairs(columns, sums, image, three: true);
        }

        if (Sizes<TOrder>.Pairs % 3 == 1)
        {
            SomePairs(columns, sums, image, three: false);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void SomePairs(double* row, T* sum, T* image, bool three)
    {
        T x0 = default, y0 = default, x1 = default, y1 = default, x2 = default, y2 = default;
        for (int i = 0; i < Sizes<TOrder>.Members; i++, sum += 6, row += Sizes<TOrder>.Scalars)
        {
            T qCos = sum[0], pCos = sum[1], qSin = sum[2], pSin = sum[3];
            AddToPair(row, qCos, pCos, qSin, pSin, ref x0, ref y0);
            if (three)
            {
                AddToPair(row + 2, qCos, pCos, qSin, pSin, ref x1, ref y1);
                AddToPair(row + 4, qCos, pCos, qSin, pSin, ref x2, ref y2);
            }
        }

        image[0] = x0;
        image[1] = y0;
        if (three)
        {
            image[2] = x1;
            image[3] = y1;
            image[4] = x2;
            image[5] = y2;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddToPair(double* qAndP, T qCos, T pCos, T qSin, T pSin, ref T x, ref T y)
    {
        T q = T.Broadcast(qAndP[0]), p = T.Broadcast(qAndP[1]);
        x = T.MultiplyAdd(p, pSin, T.MultiplyAdd(q, qCos, x));
        y = T.MultiplySubtract(p, pCos, T.MultiplyAdd(q, qSin, y));
    }
}
