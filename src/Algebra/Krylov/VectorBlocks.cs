using System.Buffers;
using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Kernel;
using KiteVerify.Algebra.Threads;
using static KiteVerify.Algebra.Dense.Scalars;
using static KiteVerify.Algebra.Kernel.VectorTile;

namespace KiteVerify.Algebra.Krylov;

/// <summary>
/// Inner products and linear combinations between lists of long vectors, for the Krylov methods. The vectors are taken
/// piece by piece, so that each is read from memory only once. The current pieces of one list lie in the rows of
/// "tiles", small buffers that stay in the cache. A complex vector takes two rows, one for the real and one for the
/// imaginary parts of its coefficients. The number of threads does not change a bit of any result.
/// </summary>
internal static class VectorBlocks
{
    /// <summary>
    /// Fills <paramref name="entries"/> with the entries of one of several vectors, from the index
    /// <paramref name="first"/> on.
    /// </summary>
    public delegate void Piece<T>(int vector, int first, Span<T> entries);

    /// <summary>
    /// Returns the row-major matrix of the products leftᵢᴴ rightⱼ, summed over this MPI rank's entries only. There are
    /// <paramref name="count"/> right vectors.
    /// </summary>
    public static T[] Products<T>(this IThreadTeam threads, IReadOnlyList<T[]> left, int count, Piece<T> right)
        where T : unmanaged, INumberBase<T>
    {
        int length = left.Count > 0 ? left[0].Length : 0, share = Share(length), rows = count * PartCount<T>();
        int padded = RoundUp(left.Count, Vectors), tiles = RoundUp(rows, Rows) / Rows;
        double[][] shares = new double[(length + share - 1) / share][];
        threads.ForPieces(length, share, (start, end) =>
        {
            Span<double> tile = RentTiles(rows, out double[] rented);
            double[] sums = new double[tiles * padded * Rows];
            shares[start / share] = sums;
            for (int first = start; first < end; first += Length / PartCount<T>())
            {
                int size = Math.Min(Length / PartCount<T>(), end - first);
                for (int j = 0; j < count; j++)
                {
                    Span<T> row = Row<T>(tile, j, 0, size);
                    right(j, first, row);
                    if (IsComplex<T>())
                    {
                        // The imaginary part of xᴴ y is the real one of xᴴ (−i y).
                        Row<T>(tile, j, 1, size).Clear();
                        VectorMath.AddScaled(Row<T>(tile, j, 1, size), Create<T>(0, -1), row);
                    }
                }

                StreamPastTiles(left, first, size, rows, tile, sums, dots: true);
            }

            ArrayPool<double>.Shared.Return(rented);
        });

        var products = new T[left.Count * count];
        Span<double> parts = Parts(products.AsSpan());
        foreach (double[] sums in shares)
        {
            for (int entry = 0; entry < parts.Length; entry++)
            {
                parts[entry] += sums[Place(entry / rows, entry % rows, padded)];
            }
        }

        return products;
    }

    /// <summary>
    /// Sets targetⱼ = Σᵢ sourceᵢ × factors[i, j], with the factors in row-major order. A source may be a target too. A
    /// source whose factors are all zero is not read.
    /// </summary>
    public static void Combine<T>(
        this IThreadTeam threads, IReadOnlyList<T[]> sources, ReadOnlySpan<T> factors, IReadOnlyList<T[]> targets)
        where T : unmanaged, INumberBase<T>
    {
        int rows = targets.Count * PartCount<T>();
        List<int> used = [];
        for (int i = 0; i < sources.Count; i++)
        {
            if (Parts(factors).Slice(i * rows, rows).ContainsAnyExcept(0.0))
            {
                used.Add(i);
            }
        }

        List<T[]> read = used.ConvertAll(i => sources[i]);
        int padded = RoundUp(read.Count, Vectors), length = rows > 0 ? targets[0].Length : 0;
        double[] tiled = new double[RoundUp(rows, Rows) * padded];
        for (int entry = 0; entry < read.Count * rows; entry++)
        {
            tiled[Place(entry / rows, entry % rows, padded)] = Parts(factors)[used[entry / rows] * rows + entry % rows];
        }

        threads.ForPieces(length, Share(length), (start, end) =>
        {
            Span<double> tile = RentTiles(rows, out double[] rented);
            for (int first = start; first < end; first += Length / PartCount<T>())
            {
                int size = Math.Min(Length / PartCount<T>(), end - first);
                tile[..(rows * Stride)].Clear();
                StreamPastTiles(read, first, size, rows, tile, tiled, dots: false);
                for (int j = 0; j < targets.Count; j++)
                {
                    if (IsComplex<T>())
                    {
                        VectorMath.AddScaled(Row<T>(tile, j, 0, size), Create<T>(0, 1), Row<T>(tile, j, 1, size));
                    }

                    Row<T>(tile, j, 0, size).CopyTo(targets[j].AsSpan(first));
                }
            }

            ArrayPool<double>.Shared.Return(rented);
        });
    }

    /// <summary>Returns a new linear combination of the basis for each list of coefficients.</summary>
    public static List<double[]> Combinations(List<double[]> basis, List<double[]> coefficients)
    {
        List<double[]> vectors = coefficients.ConvertAll(_ => new double[basis[0].Length]);
        SingleThread.Instance.Combine<double>(
            basis, DenseMatrix.FromRows(basis.Count, coefficients).Transposed().Values, vectors);
        return vectors;
    }

    /// <summary>Returns how many entries of a vector one thread takes at a time.</summary>
    public static int Share(int length) => RoundUp(Math.Max(8 * Length, length / 32), Length);

    /// <summary>
    /// Reads one piece of every vector. With <paramref name="dots"/> it adds their dot products with the tiles' rows to
    /// <paramref name="numbers"/>. Otherwise it adds their combinations, with <paramref name="numbers"/> as
    /// coefficients, to the rows.
    /// </summary>
    private static void StreamPastTiles<T>(
        IReadOnlyList<T[]> vectors, int first, int size, int rows, Span<double> tiles, double[] numbers, bool dots)
        where T : unmanaged
    {
        int padded = RoundUp(vectors.Count, Vectors);
        for (int i = 0; i < vectors.Count; i += rows == 1 ? 1 : Vectors)
        {
            ReadOnlySpan<double> a = Parts(vectors[i].AsSpan(first, size));
            if (rows == 1 && dots)
            {
                numbers[i * Rows] += VectorMath.Dot<double>(a, tiles);
            }
            else if (rows == 1)
            {
                VectorMath.AddScaled(tiles[..size], numbers[i * Rows], a);
            }

            ReadOnlySpan<double> b = Parts(vectors[Math.Min(i + 1, vectors.Count - 1)].AsSpan(first));
            ReadOnlySpan<double> c = Parts(vectors[Math.Min(i + 2, vectors.Count - 1)].AsSpan(first));
            for (int row = 0; row < rows && rows > 1; row += Rows)
            {
                if (dots)
                {
                    AddDots(a, b, c, tiles[(row * Stride)..], numbers.AsSpan(Place(i, row, padded)));
                }
                else
                {
                    AddCombinations(a, b, c, tiles[(row * Stride)..], numbers.AsSpan(Place(i, row, padded)));
                }
            }
        }
    }

    /// <summary>
    /// Rents memory for whole tiles. The spare rows are set to zero, since leftover values could be slow to multiply.
    /// </summary>
    private static Span<double> RentTiles(int rows, out double[] rented)
    {
        int all = rows == 1 ? 1 : RoundUp(rows, Rows);
        rented = ArrayPool<double>.Shared.Rent(all * Stride + Vector<double>.Count);
        Span<double> tiles = PackMath.Aligned(rented);
        tiles[(rows * Stride)..(all * Stride)].Clear();
        return tiles;
    }

    private static Span<T> Row<T>(Span<double> tiles, int vector, int part, int size)
        where T : unmanaged => FromParts<T>(tiles[((vector * PartCount<T>() + part) * Stride)..])[..size];

    /// <summary>
    /// Returns the index of the number that belongs to a vector and a row. The numbers are stored by tile, then by
    /// vector, then by the row within the tile.
    /// </summary>
    private static int Place(int vector, int row, int vectors) => (row / Rows * vectors + vector) * Rows + row % Rows;

    private static int RoundUp(int value, int step) => (value + step - 1) / step * step;
}
