using System.Buffers;
using System.Collections;
using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Kernel;
using KiteVerify.Algebra.Threads;

namespace KiteVerify.CellMethod.Spectral.Pencils;

/// <summary>
/// The static condensation of this MPI rank's cells at one shift θ of the eigenproblem. Each cell eliminates its
/// private unknowns from its matrix Wᵀ W − θ M_μ (see <see cref="CellMatrices"/>). The Schur complement that remains is
/// its clique: the dense matrix that it adds to the sparse system of the shared unknowns. This list gives the cliques,
/// with their Bloch phases, to the factorization.
/// Equal cells form a class and are condensed once, in advance. A cell that is alone in its class is usually condensed
/// only when its clique is asked for, on any thread. So the fronts (the factors of the eliminated unknowns) and the
/// count of negative pivots are ready only after all cliques have been read.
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

    /// <summary>Condenses the classes whose cliques will be read more than once.</summary>
    /// <param name="solves">Whether to keep the fronts, which solves need and a count of eigenvalues does not.</param>
    /// <param name="reused">Whether to keep all cliques, to be read again with other Bloch phases.</param>
    public CondensedCells(CellMatrices matrices, CellVectors<T> cells, double shift, bool solves, bool reused = false)
    {
        this.matrices = matrices;
        this.cells = cells;
        Shift = shift;
        CellClasses classes = matrices.Classes;
        negatives = new double[classes.Count];
        kept = new double[classes.Count][];
        fronts = new Front<double>[solves ? classes.Count : 0];
        storage =
            LargeArrays.Carve<double>(fronts.Length, _ => Front.Length(matrices.Size, cells.Private, general: false));
        cells.Threads.ForEach(classes.Count, cellClass =>
        {
            bool hasSeveralCells = classes.First(cellClass) < classes.Last(cellClass);
            kept[cellClass] = reused || hasSeveralCells ? Condense(cellClass) : null;
        });
    }

    public double Shift { get; }

    public int Count => cells.Count;

    /// <summary>The number of negative pivots in this rank's cells, or NaN if a pivot was zero.</summary>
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

    /// <summary>
    /// Eliminates the private unknowns of a class, records its front and count, and returns its real clique.
    /// </summary>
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
                clique[i * shared + j] = row[j];
                clique[j * shared + i] = row[j];
            }
        }

        ArrayPool<double>.Shared.Return(matrix);
        return clique;
    }
}
