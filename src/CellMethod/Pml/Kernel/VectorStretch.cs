using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Pml.Kernel;

/// <summary>
/// Computes the term, or load, that the perfectly matched layer adds to the equation of the vector field u, at the
/// quadrature points of one corner (the part of a cell at one vertex). Each SIMD lane holds another cell, and
/// <see cref="LayerBatch{T}"/> calls this in every time step.
/// </summary>
/// <remarks>
/// Let x and y be the layer's axes, σ_x and σ_y its damping rates, and α its frequency shift. Along x the layer's
/// memory V obeys V′ = u_x − (σ_x + α) V, and the load is (σ_x − σ_y)(ε V′ + σ V), with the permittivity ε and the
/// conductivity σ. Along y the same holds with x and y exchanged.
/// </remarks>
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

    /// <summary>
    /// Replaces the corner's two covariant components e₁ and e₂, which begin at <c>first</c>, by their loads, and
    /// advances the memories. Mirror images of points are combined as <see cref="PointTransfer{T}"/> describes.
    /// </summary>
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

    /// <summary>Turns (e₁, e₂) at one point to the layer's axes, advances V, and turns the load back.</summary>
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

    /// <summary>
    /// Takes a forward Euler step of one component of V, and returns ε V′ + σ V in the middle of the step.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Advance(T* memory, T rate, T u, T epsilon, T sigma)
    {
        T old = *memory, v = T.MultiplySubtract(rate + alpha, old, u), next = *memory = T.MultiplyAdd(step, v, old);
        return T.MultiplyAdd(sigma, T.Broadcast(0.5) * (old + next), epsilon * v);
    }
}
