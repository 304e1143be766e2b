using System.Numerics;
using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Implicit.Kernel;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Spectral.Pencils;

namespace KiteVerify.CellMethod.Implicit;

/// <summary>
/// The sparse system Z λ = jump of one connected group of implicit cells, which <see cref="ImplicitSweeper{T}"/> solves
/// in every time step. The Lagrange multipliers λ remove the jumps of the tangential vector field on the half-edges
/// that meet at the vertices of those cells.
/// Z is the eigensolver's shifted system at θ = −4 / τ² for the time step τ, with the scalar field of the neighbouring
/// explicit cells held fixed. With Bloch phases, a complex multiplier is a pair of real ones, its two "parts".
/// </summary>
internal sealed class Cluster<T>
    where T : unmanaged, ILanes<T>
{
    private readonly BatchDomain domain;
    private readonly int[] cells;
    private readonly BlockCholesky cholesky;

    /// <summary>
    /// For each cell, and then by part and row of its multipliers, the unknown of Z, or −1 if there is none.
    /// </summary>
    private readonly int[][] unknowns;

    // Both lists hold pairs of indices: one into the tails (the cells' own jumps and multipliers) and one into the
    // values. The first says where jumps are read, the second where multipliers are written. The last of the values
    // stays zero.
    private readonly int[] jumps;
    private readonly int[] multipliers;
    private readonly PinnedArray<double> values;
    private Substitution<T>? substitution;

    /// <summary>Numbers the unknowns and plans the factorization.</summary>
    /// <param name="cells">The implicit cells and their neighbours, whichever MPI rank owns them.</param>
    /// <param name="touched">The vertices of implicit cells, as <see cref="ImplicitCells.Sites"/> marks them.</param>
    public Cluster(BatchDomain domain, int[] cells, bool[] touched, Tails<T> tails)
    {
        this.domain = domain;
        this.cells = cells;
        Mesh mesh = domain.System.Mesh;
        int parts = domain.Layout.Parts, perHalf = parts * tails.PerSide;
        bool IsTouched(int vertex) => touched[mesh.Site(vertex)];

        // A block of unknowns is an edge. It has the multipliers of the edge's first half and then of its second, each
        // only if that half ends at a vertex of an implicit cell.
        Dictionary<int, int> blocks = [];
        List<int> sizes = [];
        (int Block, int First) Find(int cell, int half)
        {
            int edge = tails.Edge(cell, half);
            int holder = Multipliers.Holder(domain.System, edge);
            if (holder < 0 || !IsTouched(mesh.VerticesOf(cell)[half / 2]))
            {
                return (-1, 0);
            }

            int ofFirst = IsTouched(mesh.Edges.From(holder)) ? perHalf : 0;
            if (blocks.TryAdd(holder, sizes.Count))
            {
                sizes.Add(ofFirst + (IsTouched(mesh.Edges.To(holder)) ? perHalf : 0));
            }

            bool isFirstHalf = (holder == edge) == (half % 2 == 0);
            return (blocks[holder], isFirstHalf ? 0 : ofFirst);
        }

        (int Block, int First)[][] halves = Array.ConvertAll(
            cells, cell => Enumerable.Range(0, 2 * mesh.Shape.Corners).Select(half => Find(cell, half)).ToArray());
        cholesky = new([.. sizes], Cliques(halves), T.Count);
        values = new(2 * cholesky.Length + 1);
        unknowns = new int[cells.Length][];
        List<int> read = [], written = [];
        for (int c = 0; c < cells.Length; c++)
        {
            bool isImplicit = domain.Layout.Kinds[cells[c]].HasAny(CellKind.Implicit);
            unknowns[c] = new int[parts * tails.Size];
            for (int i = 0; i < unknowns[c].Length; i++)
            {
                var (part, row) = Math.DivRem(i, tails.Size);
                var (block, first) = halves[c][row / tails.PerSide];
                int within = first + parts * (row % tails.PerSide) + part;
                int unknown = block < 0 ? -1 : cholesky.Starts[block] + within;
                unknowns[c][i] = unknown;
                if (isImplicit && unknown >= 0)
                {
                    read.AddRange([tails.Place(cells[c], part, row), unknown]);
                }

                if (domain.Layout.Holds(cells[c]) && (isImplicit || unknown >= 0))
                {
                    written.AddRange([tails.Place(cells[c], part, row), unknown < 0 ? values.Length - 1 : unknown]);
                }
            }
        }

        jumps = [.. read];
        multipliers = [.. written];
    }

    public long Bytes => values.Bytes + (substitution?.Bytes ?? 0);

    /// <summary>Assembles and factors Z.</summary>
    /// <param name="clique">Gives a cell's clique, the dense matrix that it adds to Z.</param>
    public void Factor(Func<int, DenseMatrix> clique, Tails<T> tails)
    {
        DenseMatrix RealClique(int cell) =>
            domain.Layout.Parts == 1 ? clique(cell) : InPairs(cell, clique(cell), tails);
        List<Assignment> assignments = cholesky.Factor(cells.Select((cell, c) => (unknowns[c], RealClique(cell))));
        substitution = new(assignments, values.Length);
    }

    /// <summary>Replaces the jumps in the tails of this cluster's cells by their multipliers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<double> tails)
    {
        Span<double> own = values.Span;
        own[..cholesky.Length].Clear();
        for (ReadOnlySpan<int> pairs = jumps; pairs.Length >= 2; pairs = pairs[2..])
        {
            own[pairs[1]] += tails[pairs[0]];
        }

        substitution!.Run(values);
        for (ReadOnlySpan<int> pairs = multipliers; pairs.Length >= 2; pairs = pairs[2..])
        {
            tails[pairs[0]] = own[pairs[1]];
        }
    }

    /// <summary>
    /// Lists the groups of blocks that are coupled. An implicit cell couples all its half-edges, and a neighbour only
    /// the two at each of its vertices.
    /// </summary>
    private List<int[]> Cliques((int Block, int First)[][] halves)
    {
        List<int[]> cliques = [];
        for (int c = 0; c < cells.Length; c++)
        {
            int[] blocks = Array.ConvertAll(halves[c], half => half.Block);
            int width = domain.Layout.Kinds[cells[c]].HasAny(CellKind.Implicit) ? blocks.Length : 2;
            cliques.AddRange(blocks.Chunk(width).Select(clique => Array.FindAll(clique, block => block >= 0)));
        }

        return cliques;
    }

    /// <summary>
    /// Returns Φᴴ Z Φ for a cell's clique Z and its Bloch phases Φ, as a real matrix in which a + ib is [a, −b; b, a].
    /// </summary>
    private static DenseMatrix InPairs(int cell, DenseMatrix clique, Tails<T> tails)
    {
        int size = clique.Rows;
        Complex[] phases = [.. Enumerable.Range(0, size).Select(row => tails.Phase(cell, row))];
        return DenseMatrix.Create(2 * size, 2 * size, (i, j) =>
        {
            Complex entry = Complex.Conjugate(phases[i % size]) * clique[i % size, j % size] * phases[j % size];
            if (i / size == j / size)
            {
                return entry.Real;
            }

            return i > j ? entry.Imaginary : -entry.Imaginary;
        });
    }
}
