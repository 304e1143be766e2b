using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod.Simd;

/// <summary>
/// The checks of lengths and indices that a kernel (a tuned inner loop) makes before it uses raw pointers. Unlike
/// <c>Debug.Assert</c>, they run in every build.
/// </summary>
internal static class Bounds
{
    /// <summary>Throws an exception that quotes the condition, unless the condition holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Assert(bool holds, [CallerArgumentExpression(nameof(holds))] string condition = "")
    {
        if (!holds)
        {
            Fail(condition);
        }
    }

    [DoesNotReturn]
    private static void Fail(string condition) => throw new InvalidOperationException($"A kernel needs {condition}.");
}
