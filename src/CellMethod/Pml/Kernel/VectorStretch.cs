using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Pml.Kernel;

/// <summary>The layer's term of the vector equation at the points of one corner.</summary>
/// <typeparam name="T">The lanes.</typeparam>
/// <typeparam name="TGeneral">0 if the corner has one frame and one medium, which does not conduct.</typeparam>
internal unsafe struct VectorStretch<T, TGeneral>
    where T : unmanaged, ILanes<T>
    where TGeneral : struct, IConstant
{
    private readonly T* ratesX, ratesY, media, memories, frames;
    private readonly nint mediumStride, frameStride;
    private readonly T step, alpha;
    private T a, b, c, d, epsilonX, epsilonY;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private VectorStretch(in LayerPoints<T> at, int corner, int count, double step)
    {
        nint offset = corner * count;
        ratesX = at.RatesX + offset;
        ratesY = at.RatesY + offset;
        media = at.Media + offset * at.MediumStride;
        memories = at.Memory + 2 * offset;
        frames = at.FramesOf(corner, count);
        (mediumStride, frameStride) = (at.MediumStride, at.FrameStride);
        this.step = T.Broadcast(step);
        alpha = T.Broadcast(at.Alpha);
        Take(frames, media);
    }

    /// <summary>Turns the corner's e₁ and e₂, as <see cref="PointTransfer{T}"/> holds them, into their loads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(in LayerPoints<T> at, int corner, MirrorPairs points, double step, T* first)
    {
        var stretch = new VectorStretch<T, TGeneral>(at, corner, points.Count, step);
        T* second = first + points.Count;
        nint* point = points.Order.Start, end = point + points.Count;
        for (nint* paired = point + points.Paired; point < paired; point += 2)
        {
            nint even = point[0], odd = point[1];
            stretch.Load(even, first[even] + first[odd], second[even] + second[odd], out T a1, out T a2);
            stretch.Load(odd, first[even] - first[odd], second[even] - second[odd], out T b1, out T b2);
            first[even] = a1 + b1;
            first[odd] = a1 - b1;
            second[even] = a2 + b2;
            second[odd] = a2 - b2;
        }

        for (; point < end; point++)
        {
            nint own = *point;
            stretch.Load(own, first[own], second[own], out first[own], out second[own]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Take(T* frame, T* medium)
    {
        a = frame[0];
        b = frame[1];
        c = frame[2];
        d = frame[3];
        epsilonX = medium[0];
        epsilonY = medium[1];
    }

    // Advances V. With v = V′ = u − (σ_x + α) V, the load on x is (σ_x − σ_y)(ε v + σ V), and on y alike.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Load(nint point, T e1, T e2, out T load1, out T load2)
    {
        if (TGeneral.Value != 0)
        {
            Take(frames + point * frameStride, media + point * mediumStride);
        }

        T* memory = memories + 2 * point;
        T x = Advance(point, memory, ratesX[point], T.MultiplyAdd(c, e2, a * e1), epsilonX);
        T y = Advance(point, memory + 1, ratesY[point], T.MultiplyAdd(d, e2, b * e1), epsilonY);
        T difference = ratesX[point] - ratesY[point];
        load1 = difference * T.MultiplySubtract(b, y, a * x);
        load2 = difference * T.MultiplySubtract(d, y, c * x);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly T Advance(nint point, T* memory, T rate, T u, T epsilon)
    {
        T old = *memory, v = T.MultiplySubtract(rate + alpha, old, u), next = *memory = T.MultiplyAdd(step, v, old);
        return TGeneral.Value == 0
            ? epsilon * v
            : T.MultiplyAdd(media[point * mediumStride + 2], T.Broadcast(0.5) * (old + next), epsilon * v);
    }
}
