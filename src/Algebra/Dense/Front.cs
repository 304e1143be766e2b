using System.Numerics;
using KiteVerify.Algebra.Kernel;
using static KiteVerify.Algebra.Dense.Scalars;
using Pack = System.Numerics.Vector<double>;

namespace KiteVerify.Algebra.Dense;

/// <summary>
/// The factors of one dense matrix (a "front") of the multifrontal solver, stored for forward and backward
/// substitution. An <see cref="Elimination"/> has factored the first rows, the "head", as L D U; the other rows are the
/// "tail". Vectors consist of "packs": SIMD vectors that carry another right-hand side in each lane.
/// </summary>
/// <remarks>
/// It keeps −L and −Uᴴ in panels of four columns. Each panel is stored row by row from the diagonal down, and the
/// diagonal holds the reciprocals of the pivots in D.
/// </remarks>
internal sealed class Front<T>
    where T : unmanaged, INumberBase<T>
{
    private readonly Memory<T> lower;
    private readonly Memory<T> upper;
    private readonly int[]? swaps;
    private readonly int size;
    private readonly int pivots;

    /// <summary>Copies the factors out of a matrix that has been eliminated.</summary>
    /// <param name="swaps">The column swaps of the elimination, or null for a Hermitian matrix, whose Uᴴ is L.</param>
    /// <param name="storage">Room for <see cref="Front.Length"/> entries.</param>
    public Front(ReadOnlySpan<T> eliminated, int size, int pivots, int[]? swaps, Memory<T> storage)
    {
        this.size = size;
        this.pivots = pivots;
        this.swaps = swaps;
        int length = Front.Length(size, pivots, general: false);
        upper = storage[..length];
        lower = storage.Slice(swaps is null ? 0 : length, length);
        Span<T> factors = stackalloc T[Panel.Width];
        for (int first = 0, start = 0; first < pivots; start += (size - first) * Panel.Width, first += Panel.Width)
        {
            int width = Math.Min(Panel.Width, pivots - first);
            ReadOnlySpan<T> corner = eliminated[(first * (size + 1))..];
            for (int k = 0; k < width; k++)
            {
                factors[k] =
                    swaps is null ? Create<T>(-1 / Re(corner[k * (size + 1)])) : -T.One / corner[k * (size + 1)];
            }

            Span<T> panel = lower.Span[start..];
            Transpose(corner, size - first, factors[..width], upper.Span[start..]);
            for (int i = 0; i < size - first && swaps is not null; i++)
            {
                corner.Slice(i * size, width).CopyTo(panel[(i * width)..]);
            }

            for (int k = 0; k < width; k++)
            {
                panel[k * (width + 1)] = -factors[k];
            }
        }
    }

    /// <summary>
    /// Does the forward substitution in place. The head of x becomes D⁻¹ L⁻¹ times itself, and the tail becomes the
    /// right-hand side for the Schur complement.
    /// </summary>
    public void Forward(Span<Pack> x)
    {
        ReadOnlySpan<T> entries = lower.Span;
        for (int first = 0; first < pivots; first += Panel.Width)
        {
            int width = Math.Min(Panel.Width, pivots - first);
            Span<Pack> head = x.Slice(first, width);
            for (int i = 1; i < head.Length; i++)
            {
                Pack sum = head[i];
                for (int j = 0; j < i; j++)
                {
                    sum += Times(entries[i * width + j], head[j]);
                }

                head[i] = sum;
            }

            Panel.Add(entries[(width * width)..], width, head, x[(first + width)..size]);
            for (int i = 0; i < head.Length; i++)
            {
                head[i] = Times(entries[i * width + i], head[i]);
            }

            entries = entries[((size - first) * width)..];
        }
    }

    /// <summary>
    /// Does the backward substitution in place. On entry the head of x is as <see cref="Forward(Span{Pack})"/> left it,
    /// and the tail holds the solution. On return the head holds the solution too.
    /// </summary>
    public void Backward(Span<Pack> x)
    {
        ReadOnlySpan<T> all = upper.Span;
        for (int first = (pivots - 1) & -Panel.Width, start = all.Length; first >= 0; first -= Panel.Width)
        {
            int width = Math.Min(Panel.Width, pivots - first);
            start -= (size - first) * width;
            ReadOnlySpan<T> entries = all[start..];
            Span<Pack> head = x.Slice(first, width);
            Panel.AddAdjoint(entries[(width * width)..], width, head, x[(first + width)..size]);
            for (int j = width - 2; j >= 0; j--)
            {
                Pack sum = head[j];
                for (int i = width - 1; i > j; i--)
                {
                    sum += Times(Conjugate(entries[i * width + j]), head[i]);
                }

                head[j] = sum;
            }
        }

        for (int k = pivots - 1; k >= 0 && swaps is not null; k--)
        {
            (x[k], x[swaps[k]]) = (x[swaps[k]], x[k]);
        }
    }

    public void Forward(Span<T> x) => InOneLane(x, forward: true);

    public void Backward(Span<T> x) => InOneLane(x, forward: false);

    /// <summary>
    /// Writes up to four rows of D U, scaled by the factors and conjugated, as the columns of a panel. If there are
    /// fewer than four, the last one is written repeatedly.
    /// </summary>
    private void Transpose(ReadOnlySpan<T> rows, int length, ReadOnlySpan<T> factors, Span<T> panel)
    {
        int width = factors.Length, one = Math.Min(1, width - 1), two = Math.Min(2, width - 1), last = width - 1;
        ReadOnlySpan<T> a = rows[..length], b = rows.Slice(one * size, length);
        ReadOnlySpan<T> c = rows.Slice(two * size, length), d = rows.Slice(last * size, length);
        var (ofA, ofB, ofC, ofD) = (factors[0], factors[one], factors[two], factors[last]);
        for (int i = 0, at = 0; i < length; i++, at += width)
        {
            panel[at] = Conjugate(ofA * a[i]);
            panel[at + one] = Conjugate(ofB * b[i]);
            panel[at + two] = Conjugate(ofC * c[i]);
            panel[at + last] = Conjugate(ofD * d[i]);
        }
    }

    /// <summary>Runs a substitution for a single right-hand side, which it puts into the first lane.</summary>
    private void InOneLane(Span<T> x, bool forward)
    {
        Span<Pack> packs = stackalloc Pack[size];
        PackedVectors.Put<T>(x[..size], packs, 0);
        if (forward)
        {
            Forward(packs);
        }
        else
        {
            Backward(packs);
        }

        PackedVectors.Take(packs, 0, x[..size]);
    }
}

/// <summary>Helpers that size and create a <see cref="Front{T}"/>.</summary>
internal static class Front
{
    /// <summary>
    /// Returns how many entries a front stores. One without symmetry (<paramref name="general"/>) stores twice as many.
    /// </summary>
    public static int Length(int size, int pivots, bool general)
    {
        long whole = pivots & -Panel.Width;
        long length = whole * (2 * size - whole + Panel.Width) / 2 + (pivots - whole) * (size - whole);
        return checked((int)(general ? 2 * length : length));
    }

    /// <summary>
    /// Eliminates the head of a matrix without symmetry, in place, and returns the factors. Returns null if the head is
    /// singular.
    /// </summary>
    public static Front<T>? General<T>(T[] matrix, int size, int pivots)
        where T : unmanaged, INumberBase<T> => Elimination.General(matrix, size, pivots) is { } swaps
            ? new(matrix, size, pivots, swaps, LargeArrays.Allocate<T>(Length(size, pivots, general: true)))
            : null;
}
