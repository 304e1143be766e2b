using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace KiteVerify.CellMethod.Simd;

/// <summary>
/// A 256-bit SIMD vector of four doubles, each of which usually belongs to another cell. The time-stepping kernels use
/// it on processors with AVX2 but without AVX-512. <see cref="ILanes{T}"/> describes the operations.
/// </summary>
internal unsafe struct Lanes4(Vector256<double> value) : ILanes<Lanes4>
{
    private Vector256<double> value = value;

    public static int Count => 4;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes4 Broadcast(double value) => new(Vector256.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes4 MultiplyAdd(Lanes4 a, Lanes4 b, Lanes4 c) =>
        new(Vector256.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes4 MultiplySubtract(Lanes4 a, Lanes4 b, Lanes4 c) => new(Fma.IsSupported
        ? Fma.MultiplyAddNegated(a.value, b.value, c.value)
        : Vector256.MultiplyAddEstimate(-a.value, b.value, c.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Accumulate(ref Lanes4 sum, Lanes4 a, Lanes4 b) =>
        sum.value = Vector256.MultiplyAddEstimate(a.value, b.value, sum.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Accumulate(ref Lanes4 sum, Lanes4 a, Lanes4* b) =>
        sum.value = Vector256.MultiplyAddEstimate(a.value, Vector256.Load((double*)b), sum.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes4 InterleaveEven(Lanes4 a, Lanes4 b) =>
        new(Avx.IsSupported
            ? Avx.UnpackLow(a.value, b.value)
            : Vector256.Create(a.value[0], b.value[0], a.value[2], b.value[2]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes4 InterleaveOdd(Lanes4 a, Lanes4 b) =>
        new(Avx.IsSupported
            ? Avx.UnpackHigh(a.value, b.value)
            : Vector256.Create(a.value[1], b.value[1], a.value[3], b.value[3]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes4 LoadPairs(double* origin, uint* places) => new(Pairs(origin, places));

    /// <summary>Gathers two neighbouring doubles from each of two places. <see cref="Lanes8"/> uses this too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> Pairs(double* origin, uint* places) =>
        Vector128.Load(origin + places[0]).ToVector256Unsafe().WithUpper(Vector128.Load(origin + places[1]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StorePairs(Lanes4 pairs, double* origin, uint* places)
    {
        pairs.value.GetLower().Store(origin + places[0]);
        pairs.value.GetUpper().Store(origin + places[1]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes4 operator +(Lanes4 a, Lanes4 b) => new(a.value + b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes4 operator -(Lanes4 a, Lanes4 b) => new(a.value - b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes4 operator *(Lanes4 a, Lanes4 b) => new(a.value * b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes4 operator /(Lanes4 a, Lanes4 b) => new(a.value / b.value);
}
