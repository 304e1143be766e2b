using KiteVerify.Algebra.Kernel;
using static KiteVerify.Algebra.Dense.Scalars;
using Pack = System.Numerics.Vector<double>;

namespace KiteVerify.Algebra.Dense;

/// <summary>Several vectors as one of packs, each in a lane of its own.</summary>
internal static class PackedVectors
{
    public static void Put<T>(ReadOnlySpan<T> values, Span<Pack> packs, int lane)
        where T : unmanaged
    {
        Span<T> lanes = Lanes<T>(packs);
        for (int i = 0; i < values.Length; i++)
        {
            lanes[i * PerPack<T>() + lane] = values[i];
        }
    }

    public static void Take<T>(Span<Pack> packs, int lane, Span<T> values)
        where T : unmanaged
    {
        Span<T> lanes = Lanes<T>(packs);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = lanes[i * PerPack<T>() + lane];
        }
    }

    /// <summary>y = A x for a real A.</summary>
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

    /// <summary>y = Aᵀ x.</summary>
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

/// <summary>A factored matrix that solves for all lanes in the time of one.</summary>
internal interface IPackedFactor
{
    /// <param name="lanes">So many are in use.</param>
    void Solve(Memory<Pack> values, int lanes);
}
