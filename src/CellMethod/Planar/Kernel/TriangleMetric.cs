using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// Γ on the three corners of a uniform triangle. Γ = Aᵀε⁻¹A / J holds products of its edges, which add up to zero, so
/// the three mixed entries fix the rest: Γ₁₁(c) = Γ₂₂(c + 1) = Edge(c) = Γ₁₂(c) + Γ₁₂(c + 1).
/// </summary>
internal unsafe struct TriangleMetric<T>
    where T : unmanaged, ILanes<T>
{
    public T Mixed0, Mixed1, Mixed2, Edge0, Edge1, Edge2;

    /// <summary>scale × Γ from Γ₁₂ by corner. Null stands for the identity, which is no triangle's.</summary>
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
