using System.Numerics;
using System.Runtime.CompilerServices;
using static KiteVerify.Algebra.Dense.Scalars;
using static KiteVerify.Algebra.Kernel.PackMath;

namespace KiteVerify.Algebra.Dense;

/// <summary>
/// Vector operations (level-1 BLAS) on spans of real or complex numbers. They work on "packs", which are SIMD vectors
/// of consecutive entries.
/// </summary>
/// <remarks>
/// Where it matters, packs are counted from a span's end, so that each of the shrinking rows of a triangular matrix
/// loads the same packs that the previous row stored. Multiplications and additions are not fused, so that equal terms
/// cancel exactly and the zeros of a matrix stay zeros.
/// </remarks>
internal static class VectorMath
{
    /// <summary>Returns xᴴ y, over the length of x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Dot<T>(ReadOnlySpan<T> x, ReadOnlySpan<T> y)
        where T : unmanaged, INumberBase<T>
    {
        y = y[..x.Length];
        int head = x.Length & (2 * PerPack<T>() - 1);
        ReadOnlySpan<Vector<double>> left = Packs(x[head..]), right = Packs(y[head..]);
        Vector<double> even = default, odd = default, imaginary = default;
        for (int pack = left.Length - 1; pack > 0; pack -= 2)
        {
            even += left[pack - 1] * right[pack - 1];
            odd += left[pack] * right[pack];
            if (IsComplex<T>())
            {
                imaginary += TimesI(left[pack - 1]) * right[pack - 1] + TimesI(left[pack]) * right[pack];
            }
        }

        T sum = Create<T>(Vector.Sum(even + odd), IsComplex<T>() ? Vector.Sum(imaginary) : 0);
        for (int i = head - 1; i >= 0; i--)
        {
            sum += Conjugate(x[i]) * y[i];
        }

        return sum;
    }

    /// <summary>
    /// Computes the scalar products of x with four vectors. Doing them together reads x once and hides the latency of
    /// the sums.
    /// </summary>
    public static void FourDots(
        ReadOnlySpan<double> x, ReadOnlySpan<double> a, ReadOnlySpan<double> b, ReadOnlySpan<double> c,
        ReadOnlySpan<double> d, Span<double> products)
    {
        ReadOnlySpan<Vector<double>> packs = Packs(x);
        ReadOnlySpan<Vector<double>> packsA = Packs(a)[..packs.Length], packsB = Packs(b)[..packs.Length];
        ReadOnlySpan<Vector<double>> packsC = Packs(c)[..packs.Length], packsD = Packs(d)[..packs.Length];
        Vector<double> sumA = default, sumB = default, sumC = default, sumD = default;
        for (int i = 0; i < packs.Length; i++)
        {
            Vector<double> pack = packs[i];
            sumA += pack * packsA[i];
            sumB += pack * packsB[i];
            sumC += pack * packsC[i];
            sumD += pack * packsD[i];
        }

        var (dotA, dotB, dotC, dotD) = (Vector.Sum(sumA), Vector.Sum(sumB), Vector.Sum(sumC), Vector.Sum(sumD));
        for (int i = packs.Length * Vector<double>.Count; i < x.Length; i++)
        {
            (dotA, dotB, dotC, dotD) = (dotA + x[i] * a[i], dotB + x[i] * b[i], dotC + x[i] * c[i], dotD + x[i] * d[i]);
        }

        (products[0], products[1], products[2], products[3]) = (dotA, dotB, dotC, dotD);
    }

    public static double Norm(ReadOnlySpan<double> x) => Math.Sqrt(Dot(x, x));

    /// <summary>Adds factor × x to y, over the length of y.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled<T>(Span<T> y, T factor, ReadOnlySpan<T> x)
        where T : unmanaged, INumberBase<T>
    {
        x = x[..y.Length];
        int head = y.Length & (PerPack<T>() - 1);
        Span<Vector<double>> target = Packs(y[head..]);
        ReadOnlySpan<Vector<double>> source = Packs(x[head..])[..target.Length];
        Vector<double> real = new(Re(factor)), imaginary = new(Im(factor));
        for (int i = 0; i < target.Length; i++)
        {
            target[i] += IsComplex<T>() ? real * source[i] + imaginary * TimesI(source[i]) : real * source[i];
        }

        for (int i = 0; i < head; i++)
        {
            y[i] += factor * x[i];
        }
    }

    /// <summary>Sets y to the entrywise product of a and x, over the length of y.</summary>
    public static void Multiply(ReadOnlySpan<double> a, ReadOnlySpan<double> x, Span<double> y)
    {
        Span<Vector<double>> target = Packs(y);
        ReadOnlySpan<Vector<double>> left = Packs(a)[..target.Length], right = Packs(x)[..target.Length];
        for (int i = 0; i < target.Length; i++)
        {
            target[i] = left[i] * right[i];
        }

        for (int i = y.Length & -Vector<double>.Count; i < y.Length; i++)
        {
            y[i] = a[i] * x[i];
        }
    }

    public static void Scale<T>(Span<T> x, double factor)
        where T : unmanaged
    {
        foreach (ref Vector<double> pack in Packs(x))
        {
            pack *= factor;
        }

        foreach (ref double part in Parts(x[(x.Length & -PerPack<T>())..]))
        {
            part *= factor;
        }
    }
}
