using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Pml.Kernel;

/// <summary>The layer's term of the vector equation at the points of one corner.</summary>
internal readonly unsafe struct VectorStretch<T>
    where T : unmanaged, ILanes<T>
{
    private readonly T* ratesX, ratesY, media, memories, frames;
    private readonly nint mediumStride, frameStride;
    private readonly T step, alpha;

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
    }

    /// <summary>Turns the corner's e₁ and e₂, as <see cref="PointTransfer{T}"/> holds them, into their loads.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(in LayerPoints<T> at, int corner, MirrorPairs points, double step, T* first)
    {
        var stretch = new VectorStretch<T>(at, corner, points.Count, step);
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

    // Advances V. With v = V′ = u − (σ_x + α) V, the load on x is (σ_x − σ_y)(ε v + σ V), and on y alike.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Load(nint point, T e1, T e2, out T load1, out T load2)
    {
        T* memory = memories + 2 * point, frame = frames + point * frameStride, medium = media + point * mediumStride;
        T x = Advance(memory, ratesX[point], T.MultiplyAdd(frame[2], e2, frame[0] * e1), medium[0], medium[2]);
        T y = Advance(memory + 1, ratesY[point], T.MultiplyAdd(frame[3], e2, frame[1] * e1), medium[1], medium[2]);
        T difference = ratesX[point] - ratesY[point];
        load1 = difference * T.MultiplySubtract(frame[1], y, frame[0] * x);
        load2 = difference * T.MultiplySubtract(frame[3], y, frame[2] * x);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Advance(T* memory, T rate, T u, T epsilon, T sigma)
    {
        T old = *memory, v = T.MultiplySubtract(rate + alpha, old, u), next = *memory = T.MultiplyAdd(step, v, old);
        return T.MultiplyAdd(sigma, T.Broadcast(0.5) * (old + next), epsilon * v);
    }
}
