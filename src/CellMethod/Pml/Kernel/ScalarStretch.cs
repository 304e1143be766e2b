using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Pml.Kernel;

/// <summary>
/// Computes the term, or load, that the perfectly matched layer adds to the equation of the scalar field f, at the
/// quadrature points of a cell. Each SIMD lane holds another cell, and <see cref="LayerBatch{T}"/> calls this in every
/// time step.
/// </summary>
/// <remarks>
/// With the damping rates σ_x and σ_y and the frequency shift α, the layer's memories obey Φ′ = f − α Φ and
/// ψ′ = (σ_x + σ_y) f + σ_x σ_y Φ − α ψ. The load is −μ ψ′ − ρ ψ, with the permeability μ and the magnetic conductivity
/// ρ.
/// </remarks>
internal readonly unsafe struct ScalarStretch<T>
    where T : unmanaged, ILanes<T>
{
    private readonly T* ratesX, ratesY, media, psi, phi;
    private readonly nint mediumStride;
    private readonly T step, alpha;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ScalarStretch(in LayerPoints<T> at, double step)
    {
        ratesX = at.RatesX;
        ratesY = at.RatesY;
        media = at.Media;
        psi = at.Psi;
        phi = at.Phi;
        mediumStride = at.MediumStride;
        this.step = T.Broadcast(step);
        alpha = T.Broadcast(at.Alpha);
    }

    /// <summary>
    /// Replaces f in <c>parts</c> by minus its load, and advances the memories. Mirror images of points are combined as
    /// <see cref="PointTransfer{T}"/> describes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(in LayerPoints<T> at, MirrorPairs points, double step, T* parts)
    {
        var stretch = new ScalarStretch<T>(at, step);
        nint* point = points.Order.Start, end = point + points.Count;
        for (nint* paired = point + points.Paired; point < paired; point += 2)
        {
            nint even = point[0], odd = point[1];
            T ofEven = parts[even], ofOdd = parts[odd];
            T a = stretch.Load(even, ofEven + ofOdd), b = stretch.Load(odd, ofEven - ofOdd);
            parts[even] = a + b;
            parts[odd] = a - b;
        }

        for (; point < end; point++)
        {
            parts[*point] = stretch.Load(*point, parts[*point]);
        }
    }

    /// <summary>Advances ψ and Φ at one point by the forward Euler method, and returns μ ψ′ + ρ ψ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Load(nint point, T f)
    {
        T rateX = ratesX[point], rateY = ratesY[point], drive = (rateX + rateY) * f, old = psi[point];
        if (phi is not null)
        {
            T integral = phi[point];
            drive = T.MultiplyAdd(rateX * rateY, integral, drive);
            phi[point] = T.MultiplyAdd(step, T.MultiplySubtract(alpha, integral, f), integral);
        }

        T change = T.MultiplySubtract(alpha, old, drive), next = psi[point] = T.MultiplyAdd(step, change, old);
        T* medium = media + point * mediumStride;
        return T.MultiplyAdd(medium[4], T.Broadcast(0.5) * (old + next), medium[3] * change);
    }
}
