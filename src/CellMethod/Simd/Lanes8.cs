using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace KiteVerify.CellMethod.Simd;

/// <summary>
/// A 512-bit SIMD vector of eight doubles, each of which usually belongs to another cell. The time-stepping kernels use
/// it on processors with AVX-512. <see cref="ILanes{T}"/> describes the operations.
/// </summary>
internal unsafe struct Lanes8(Vector512<double> value) : ILanes<Lanes8>
{
    private Vector512<double> value = value;

    public static int Count => 8;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 Broadcast(double value) => new(Vector512.Create(value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 MultiplyAdd(Lanes8 a, Lanes8 b, Lanes8 c) =>
        new(Vector512.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 MultiplySubtract(Lanes8 a, Lanes8 b, Lanes8 c) => new(Avx512F.IsSupported
        ? Avx512F.FusedMultiplyAddNegated(a.value, b.value, c.value)
        : Vector512.MultiplyAddEstimate(-a.value, b.value, c.value));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Accumulate(ref Lanes8 sum, Lanes8 a, Lanes8 b) =>
        sum.value = Vector512.MultiplyAddEstimate(a.value, b.value, sum.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Accumulate(ref Lanes8 sum, Lanes8 a, Lanes8* b) =>
        sum.value = Vector512.MultiplyAddEstimate(a.value, Vector512.Load((double*)b), sum.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 InterleaveEven(Lanes8 a, Lanes8 b) => new(Avx512F.IsSupported
        ? Avx512F.UnpackLow(a.value, b.value)
        : Vector512.Create(
            a.value[0], b.value[0], a.value[2], b.value[2], a.value[4], b.value[4], a.value[6], b.value[6]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 InterleaveOdd(Lanes8 a, Lanes8 b) => new(Avx512F.IsSupported
        ? Avx512F.UnpackHigh(a.value, b.value)
        : Vector512.Create(
            a.value[1], b.value[1], a.value[3], b.value[3], a.value[5], b.value[5], a.value[7], b.value[7]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 LoadPairs(double* origin, uint* places)
    {
        Vector512<double> pairs = Vector128.Load(origin + places[0]).ToVector256Unsafe().ToVector512Unsafe();
        if (!Avx512DQ.IsSupported)
        {
            return new(pairs.WithLower(Lanes4.Pairs(origin, places)).WithUpper(Lanes4.Pairs(origin, places + 2)));
        }

        pairs = Avx512DQ.InsertVector128(pairs, Vector128.Load(origin + places[1]), 1);
        pairs = Avx512DQ.InsertVector128(pairs, Vector128.Load(origin + places[2]), 2);
        return new(Avx512DQ.InsertVector128(pairs, Vector128.Load(origin + places[3]), 3));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void StorePairs(Lanes8 pairs, double* origin, uint* places)
    {
        if (!Avx512DQ.IsSupported)
        {
            Lanes4.StorePairs(new(pairs.value.GetLower()), origin, places);
            Lanes4.StorePairs(new(pairs.value.GetUpper()), origin, places + 2);
            return;
        }

        pairs.value.GetLower().GetLower().Store(origin + places[0]);
        Avx512DQ.ExtractVector128(pairs.value, 1).Store(origin + places[1]);
        Avx512DQ.ExtractVector128(pairs.value, 2).Store(origin + places[2]);
        Avx512DQ.ExtractVector128(pairs.value, 3).Store(origin + places[3]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 operator +(Lanes8 a, Lanes8 b) => new(a.value + b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 operator -(Lanes8 a, Lanes8 b) => new(a.value - b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 operator *(Lanes8 a, Lanes8 b) => new(a.value * b.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes8 operator /(Lanes8 a, Lanes8 b) => new(a.value / b.value);
}
