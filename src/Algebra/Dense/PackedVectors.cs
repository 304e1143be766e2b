using KiteVerify.Algebra.Kernel;
using static KiteVerify.Algebra.Dense.Scalars;
using Pack = System.Numerics.Vector<double>;

namespace KiteVerify.Algebra.Dense;

/// <summary>
/// Interleaves several vectors so that one solve or product serves them all. Entry i of the combined vector is a
/// "pack", a SIMD vector whose lane k holds entry i of vector k.
/// </summary>
internal static class PackedVectors
{
    /// <summary>Copies a vector into one lane of the packs.</summary>
    public static void Put<T>(ReadOnlySpan<T> values, Span<Pack> packs, int lane)
        where T : unmanaged
    {
        Span<T> lanes = Lanes<T>(packs);
        for (int i = 0; i < values.Length; i++)
        {
            lanes[i * PerPack<T>() + lane] = values[i];
        }
    }

    /// <summary>Copies one lane of the packs into a vector.</summary>
    public static void Take<T>(Span<Pack> packs, int lane, Span<T> values)
        where T : unmanaged
    {
        Span<T> lanes = Lanes<T>(packs);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = lanes[i * PerPack<T>() + lane];
        }
    }

    /// <summary>Computes y = A x in every lane, for a real A.</summary>
    public static void Apply(this DenseMatrix a, ReadOnlySpan<Pack> x, Span<Pack> y)
    {
        y = y[..a.Rows];
        y.Clear();
        for (int first = 0; first < a.Columns; first += Panel.Width)
        {
            int width = Math.Min(Panel.Width, a.Columns - first);
            Panel.Add<double>(a.Values.AsSpan(first), a.Columns, x.Slice(first, width), y);
        }
    }

    /// <summary>Computes y = Aᵀ x in every lane, for a real A.</summary>
    public static void ApplyTransposed(this DenseMatrix a, ReadOnlySpan<Pack> x, Span<Pack> y)
    {
        y[..a.Columns].Clear();
        for (int first = 0; first < a.Columns; first += Panel.Width)
        {
            int width = Math.Min(Panel.Width, a.Columns - first);
            Panel.AddAdjoint<double>(a.Values.AsSpan(first), a.Columns, y.Slice(first, width), x[..a.Rows]);
        }
    }
}

/// <summary>
/// A factored matrix that solves for a right-hand side in every SIMD lane in the time of a single solve.
/// </summary>
internal interface IPackedFactor
{
    /// <summary>Replaces the right-hand sides with their solutions.</summary>
    /// <param name="lanes">The number of lanes in use.</param>
    void Solve(Memory<Pack> values, int lanes);
}
