using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static KiteVerify.Algebra.Kernel.PackMath;

namespace KiteVerify.Algebra.Dense;

/// <summary>
/// Lets generic code treat the two scalar types, double and <see cref="Complex"/>, alike. The compiler removes the
/// tests of the type. A "pack" is a SIMD vector of doubles, and a "lane" is the place of one scalar in it.
/// </summary>
/// <remarks>
/// The methods are constrained to unmanaged types. Otherwise they would also be compiled ahead of time for classes, on
/// which that compiler fails.
/// </remarks>
internal static class Scalars
{
    [MethodImpl(Inline)]
    public static bool IsComplex<T>() => typeof(T) == typeof(Complex);

    /// <summary>Returns the scalar with these parts. A real type drops the imaginary part.</summary>
    [MethodImpl(Inline)]
    public static T Create<T>(double real, double imaginary = 0)
        where T : unmanaged => typeof(T) == typeof(Complex)
        ? Unsafe.BitCast<Complex, T>(new(real, imaginary))
        : Unsafe.BitCast<double, T>(real);

    [MethodImpl(Inline)]
    public static double Re<T>(T x)
        where T : unmanaged =>
        typeof(T) == typeof(Complex) ? Unsafe.BitCast<T, Complex>(x).Real : Unsafe.BitCast<T, double>(x);

    [MethodImpl(Inline)]
    public static double Im<T>(T x)
        where T : unmanaged => typeof(T) == typeof(Complex) ? Unsafe.BitCast<T, Complex>(x).Imaginary : 0;

    [MethodImpl(Inline)]
    public static T Conjugate<T>(T x)
        where T : unmanaged => Create<T>(Re(x), -Im(x));

    /// <summary>Views a vector as real numbers, with each complex entry as a (Re, Im) pair.</summary>
    [MethodImpl(Inline)]
    public static Span<double> Parts<T>(Span<T> x)
        where T : unmanaged => MemoryMarshal.Cast<T, double>(x);

    [MethodImpl(Inline)]
    public static ReadOnlySpan<double> Parts<T>(ReadOnlySpan<T> x)
        where T : unmanaged => MemoryMarshal.Cast<T, double>(x);

    /// <summary>The inverse of <see cref="Parts{T}(Span{T})"/>.</summary>
    public static Span<T> FromParts<T>(Span<double> parts)
        where T : unmanaged => MemoryMarshal.Cast<double, T>(parts);

    public static ReadOnlySpan<T> FromParts<T>(ReadOnlySpan<double> parts)
        where T : unmanaged => MemoryMarshal.Cast<double, T>(parts);

    /// <summary>Returns the number of doubles in a scalar, 1 or 2.</summary>
    [MethodImpl(Inline)]
    public static int PartCount<T>() => IsComplex<T>() ? 2 : 1;

    /// <summary>Returns the number of scalars in a pack.</summary>
    [MethodImpl(Inline)]
    public static int PerPack<T>() => IsComplex<T>() ? Vector<double>.Count / 2 : Vector<double>.Count;

    /// <summary>Views a span as packs, leaving out a rest that does not fill one.</summary>
    [MethodImpl(Inline)]
    public static Span<Vector<double>> Packs<T>(Span<T> x)
        where T : unmanaged => MemoryMarshal.Cast<T, Vector<double>>(x);

    [MethodImpl(Inline)]
    public static ReadOnlySpan<Vector<double>> Packs<T>(ReadOnlySpan<T> x)
        where T : unmanaged => MemoryMarshal.Cast<T, Vector<double>>(x);

    /// <summary>Views packs as the scalars in their lanes.</summary>
    [MethodImpl(Inline)]
    public static Span<T> Lanes<T>(Span<Vector<double>> packs)
        where T : unmanaged => MemoryMarshal.Cast<Vector<double>, T>(packs);

    /// <summary>Multiplies every lane of a pack by a scalar.</summary>
    [MethodImpl(Inline)]
    public static Vector<double> Times<T>(T factor, Vector<double> pack)
        where T : unmanaged =>
        IsComplex<T>() ? Re(factor) * pack + Im(factor) * TimesI(pack) : Re(factor) * pack;
}
