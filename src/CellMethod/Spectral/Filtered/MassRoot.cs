using KiteVerify.Algebra.Dense;

namespace KiteVerify.CellMethod.Spectral.Filtered;

/// <summary>
/// M = L Lᵀ of a mass with small diagonal blocks. In the coordinates Lᵀ f the operator B is
/// symmetric, and white noise holds as much of one mode as of another, whatever the cells and media.
/// </summary>
internal sealed class MassRoot
{
    // Block after block: its size, and its unknowns.
    private readonly int[] blocks;

    // Block after block: the upper triangle of L⁻ᵀ, by rows.
    private readonly double[] entries;

    public MassRoot(SparseRows mass)
    {
        List<int> all = [], block = [];
        List<double> triangles = [];
        int[] places = new int[mass.Rows.Count];
        Array.Fill(places, -1);
        for (int first = 0; first < places.Length; first++)
        {
            if (places[first] < 0)
            {
                DenseMatrix inverse = Block(mass, first, block, places).InverseCholeskyFactor();
                all.Add(block.Count);
                all.AddRange(block);
                for (int row = 0; row < block.Count; row++)
                {
                    for (int column = row; column < block.Count; column++)
                    {
                        triangles.Add(inverse[column, row]);
                    }
                }
            }
        }

        (blocks, entries) = ([.. all], [.. triangles]);
    }

    /// <summary>x becomes L⁻ᵀ x.</summary>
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
                    sum += entries[entry++] * x[unknown];
                }

                x[block[row]] = sum;
            }
        }
    }

    /// <summary>f becomes Lᵀ f.</summary>
    public void FromUnknowns(Span<double> f)
    {
        for (int at = 0, end = 0; at < blocks.Length; at += 1 + blocks[at])
        {
            ReadOnlySpan<int> block = blocks.AsSpan(at + 1, blocks[at]);
            int entry = end += block.Length * (block.Length + 1) / 2;
            for (int row = block.Length - 1; row >= 0; row--)
            {
                double rest = f[block[row]];
                for (int column = block.Length - 1; column > row; column--)
                {
                    rest -= entries[--entry] * f[block[column]];
                }

                f[block[row]] = rest / entries[--entry];
            }
        }
    }

    /// <summary>The block of an unknown. It lists the members, and notes the place of each.</summary>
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
