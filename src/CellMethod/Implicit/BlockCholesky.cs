using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Implicit.Kernel;

namespace KiteVerify.CellMethod.Implicit;

/// <summary>
/// Z = Uᵀ U for a sum of cliques on small blocks of unknowns, ordered by minimum degree. A backend's
/// factor serves a few solves across all ranks. This one is solved at every step, by one thread,
/// so both passes are written out as assignments.
/// </summary>
internal sealed class BlockCholesky
{
    private readonly int[] sizes;
    private readonly List<int> order = [];

    // By block: the unknowns of its rows of U, ascending, so its own come first. By unknown: its block.
    private readonly int[][] columns;
    private readonly int[] blockOf;

    /// <param name="cliques">The blocks that each couples.</param>
    /// <param name="alignment">Every block starts at a multiple of it.</param>
    public BlockCholesky(int[] sizes, IEnumerable<int[]> cliques, int alignment)
    {
        (this.sizes, Starts, columns) = (sizes, new int[sizes.Length], new int[sizes.Length][]);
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

    public int Length { get; }

    /// <summary>
    /// What replaces a right-hand side with the solution, in an array of twice the length. Its second half takes U⁻ᵀ b.
    /// </summary>
    /// <param name="cliques">With the unknown of each row, or −1 where the row is left out.</param>
    public List<Assignment> Factor(IEnumerable<(int[] Unknowns, DenseMatrix Matrix)> cliques)
    {
        DenseMatrix[] rows = [.. sizes.Select((size, block) => new DenseMatrix(size, columns[block].Length))];
        foreach (var (unknowns, matrix) in cliques)
        {
            Assemble(rows, unknowns, matrix);
        }

        // By block: the columns of U above it, transposed, and the unknowns of their rows.
        List<(DenseMatrix Part, int First)>[] above = Array.ConvertAll(sizes, _ => new List<(DenseMatrix, int)>());
        List<Assignment> forward = [], backward = [];
        foreach (int block in order)
        {
            int size = sizes[block], start = Starts[block];
            DenseMatrix root = rows[block].Block(0, size, 0, size).InverseCholeskyFactor(), upper = root * rows[block];
            for (int first = size; first < upper.Columns; first += sizes[blockOf[columns[block][first]]])
            {
                int later = blockOf[columns[block][first]];
                DenseMatrix part = upper.Block(0, size, first, sizes[later]).Transposed();
                Subtract(rows[later], columns[later], part * upper, columns[block], first);
                above[later].Add((part, start));
            }

            forward.Add(Forward(start, root, above[block]));
            backward.Add(Backward(root, upper, columns[block]));
            (rows[block], above[block]) = (null!, null!);
        }

        backward.Reverse();
        return [.. forward, .. backward];
    }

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

    // y = U₁₁⁻ᵀ (b − Σ Uₖ₁ᵀ yₖ). The latest values come last, so that the sums need not wait for them.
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

    // x = U₁₁⁻¹ (y − U₁₂ x₂), likewise.
    private Assignment Backward(DenseMatrix root, DenseMatrix upper, int[] unknowns)
    {
        int size = root.Rows;
        int Column(int i) => i < size ? i : upper.Columns - 1 - (i - size);
        var matrix = DenseMatrix.Create(
            size, upper.Columns, (row, i) => i >= size ? -upper[row, Column(i)] : row == i ? 1 : 0);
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

    // Fills the order. Returns the blocks that each is coupled to when its turn comes, itself included.
    private HashSet<int>[] Eliminate(IEnumerable<int[]> cliques)
    {
        HashSet<int>[] coupled = Array.ConvertAll(sizes, _ => new HashSet<int>());
        foreach (int[] clique in cliques)
        {
            Array.ForEach(clique, block => coupled[block].UnionWith(clique));
        }

        // An entry is stale unless it has its block's present degree. Ties go to the lower number.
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
                    queue.Enqueue(other, keys[other] = Key(other));
                }
            }
        }

        return coupled;
    }
}
