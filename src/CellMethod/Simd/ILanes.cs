using System.Numerics;

namespace KiteVerify.CellMethod;

/// <summary>One double for each of several cells. Kernels are written once over this, and the JIT specializes them per width.</summary>
internal interface ILanes<T> : IAdditionOperators<T, T, T>, ISubtractionOperators<T, T, T>, IMultiplyOperators<T, T, T>, IDivisionOperators<T, T, T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T Broadcast(double value);

    /// <summary>c + a b, fused where the processor can.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary>c − a b, fused where the processor can.</summary>
    static abstract T MultiplySubtract(T a, T b, T c);

    /// <summary>sum += a b. In a loop this form keeps the sum in its register, where <see cref="MultiplyAdd"/> costs a move.</summary>
    static abstract void Accumulate(ref T sum, T a, T b);
}
