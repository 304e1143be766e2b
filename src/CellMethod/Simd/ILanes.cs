using System.Numerics;

namespace KiteVerify.CellMethod.Simd;

/// <summary>
/// A SIMD vector of doubles. Each position in it is called a lane and usually belongs to another cell of the mesh, so
/// one instruction works on several cells. The time-stepping kernels are written once against this interface, and
/// compiled for <see cref="Lanes2"/>, <see cref="Lanes4"/> and <see cref="Lanes8"/>.
/// </summary>
internal unsafe interface ILanes<T>
    : IAdditionOperators<T, T, T>, ISubtractionOperators<T, T, T>,
        IMultiplyOperators<T, T, T>, IDivisionOperators<T, T, T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>The number of lanes.</summary>
    static abstract int Count { get; }

    /// <summary>Returns a vector with the same value in every lane.</summary>
    static abstract T Broadcast(double value);

    /// <summary>Returns c + a b, with a single rounding where the processor has a fused multiply-add.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>Returns c − a b, with a single rounding where the processor has a fused multiply-add.</summary>
    static abstract T MultiplySubtract(T a, T b, T c);

    /// <summary>
    /// Adds a b to <c>sum</c>. In a loop this form keeps the sum in its register, where <see cref="MultiplyAdd"/> costs
    /// a move.
    /// </summary>
    static abstract void Accumulate(ref T sum, T a, T b);

    /// <summary>Adds a b to <c>sum</c>, with b in memory. Loading b then takes no instruction of its own.</summary>
    static abstract void Accumulate(ref T sum, T a, T* b);

    /// <summary>
    /// Returns (a₀, b₀, a₂, b₂, …). Together with <see cref="InterleaveOdd"/> it turns two vectors into pairs (aᵢ, bᵢ),
    /// and back.
    /// </summary>
    static abstract T InterleaveEven(T a, T b);

    /// <summary>Returns (a₁, b₁, a₃, b₃, …).</summary>
    static abstract T InterleaveOdd(T a, T b);

    /// <summary>
    /// Gathers two neighbouring numbers from each of Count / 2 places. A place is an offset from <c>origin</c>, counted
    /// in doubles.
    /// </summary>
    static abstract T LoadPairs(double* origin, uint* places);

    /// <summary>
    /// Scatters the pairs of a vector to the places from which <see cref="LoadPairs"/> would read them.
    /// </summary>
    static abstract void StorePairs(T pairs, double* origin, uint* places);
}
