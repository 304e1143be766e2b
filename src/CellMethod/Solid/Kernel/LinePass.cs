using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace KiteVerify.CellMethod.Solid.Kernel;

/// <summary>
/// Applies a symmetric n × n matrix A along one axis of a cube of n³ values, each a SIMD vector. It is the building
/// block of <see cref="FactoredCurl{T, TOrder}"/>. The order n − 1 and the axis are type parameters, so that the
/// compiler sees them as constants. Each line is read before it is written, so the input x may be the output y.
/// </summary>
[SkipLocalsInit]
internal static unsafe class LinePass<T, TOrder, TAxis>
    where T : unmanaged, ILanes<T>
    where TOrder : struct, IConstant
    where TAxis : struct, IConstant
{
    private static int N { [MethodImpl(AggressiveInlining)] get => TOrder.Value + 1; }

    private static int Stride
    {
        [MethodImpl(AggressiveInlining)]
        get => TAxis.Value == 0 ? 1 : TAxis.Value == 1 ? N : N * N;
    }

    // Beside and Across are the strides of the two other axes.
    private static int Beside { [MethodImpl(AggressiveInlining)] get => TAxis.Value == 0 ? N : 1; }

    private static int Across { [MethodImpl(AggressiveInlining)] get => TAxis.Value == 2 ? N : N * N; }

    /// <summary>Sets y to A x, and advances the prefetching of <c>later</c>.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Set(double* matrix, T* x, T* y, ref Fetches later) => Run(matrix, x, y, add: false, ref later);

    /// <summary>Adds A x to y, and advances the prefetching of <c>later</c>.</summary>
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

    /// <summary>
    /// The general form, which takes two lines at once so that each entry of the matrix is loaded for two sums.
    /// </summary>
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

    /// <summary>The form for n = 4, where the whole matrix stays in registers.</summary>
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

    /// <summary>Returns the index of the first value of one of the n² lines.</summary>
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

/// <summary>Three ranges of memory that are prefetched side by side, a little at each step.</summary>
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
