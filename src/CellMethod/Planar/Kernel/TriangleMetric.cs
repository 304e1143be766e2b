using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// The inverse mass Γ of the vector field on the three corners of a straight triangle of constant material, as the
/// time-stepping kernels hold it in registers, with one triangle in each SIMD lane.
/// </summary>
/// <remarks>
/// On a corner Γ = Aᵀε⁻¹A / J, where the columns of A are the two edges from its vertex and J = det A. So Γ holds
/// products of the triangle's edges. These add up to zero, so the three mixed entries Mixed(c) = Γ₁₂(c) of the corners
/// c fix the rest: Γ₁₁(c) = Γ₂₂(c + 1) = Edge(c) = Γ₁₂(c) + Γ₁₂(c + 1).
/// </remarks>
internal unsafe struct TriangleMetric<T>
    where T : unmanaged, ILanes<T>
{
    public T Mixed0, Mixed1, Mixed2, Edge0, Edge1, Edge2;

    /// <summary>
    /// Forms scale × Γ from the three corners' Γ₁₂. A null pointer stands for Γ = I, which no triangle has.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TriangleMetric(T* mixed, T scale)
    {
        if (mixed is null)
        {
            Edge0 = Edge1 = Edge2 = scale;
            return;
        }

        Mixed0 = scale * mixed[0];
        Mixed1 = scale * mixed[1];
        Mixed2 = scale * mixed[2];
        Edge0 = Mixed0 + Mixed1;
        Edge1 = Mixed1 + Mixed2;
        Edge2 = Mixed2 + Mixed0;
    }
}
