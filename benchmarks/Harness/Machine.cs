using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.Benchmarks;

/// <summary>The limits of one core, measured with the kernels' own vector types.</summary>
internal static unsafe class Machine
{
    public static string Description
    {
        get
        {
            string? model = File.Exists("/proc/cpuinfo")
                ? File.ReadLines("/proc/cpuinfo")
                    .FirstOrDefault(line => line.StartsWith("model name", StringComparison.Ordinal))
                : null;
            return $"{model?.Split(':')[1].Trim() ?? "Unknown processor"}, {Environment.ProcessorCount} cores, "
                + $"{64 * SimdWidth.Widest}-bit vectors, {RuntimeInformation.FrameworkDescription}";
        }
    }

    public static double PeakFlops() =>
        SimdWidth.Widest switch { 8 => PeakFlops<Lanes8>(), 4 => PeakFlops<Lanes4>(), _ => PeakFlops<Lanes2>() };

    /// <summary>
    /// Bytes read plus bytes written a second when an array of this size is updated in place, as a
    /// sweep updates the fields.
    /// </summary>
    public static double Bandwidth(long bytes) =>
        SimdWidth.Widest switch { 8 => Bandwidth<Lanes8>(bytes), 4 => Bandwidth<Lanes4>(bytes), _ => Bandwidth<Lanes2>(bytes) };

    private static double PeakFlops<T>()
        where T : unmanaged, ILanes<T>
    {
        var values = new PinnedArray<T>(12);
        return 2.0 * values.Length * T.Count
            / Timing.PerRepetition(count => Chains(values.Start, T.Broadcast(0.5), count));
    }

    // Twelve independent chains cover the latency of two FMA units.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Chains<T>(T* x, T factor, long count)
        where T : unmanaged, ILanes<T>
    {
        T a = x[0], b = x[1], c = x[2], d = x[3], e = x[4], f = x[5], g = x[6], h = x[7], i = x[8],
            j = x[9], k = x[10], l = x[11];
        for (; count > 0; count--)
        {
            (a, b, c) =
                (T.MultiplyAdd(factor, factor, a), T.MultiplyAdd(factor, factor, b), T.MultiplyAdd(factor, factor, c));
            (d, e, f) =
                (T.MultiplyAdd(factor, factor, d), T.MultiplyAdd(factor, factor, e), T.MultiplyAdd(factor, factor, f));
            (g, h, i) =
                (T.MultiplyAdd(factor, factor, g), T.MultiplyAdd(factor, factor, h), T.MultiplyAdd(factor, factor, i));
            (j, k, l) =
                (T.MultiplyAdd(factor, factor, j), T.MultiplyAdd(factor, factor, k), T.MultiplyAdd(factor, factor, l));
        }

        *x = a + b + c + d + e + f + g + h + i + j + k + l;
    }

    private static double Bandwidth<T>(long bytes)
        where T : unmanaged, ILanes<T>
    {
        var values = new PinnedArray<T>(bytes / sizeof(T));
        return 2.0 * bytes / Timing.PerRepetition(count =>
        {
            for (; count > 0; count--)
            {
                LaneMath<T>.AddScaled(values.Span, T.Broadcast(0.5), values.Span);
            }
        });
    }
}
