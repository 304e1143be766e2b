using System.Buffers;
using System.Collections;
using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Kernel;
using KiteVerify.Algebra.Threads;

namespace KiteVerify.CellMethod.Spectral.Pencils;

/// <summary>
/// The cells' cliques at one shift, with their phases. A cell that has its own matrices eliminates its scalars when
/// its clique is asked for, on any thread; so its front and its count are ready only after that.
/// </summary>
internal sealed class CondensedCells<T> : IReadOnlyList<T[]>
    where T : unmanaged, INumberBase<T>
{
    private const int CellsAtOnce = 256;

    private readonly CellMatrices matrices;
    private readonly CellVectors<T> cells;
    private readonly double[] negatives;
    private readonly Memory<double>[] storage;
    private readonly Front<double>[] fronts;
    private readonly double[]?[] kept;

    /// <param name="solves">The fronts are needed.</param>
    /// <param name="reused">All cliques are kept, for other phases.</param>
    public CondensedCells(CellMatrices matrices, CellVectors<T> cells, double shift, bool solves, bool reused = false)
    {
        (this.matrices, this.cells, Shift) = (matrices, cells, shift);
        CellClasses classes = matrices.Classes;
        (negatives, kept) = (new double[classes.Count], new double[classes.Count][]);
        fronts = new Front<double>[solves ? classes.Count : 0];
        storage =
            LargeArrays.Carve<double>(fronts.Length, _ => Front.Length(matrices.Size, cells.Private, general: false));
        cells.Threads.ForEach(classes.Count, own =>
            kept[own] = reused || classes.First(own) < classes.Last(own) ? Condense(own) : null);
    }

    public double Shift { get; }

    public int Count => cells.Count;

    /// <summary>The negative pivots of this rank's cells. NaN if one was zero.</summary>
    public double Negatives
    {
        get
        {
            double sum = 0;
            for (int position = 0; position < Count; position++)
            {
                sum += negatives[matrices.Classes[position]];
            }

            return sum;
        }
    }

    public T[] this[int position] =>
        cells.Phases.Clique(position, kept[matrices.Classes[position]] ?? Condense(matrices.Classes[position]));

    public Front<double> FrontOf(int position) => fronts[matrices.Classes[position]];

    public IEnumerator<T[]> GetEnumerator()
    {
        for (int first = 0; first < Count; first += CellsAtOnce)
        {
            var cliques = new T[Math.Min(CellsAtOnce, Count - first)][];
            cells.Threads.ForEach(cliques.Length, index => cliques[index] = this[first + index]);
            foreach (T[] clique in cliques)
            {
                yield return clique;
            }
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    private double[] Condense(int cellClass)
    {
        int size = matrices.Size, pivots = cells.Private, shared = cells.Shared;
        double[] matrix = ArrayPool<double>.Shared.Rent(size * size);
        matrices.Shifted(cellClass, Shift, matrix.AsSpan(0, size * size));
        negatives[cellClass] = Elimination.Hermitian(matrix, size, pivots);
        if (fronts.Length > 0)
        {
            fronts[cellClass] = new(matrix, size, pivots, swaps: null, storage[cellClass]);
        }

        double[] clique = GC.AllocateUninitializedArray<double>(shared * shared);
        for (int i = 0; i < shared; i++)
        {
            ReadOnlySpan<double> row = matrix.AsSpan((pivots + i) * size + pivots, shared);
            for (int j = i; j < row.Length; j++)
            {
                clique[i * shared + j] = clique[j * shared + i] = row[j];
            }
        }

        ArrayPool<double>.Shared.Return(matrix);
        return clique;
    }
}
