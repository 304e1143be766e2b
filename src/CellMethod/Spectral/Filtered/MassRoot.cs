using KiteVerify.Algebra.Dense;

namespace KiteVerify.CellMethod.Spectral.Filtered;

/// <summary>
/// The Cholesky factorization M = L Lᵀ of a mass matrix with small diagonal blocks, for the eigensolver on tetrahedra.
/// In the coordinates x = Lᵀ f of a field f, the operator M⁻¹ A of the eigenproblem A f = λ M f is symmetric. White
/// noise in x also holds as much of one mode as of another, whatever the cells and media.
/// </summary>
internal sealed class MassRoot
{
    /// <summary>For one block after another, its size followed by its unknowns.</summary>
    private readonly int[] blocks;

    /// <summary>For one block after another, the upper triangle of L⁻ᵀ by rows.</summary>
    private readonly double[] entries;

    public MassRoot(SparseRows mass)
    {
        List<int> layout = [], block = [];
        List<double> triangles = [];
        int[] places = new int[mass.Rows.Count];
        Array.Fill(places, -1);
        for (int first = 0; first < places.Length; first++)
        {
            if (places[first] < 0)
            {
                DenseMatrix inverse = Block(mass, first, block, places).InverseCholeskyFactor();
                layout.Add(block.Count);
                layout.AddRange(block);
                for (int row = 0; row < block.Count; row++)
                {
                    for (int column = row; column < block.Count; column++)
                    {
                        triangles.Add(inverse[column, row]);
                    }
                }
            }
        }

        blocks = [.. layout];
        entries = [.. triangles];
    }

    /// <summary>Overwrites x with f = L⁻ᵀ x.</summary>
    public void ToUnknowns(Span<double> x)
    {
        for (int at = 0, entry = 0; at < blocks.Length; at += 1 + blocks[at])
        {
            ReadOnlySpan<int> block = blocks.AsSpan(at + 1, blocks[at]);
            for (int row = 0; row < block.Length; row++)
            {
                double sum = 0;
                foreach (int unknown in block[row..])
                {
                    sum += entries[entry] * x[unknown];
                    entry++;
                }

                x[block[row]] = sum;
            }
        }
    }

    /// <summary>Overwrites f with x = Lᵀ f, by back substitution with L⁻ᵀ.</summary>
    public void FromUnknowns(Span<double> f)
    {
        for (int at = 0, end = 0; at < blocks.Length; at += 1 + blocks[at])
        {
            ReadOnlySpan<int> block = blocks.AsSpan(at + 1, blocks[at]);
            end += block.Length * (block.Length + 1) / 2;
            int entry = end;
            for (int row = block.Length - 1; row >= 0; row--)
            {
                double rest = f[block[row]];
                for (int column = block.Length - 1; column > row; column--)
                {
                    entry--;
                    rest -= entries[entry] * f[block[column]];
                }

                entry--;
                f[block[row]] = rest / entries[entry];
            }
        }
    }

    /// <summary>
    /// Returns the diagonal block that holds the unknown <c>first</c>, by a breadth-first search of the matrix's graph.
    /// It fills <c>members</c> with the block's unknowns, and writes the row of each to <c>places</c>.
    /// </summary>
    private static DenseMatrix Block(SparseRows mass, int first, List<int> members, int[] places)
    {
        var (range, _, starts, columns, values) = mass;
        members.Clear();
        members.Add(first);
        places[first] = 0;
        for (int i = 0; i < members.Count; i++)
        {
            foreach (int column in columns.AsSpan(starts[members[i]]..starts[members[i] + 1]))
            {
                if (places[column - range.First] < 0)
                {
                    places[column - range.First] = members.Count;
                    members.Add(column - range.First);
                }
            }
        }

        var block = new DenseMatrix(members.Count, members.Count);
        for (int i = 0; i < members.Count; i++)
        {
            for (int entry = starts[members[i]]; entry < starts[members[i] + 1]; entry++)
            {
                block[i, places[columns[entry] - range.First]] = values[entry];
            }
        }

        return block;
    }
}
