using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Simd;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace KiteVerify.CellMethod.Solid.Kernel;

/// <summary>
/// A symmetric 4 × 4 matrix A with each entry broadcast to a SIMD vector, which <see cref="LinePass{T, TOrder,
/// TAxis}"/> uses at order 3. Its ten distinct entries fit in sixteen registers beside the four inputs and their sums.
/// </summary>
[method: MethodImpl(AggressiveInlining)]
internal readonly unsafe struct SymmetricFour<T>(double* m)
    where T : unmanaged, ILanes<T>
{
    private readonly T m00 = T.Broadcast(m[0]), m01 = T.Broadcast(m[1]), m02 = T.Broadcast(m[2]),
        m03 = T.Broadcast(m[3]);
    private readonly T m11 = T.Broadcast(m[5]), m12 = T.Broadcast(m[6]), m13 = T.Broadcast(m[7]);
    private readonly T m22 = T.Broadcast(m[10]), m23 = T.Broadcast(m[11]), m33 = T.Broadcast(m[15]);

    /// <summary>Sets y to A x, or adds A x to y. The four entries of each lie <c>stride</c> apart.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Apply(T* x, T* y, nint stride, bool add)
    {
        T a = *x, b = x[stride], c = x[2 * stride], d = x[3 * stride];
        *y = Rest(add ? T.MultiplyAdd(m00, a, *y) : m00 * a, m01, b, m02, c, m03, d);
        y[stride] = Rest(add ? T.MultiplyAdd(m01, a, y[stride]) : m01 * a, m11, b, m12, c, m13, d);
        y[2 * stride] = Rest(add ? T.MultiplyAdd(m02, a, y[2 * stride]) : m02 * a, m12, b, m22, c, m23, d);
        y[3 * stride] = Rest(add ? T.MultiplyAdd(m03, a, y[3 * stride]) : m03 * a, m13, b, m23, c, m33, d);
    }

    /// <summary>Returns sum + x b + y c + z d, the last three terms of a row.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Rest(T sum, T x, T b, T y, T c, T z, T d) =>
        T.MultiplyAdd(z, d, T.MultiplyAdd(y, c, T.MultiplyAdd(x, b, sum)));
}
