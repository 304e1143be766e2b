using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Pml.Kernel;

/// <summary>
/// Pointers to the data that a <see cref="LayerBatch{T}"/> keeps at the quadrature points of the perfectly matched
/// layer, with one cell in each SIMD lane. Below, A is the Jacobian of a cell's corner (its part at one vertex), and
/// J = det A.
/// </summary>
internal unsafe struct LayerPoints<T>
    where T : unmanaged, ILanes<T>
{
    public const int MediumSize = 5;

    /// <summary>The layer's damping rates σ_x and σ_y along its two axes, at each point.</summary>
    public T* RatesX, RatesY;

    /// <summary>
    /// The 2 × 2 matrix A⁻¹ times the layer's axes, stored by rows. There is one for each corner, or one for each point
    /// if the Jacobian or the axes may vary.
    /// </summary>
    public T* Frames;

    /// <summary>
    /// The material as J ε_xx, J ε_yy, J σ, J μ and J ρ, where σ and ρ are the electric and the magnetic conductivity.
    /// It is stored once, or for each point if it varies.
    /// </summary>
    public T* Media;

    /// <summary>
    /// The layer's memories of the fields: (V_x, V_y) of the vector, and ψ and Φ of the scalar. The last is null if σ_x
    /// σ_y = 0 throughout.
    /// </summary>
    public T* Memory, Psi, Phi;

    /// <summary>The distance from one point's entry to the next, which is zero if the points share one.</summary>
    public nint FrameStride, MediumStride;

    /// <summary>The layer's frequency shift α.</summary>
    public double Alpha;

    /// <summary>Returns the first frame of a corner, given the number of points in each corner.</summary>
    public readonly T* FramesOf(int corner, int points) => Frames + corner * Math.Max(4, FrameStride * points);
}
