using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// Four running sums that the triangle's curl kernels keep in registers. The curl couples a pair of scalar basis
/// functions to a polynomial of the vector through two coefficients (q, p), each of which is used twice;
/// <see cref="CurlTables"/> gives the formula and the names. The curl sums these products over the polynomials, and its
/// transpose sums them over the pairs.
/// </summary>
internal unsafe struct PairSums<T>
    where T : unmanaged, ILanes<T>
{
    public T QCos;
    public T MinusPCos;
    public T QSin;
    public T PSin;

    /// <summary>
    /// Adds q times the first and the third value, and p times the second and the fourth, to the four sums.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double* qAndP, T withQCos, T withPCos, T withQSin, T withPSin)
    {
        T q = T.Broadcast(qAndP[0]);
        T.Accumulate(ref QCos, q, withQCos);
        T.Accumulate(ref QSin, q, withQSin);
        T p = T.Broadcast(qAndP[1]);
        T.Accumulate(ref MinusPCos, p, withPCos);
        T.Accumulate(ref PSin, p, withPSin);
    }
}
