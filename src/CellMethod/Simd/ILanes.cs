using System.Numerics;

namespace KiteVerify.CellMethod.Simd;

/// <summary>
/// One double for each of several cells. Kernels are written once over this, and compiled for each width.
/// </summary>
internal unsafe interface ILanes<T>
    : IAdditionOperators<T, T, T>, ISubtractionOperators<T, T, T>, IMultiplyOperators<T, T, T>, IDivisionOperators<T, T, T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T Broadcast(double value);

    /// <summary>c + a b, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>c − a b, fused where the processor can.</summary>
    static abstract T MultiplySubtract(T a, T b, T c);

    /// <summary>
    /// sum += a b. In a loop this form keeps the sum in its register, where <see cref="MultiplyAdd"/> costs a move.
    /// </summary>
    static abstract void Accumulate(ref T sum, T a, T b);

    /// <summary>The same with b in memory, which then takes no instruction of its own.</summary>
    static abstract void Accumulate(ref T sum, T a, T* b);

    /// <summary>
    /// (a₀, b₀, a₂, b₂, …). Together with <see cref="InterleaveOdd"/> it turns two vectors into pairs, and back.
    /// </summary>
    static abstract T InterleaveEven(T a, T b);

    /// <summary>(a₁, b₁, a₃, b₃, …).</summary>
    static abstract T InterleaveOdd(T a, T b);

    /// <summary>Two neighbouring numbers from each of Count / 2 places.</summary>
    static abstract T LoadPairs(double* origin, uint* places);

    static abstract void StorePairs(T pairs, double* origin, uint* places);
}
