using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Implicit.Kernel;

namespace KiteVerify.CellMethod.Implicit;

/// <summary>
/// The sparse Cholesky factorization Z = Uᵀ U that a <see cref="Cluster{T}"/> of implicit cells solves with. Z is a sum
/// of cliques, dense matrices that each couple a few small blocks of unknowns. The blocks are ordered by minimum
/// degree.
/// A backend's factor serves a few solves across all MPI ranks. This one is solved in every time step, by one thread,
/// so forward and back substitution are written out as a list of small dense products (assignments).
/// </summary>
internal sealed class BlockCholesky
{
    private readonly int[] sizes;
    private readonly List<int> order = [];

    /// <summary>
    /// For each block, the columns that its rows of U fill, ascending, so that its own unknowns come first.
    /// </summary>
    private readonly int[][] columns;

    /// <summary>The block of each unknown.</summary>
    private readonly int[] blockOf;

    /// <summary>Orders the blocks and finds the pattern of U (the symbolic factorization).</summary>
    /// <param name="sizes">The number of unknowns in each block.</param>
    /// <param name="cliques">For each clique, the blocks that it couples.</param>
    /// <param name="alignment">Every block starts at a multiple of this number.</param>
    public BlockCholesky(int[] sizes, IEnumerable<int[]> cliques, int alignment)
    {
        this.sizes = sizes;
        Starts = new int[sizes.Length];
        columns = new int[sizes.Length][];
        HashSet<int>[] coupled = Eliminate(cliques);
        foreach (int block in order)
        {
            Starts[block] = Length;
            Length += (sizes[block] + alignment - 1) / alignment * alignment;
        }

        blockOf = new int[Length];
        for (int block = 0; block < sizes.Length; block++)
        {
            blockOf.AsSpan(Starts[block], sizes[block]).Fill(block);
            columns[block] = [.. coupled[block].SelectMany(other => Enumerable.Range(Starts[other], sizes[other]))];
            Array.Sort(columns[block]);
        }
    }

    /// <summary>The first unknown of each block.</summary>
    public int[] Starts { get; }

    /// <summary>The number of unknowns, with the gaps that the alignment leaves.</summary>
    public int Length { get; }

    /// <summary>
    /// Factors Z, and returns the assignments that replace a right-hand side b with the solution. They work on an array
    /// of twice the <see cref="Length"/>, whose first half holds b and whose second half receives U⁻ᵀ b.
    /// </summary>
    /// <param name="cliques">
    /// Each clique's matrix, with the unknown of each row, or −1 where the row is left out.
    /// </param>
    public List<Assignment> Factor(IEnumerable<(int[] Unknowns, DenseMatrix Matrix)> cliques)
    {
        DenseMatrix[] rows = [.. sizes.Select((size, block) => new DenseMatrix(size, columns[block].Length))];
        foreach (var (unknowns, matrix) in cliques)
        {
            Assemble(rows, unknowns, matrix);
        }

        // For each block this gathers the parts of U above its diagonal, transposed, each with the unknown of its first
        // row.
        List<(DenseMatrix Part, int First)>[] above = Array.ConvertAll(sizes, _ => new List<(DenseMatrix, int)>());
        List<Assignment> forward = [], backward = [];
        foreach (int block in order)
        {
            int size = sizes[block], start = Starts[block];
            DenseMatrix root = rows[block].Block(0, size, 0, size).InverseCholeskyFactor();
            DenseMatrix upper = root * rows[block];
            for (int first = size; first < upper.Columns; first += sizes[blockOf[columns[block][first]]])
            {
                int later = blockOf[columns[block][first]];
                DenseMatrix part = upper.Block(0, size, first, sizes[later]).Transposed();
                Subtract(rows[later], columns[later], part * upper, columns[block], first);
                above[later].Add((part, start));
            }

            forward.Add(Forward(start, root, above[block]));
            backward.Add(Backward(root, upper, columns[block]));

            // This block is finished, so its memory can be collected.
            rows[block] = null!;
            above[block] = null!;
        }

        backward.Reverse();
        return [.. forward, .. backward];
    }

    /// <summary>
    /// Subtracts an update, from its column <c>first</c> on, from a later block's rows. The lists <c>columns</c> and
    /// <c>updated</c> give the unknown of each column of the two matrices.
    /// </summary>
    private static void Subtract(DenseMatrix rows, int[] columns, DenseMatrix update, int[] updated, int first)
    {
        for (int from = first, to = 0; from < updated.Length; from++, to++)
        {
            to = Array.IndexOf(columns, updated[from], to);
            for (int row = 0; row < rows.Rows; row++)
            {
                rows[row, to] -= update[row, from];
            }
        }
    }

    /// <summary>
    /// Returns one block's step of forward substitution, y = U₁₁⁻ᵀ (b − Σ Uₖ₁ᵀ yₖ), where <c>root</c> is U₁₁⁻ᵀ of its
    /// diagonal block. The values computed last are read last, so that the sums need not wait for them.
    /// </summary>
    private Assignment Forward(int start, DenseMatrix root, List<(DenseMatrix Part, int First)> above)
    {
        List<int> sources = [.. Enumerable.Range(start, root.Rows)];
        var matrix = new DenseMatrix(root.Rows, root.Rows + above.Sum(each => each.Part.Columns));
        matrix.Add(1, DenseMatrix.Identity(root.Rows));
        foreach (var (part, first) in above)
        {
            matrix.Add(-1, part, 0, sources.Count);
            sources.AddRange(Enumerable.Range(Length + first, part.Columns));
        }

        return new(Length + start, root * matrix, [.. sources]);
    }

    /// <summary>
    /// Returns one block's step of back substitution, x = U₁₁⁻¹ (y − U₁₂ x₂). The columns of U₁₂ are reversed, so that
    /// here too the values computed last are read last.
    /// </summary>
    private Assignment Backward(DenseMatrix root, DenseMatrix upper, int[] unknowns)
    {
        int size = root.Rows;
        int Column(int i) => i < size ? i : upper.Columns - 1 - (i - size);
        double Entry(int row, int i)
        {
            if (i >= size)
            {
                return -upper[row, Column(i)];
            }

            return row == i ? 1 : 0;
        }

        var matrix = DenseMatrix.Create(size, upper.Columns, Entry);
        int[] sources = [.. unknowns.Select((_, i) => unknowns[Column(i)] + (i < size ? Length : 0))];
        return new(unknowns[0], root.Transposed() * matrix, sources);
    }

    private void Assemble(DenseMatrix[] rows, int[] unknowns, DenseMatrix matrix)
    {
        for (int i = 0; i < unknowns.Length; i++)
        {
            for (int j = 0; j < unknowns.Length && unknowns[i] >= 0; j++)
            {
                int block = blockOf[unknowns[i]];
                if (unknowns[j] >= Starts[block] && matrix[i, j] != 0)
                {
                    int column = Array.BinarySearch(columns[block], unknowns[j]);
                    rows[block][unknowns[i] - Starts[block], column] += matrix[i, j];
                }
            }
        }
    }

    /// <summary>
    /// Fills in the order by the minimum degree rule. Returns for each block those that it is coupled to when its turn
    /// comes, itself included.
    /// </summary>
    private HashSet<int>[] Eliminate(IEnumerable<int[]> cliques)
    {
        HashSet<int>[] coupled = Array.ConvertAll(sizes, _ => new HashSet<int>());
        foreach (int[] clique in cliques)
        {
            foreach (int member in clique)
            {
                coupled[member].UnionWith(clique);
            }
        }

        // An entry of the queue is stale unless it has its block's present degree. Ties go to the lower number.
        long Key(int block) => ((long)(coupled[block].Sum(other => sizes[other]) - sizes[block]) << 32) + block;
        long[] keys = [.. Enumerable.Range(0, sizes.Length).Select(Key)];
        var queue = new PriorityQueue<int, long>(keys.Select((key, block) => (block, key)));
        while (queue.TryDequeue(out int block, out long key))
        {
            if (key == keys[block])
            {
                order.Add(block);
                keys[block] = -1;
                foreach (int other in coupled[block].Where(other => other != block))
                {
                    coupled[other].UnionWith(coupled[block]);
                    coupled[other].Remove(block);
                    keys[other] = Key(other);
                    queue.Enqueue(other, keys[other]);
                }
            }
        }

        return coupled;
    }
}
