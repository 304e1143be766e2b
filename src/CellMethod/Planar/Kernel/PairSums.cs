using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// The four products with the coefficients (q, p) between a pair of scalars and a member, summed over either.
/// </summary>
internal unsafe struct PairSums<T>
    where T : unmanaged, ILanes<T>
{
    public T QCos;
    public T MinusPCos;
    public T QSin;
    public T PSin;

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
