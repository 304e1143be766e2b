using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace KiteVerify.CellMethod.Simd;

/// <summary>
/// A 128-bit SIMD vector of two doubles, each of which usually belongs to another cell. The time-stepping kernels use
/// it on processors without AVX2. <see cref="ILanes{T}"/> describes the operations.
/// </summary>
internal unsafe struct Lanes2(Vector128<double> value) : ILanes<Lanes2>
{
    private Vector128<double> value = value;

    public static int Count => 2;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes2 Broadcast(double value) => new(Vector128.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes2 MultiplyAdd(Lanes2 a, Lanes2 b, Lanes2 c) =>
        new(Vector128.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes2 MultiplySubtract(Lanes2 a, Lanes2 b, Lanes2 c) => new(Fma.IsSupported
        ? Fma.MultiplyAddNegated(a.value, b.value, c.value)
        : Vector128.MultiplyAddEstimate(-a.value, b.value, c.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Accumulate(ref Lanes2 sum, Lanes2 a, Lanes2 b) =>
        sum.value = Vector128.MultiplyAddEstimate(a.value, b.value, sum.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Accumulate(ref Lanes2 sum, Lanes2 a, Lanes2* b) =>
        sum.value = Vector128.MultiplyAddEstimate(a.value, Vector128.Load((double*)b), sum.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes2 InterleaveEven(Lanes2 a, Lanes2 b) =>
        new(Sse2.IsSupported ? Sse2.UnpackLow(a.value, b.value) : Vector128.Create(a.value[0], b.value[0]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes2 InterleaveOdd(Lanes2 a, Lanes2 b) =>
        new(Sse2.IsSupported ? Sse2.UnpackHigh(a.value, b.value) : Vector128.Create(a.value[1], b.value[1]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes2 LoadPairs(double* origin, uint* places) => new(Vector128.Load(origin + places[0]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StorePairs(Lanes2 pairs, double* origin, uint* places) => pairs.value.Store(origin + places[0]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes2 operator +(Lanes2 a, Lanes2 b) => new(a.value + b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes2 operator -(Lanes2 a, Lanes2 b) => new(a.value - b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes2 operator *(Lanes2 a, Lanes2 b) => new(a.value * b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes2 operator /(Lanes2 a, Lanes2 b) => new(a.value / b.value);
}
