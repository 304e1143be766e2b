using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace KiteVerify.CellMethod.Solid.Kernel;

/// <summary>
/// A symmetric n × n matrix applied along one axis of a cube of n³ values. A line is read before it is written,
/// so x may be y.
/// </summary>
[SkipLocalsInit]
internal static unsafe class LinePass<T, TOrder, TAxis>
    where T : unmanaged, ILanes<T>
    where TOrder : struct, IConstant
    where TAxis : struct, IConstant
{
    private static int N { [MethodImpl(AggressiveInlining)] get => TOrder.Value + 1; }

    private static int Stride { [MethodImpl(AggressiveInlining)] get => TAxis.Value == 0 ? 1 : TAxis.Value == 1 ? N : N * N; }

    // The strides of the two other axes.
    private static int Beside { [MethodImpl(AggressiveInlining)] get => TAxis.Value == 0 ? N : 1; }

    private static int Across { [MethodImpl(AggressiveInlining)] get => TAxis.Value == 2 ? N : N * N; }

    /// <summary>y = A x.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Set(double* matrix, T* x, T* y, ref Fetches later) => Run(matrix, x, y, add: false, ref later);

    /// <summary>y += A x.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Add(double* matrix, T* x, T* y, ref Fetches later) => Run(matrix, x, y, add: true, ref later);

    [MethodImpl(AggressiveInlining)]
    private static void Run(double* matrix, T* x, T* y, bool add, ref Fetches later)
    {
        if (typeof(TOrder) == typeof(N3))
        {
            FromRegisters(matrix, x, y, add, ref later);
        }
        else
        {
            TwoLinesAtOnce(matrix, x, y, add, ref later);
        }
    }

    // Each entry of the matrix is loaded for two sums.
    [MethodImpl(AggressiveInlining)]
    private static void TwoLinesAtOnce(double* matrix, T* x, T* y, bool add, ref Fetches later)
    {
        Fetches fetch = later;
        for (uint line = 0; line < N * N; line += 2)
        {
            fetch.Step();

            // An odd last line is paired with itself.
            nint start = Start(line),
                gap = N % 2 == 0 ? Start(1) : Start(Math.Min(line + 1, (uint)(N * N - 1))) - start;
            T* from = x + start, to = y + start;
            Pair x0 = Load(0, from, gap), x1 = Load(1, from, gap), x2 = Load(2, from, gap), x3 = Load(3, from, gap);
            Pair x4 = Load(4, from, gap), x5 = Load(5, from, gap), x6 = Load(6, from, gap);
            for (double* row = matrix; row < matrix + N * N; row += N, to += Stride)
            {
                T entry = T.Broadcast(row[0]);
                T first = add ? T.MultiplyAdd(entry, x0.First, *to) : entry * x0.First;
                T second = add ? T.MultiplyAdd(entry, x0.Second, to[gap]) : entry * x0.Second;
                Accumulate(1, row, x1, ref first, ref second);
                Accumulate(2, row, x2, ref first, ref second);
                Accumulate(3, row, x3, ref first, ref second);
                Accumulate(4, row, x4, ref first, ref second);
                Accumulate(5, row, x5, ref first, ref second);
                Accumulate(6, row, x6, ref first, ref second);
                *to = first;
                to[gap] = second;
            }
        }

        later = fetch;
    }

    [MethodImpl(AggressiveInlining)]
    private static void FromRegisters(double* matrix, T* x, T* y, bool add, ref Fetches later)
    {
        var m = new SymmetricFour<T>(matrix);
        Fetches fetch = later;
        for (T* end = x + 4 * Across; x < end; x += Across, y += Across)
        {
            fetch.Step();
            m.Apply(x, y, Stride, add);
            m.Apply(x + Beside, y + Beside, Stride, add);
            fetch.Step();
            m.Apply(x + 2 * Beside, y + 2 * Beside, Stride, add);
            m.Apply(x + 3 * Beside, y + 3 * Beside, Stride, add);
        }

        later = fetch;
    }

    [MethodImpl(AggressiveInlining)]
    private static nint Start(uint line) => (nint)(line * (uint)Beside + line / (uint)N * (uint)(Across - N * Beside));

    [MethodImpl(AggressiveInlining)]
    private static Pair Load(int index, T* line, nint gap) =>
        index < N ? new(line[index * Stride], (line + gap)[index * Stride]) : default;

    [MethodImpl(AggressiveInlining)]
    private static void Accumulate(int index, double* row, Pair x, ref T first, ref T second)
    {
        if (index < N)
        {
            T entry = T.Broadcast(row[index]);
            T.Accumulate(ref first, entry, x.First);
            T.Accumulate(ref second, entry, x.Second);
        }
    }

    private readonly struct Pair(T first, T second)
    {
        public readonly T First = first;
        public readonly T Second = second;
    }
}

/// <summary>Three ranges that are fetched side by side.</summary>
internal struct Fetches(FetchAhead first, FetchAhead second, FetchAhead third)
{
    private FetchAhead first = first, second = second, third = third;

    [MethodImpl(AggressiveInlining)]
    public void Step()
    {
        first.Step();
        second.Step();
        third.Step();
    }
}
