using System.Buffers;
using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Kernel;
using KiteVerify.Algebra.Threads;

namespace KiteVerify.Algebra.Factoring;

/// <summary>
/// The project's own sparse direct solver: the multifrontal method for A = L D Lᴴ. The matrix is a sum of "cliques",
/// the dense matrices of single cells. It is eliminated in a tree of dense matrices ("fronts"), each of which passes
/// its Schur complement to its parent. The threads take branches of the tree, and share the few fronts at its top.
/// </summary>
/// <remarks>
/// Cliques that come as a list are asked for one at a time, on any thread, so they need never be in memory together.
/// </remarks>
/// <param name="general">
/// Whether the matrices lack symmetry. They are then factored as L D U, and negative eigenvalues are not counted.
/// </param>
/// <param name="kept">The number of unknowns, at the end of the numbering, that are not eliminated.</param>
internal sealed class MultifrontalSolver<T>(
    CliquePattern pattern, IThreadTeam threads, bool general = false, int kept = 0) : ISparseSolver<T>
    where T : unmanaged, INumberBase<T>
{
    private readonly FrontTree tree = new(pattern, threads, kept);

    /// <summary>The unknowns that are not eliminated and occur in some clique, ascending.</summary>
    public int[] Rest => tree.Fronts[^1].Unknowns[tree.Fronts[^1].Pivots..];

    public int? CountNegative(IEnumerable<T[]> cliques)
    {
        // By Sylvester's law of inertia, there are as many negative eigenvalues as negative pivots.
        double count = Eliminate(cliques, solves: false).Negatives;
        return count >= 0 ? (int)count : null;
    }

    public ISparseFactor<T>? Factor(IEnumerable<T[]> cliques, bool definite) =>
        Eliminate(cliques, solves: true) is { Negatives: >= 0 } result ? result.Factor : null;

    /// <summary>Runs the numerical factorization.</summary>
    /// <param name="solves">Whether to keep the factors for solves. Otherwise only the pivots are counted.</param>
    /// <returns>
    /// The number of negative pivots, or NaN at a breakdown; the factors, if they were kept; and the full Schur
    /// complement on the <see cref="Rest"/>.
    /// </returns>
    public (double Negatives, MultifrontalFactor<T>? Factor, T[] Complement) Eliminate(
        IEnumerable<T[]> source, bool solves)
    {
        Front<T>[]? fronts = solves ? new Front<T>[tree.Fronts.Count] : null;
        IReadOnlyList<T[]> cliques = source as IReadOnlyList<T[]> ?? [.. source];
        List<FrontPlan> plans = tree.Fronts;
        Memory<T>[] storage = LargeArrays.Carve<T>(
            fronts?.Length ?? 0, front => Front.Length(plans[front].Size, plans[front].Pivots, general));
        double[] negatives = new double[plans.Count];
        T[][] updates = new T[plans.Count][];

        // This pool is freed after the factorization, whereas the shared pool would keep its arrays.
        var pool = ArrayPool<T>.Create(1 << 30, 16);
        foreach (List<FrontTree.Run> stage in tree.Stages)
        {
            // In a stage of few fronts the threads share each front. Otherwise each thread takes fronts of its own.
            bool few = stage.Count < 2 * threads.Count && stage != tree.Stages[0];
            (few ? SingleThread.Instance : threads).ForEach(stage.Count, run =>
            {
                for (int front = stage[run].First; front <= stage[run].Last; front++)
                {
                    EliminateFront(plans[front], few ? threads : SingleThread.Instance);
                }
            });
        }

        return (negatives.Sum(), fronts is null ? null : new(tree, fronts, threads), Unpack(updates[^1], Rest.Length));

        void EliminateFront(FrontPlan plan, IThreadTeam helpers)
        {
            int size = plan.Size, pivots = plan.Pivots;
            T[] matrix = pool.Rent(checked(size * size));
            helpers.ForPieces(size, 64, (first, end) => Assemble(plan, matrix, updates, first, end));
            foreach (FrontPlan child in plan.Children)
            {
                pool.Return(updates[child.Index]);
                updates[child.Index] = [];
            }

            foreach (int clique in plan.Cliques)
            {
                AddClique(plan, matrix, pattern[clique], cliques[clique]);
            }

            int[]? swaps = null;
            if (general)
            {
                swaps = Elimination.General(matrix, size, pivots, helpers);
                negatives[plan.Index] = swaps is null ? double.NaN : 0;
            }
            else
            {
                negatives[plan.Index] = Elimination.Hermitian(matrix, size, pivots, helpers);
            }

            fronts?[plan.Index] = new(matrix, size, pivots, swaps, storage[plan.Index]);
            T[] update = pool.Rent(RowStart(size - pivots, size - pivots));
            updates[plan.Index] = update;
            for (int i = pivots; i < size; i++)
            {
                int first = general ? pivots : i;
                matrix.AsSpan(i * size + first, size - first)
                    .CopyTo(update.AsSpan(RowStart(i - pivots, size - pivots)));
            }

            pool.Return(matrix);
        }
    }

    /// <summary>
    /// Returns where a row begins in a stored Schur complement. A Hermitian one keeps only its upper triangle.
    /// </summary>
    private int RowStart(int row, int size) => general ? row * size : (int)(row * (2L * size - row + 1) / 2);

    /// <summary>Returns a stored Schur complement as a full matrix.</summary>
    private T[] Unpack(T[] update, int size)
    {
        var whole = new T[checked(size * size)];
        for (int entry = 0; entry < whole.Length; entry++)
        {
            var (i, j) = Math.DivRem(entry, size);
            whole[entry] = general ? update[entry]
                : i <= j ? update[RowStart(i, size) + j - i] : Scalars.Conjugate(whole[j * size + i]);
        }

        return whole;
    }

    /// <summary>
    /// Sets the rows of a front from <paramref name="first"/> to before <paramref name="end"/> to the sum of its
    /// children's Schur complements (the "extend-add" step).
    /// </summary>
    private void Assemble(FrontPlan plan, T[] matrix, T[][] updates, int first, int end)
    {
        int size = plan.Size, skipped = general ? 0 : Math.Max(0, first - Vector<double>.Count);
        for (int row = first; row < end; row++)
        {
            matrix.AsSpan(row * size + skipped, size - skipped).Clear();
        }

        foreach (FrontPlan child in plan.Children)
        {
            ReadOnlySpan<int> rows = child.RowsInParent;
            int found = rows.BinarySearch(first);
            int start = found < 0 ? ~found : found;
            for (int i = start; i < rows.Length && rows[i] < end; i++)
            {
                ReadOnlySpan<int> columns = general ? rows : rows[i..];
                Span<T> target = matrix.AsSpan(rows[i] * size, size);
                ReadOnlySpan<T> update = updates[child.Index].AsSpan(RowStart(i, rows.Length), columns.Length);
                for (int j = 0; j < columns.Length; j++)
                {
                    target[columns[j]] += update[j];
                }
            }
        }
    }

    /// <summary>Adds a clique to a front. For a Hermitian matrix only the upper triangle is added.</summary>
    private void AddClique(FrontPlan plan, Span<T> matrix, ReadOnlySpan<int> unknowns, ReadOnlySpan<T> clique)
    {
        int size = plan.Size;
        Span<int> rows = stackalloc int[unknowns.Length];
        for (int i = 0; i < rows.Length; i++)
        {
            rows[i] = plan.Unknowns.AsSpan().IndexOf(unknowns[i]);
        }

        for (int i = 0; i < rows.Length; i++)
        {
            if (rows[i] < 0)
            {
                continue;
            }

            Span<T> target = matrix.Slice(rows[i] * size, size);
            ReadOnlySpan<T> row = clique.Slice(i * rows.Length, rows.Length);
            for (int j = 0, least = general ? 0 : rows[i]; j < rows.Length; j++)
            {
                if (rows[j] >= least)
                {
                    target[rows[j]] += row[j];
                }
            }
        }
    }
}
