using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Pml.Kernel;

/// <summary>Where a <see cref="LayerBatch{T}"/> keeps what belongs to its points.</summary>
internal unsafe struct LayerPoints<T>
    where T : unmanaged, ILanes<T>
{
    public const int MediumSize = 5;

    public T* RatesX, RatesY;

    /// <summary>A⁻¹ times the axes, by rows: by corner, or by point if either turns.</summary>
    public T* Frames;

    /// <summary>J ε_xx, J ε_yy, J σ, J μ, J ρ: once, or by point if the medium varies.</summary>
    public T* Media;

    /// <summary>(V_x, V_y), ψ and Φ. The last is null if σ_x σ_y = 0 throughout.</summary>
    public T* Memory, Psi, Phi;

    /// <summary>From point to point: zero, or the size of one entry.</summary>
    public nint FrameStride, MediumStride;

    public double Alpha;

    public readonly T* FramesOf(int corner, int points) => Frames + corner * Math.Max(4, FrameStride * points);
}
