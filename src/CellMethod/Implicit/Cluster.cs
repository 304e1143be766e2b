using System.Numerics;
using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Implicit.Kernel;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Spectral.Pencils;

namespace KiteVerify.CellMethod.Implicit;

/// <summary>
/// Z λ = jump on the half-edges at the vertices of some connected implicit cells. It is the eigensolver's shifted
/// system at θ = −4 / τ², with the neighbours' f held. Complex multipliers are pairs of real ones.
/// </summary>
internal sealed class Cluster<T>
    where T : unmanaged, ILanes<T>
{
    private readonly BatchDomain domain;
    private readonly int[] cells;
    private readonly BlockCholesky cholesky;

    // By cell, then by part and row: the unknown, or −1.
    private readonly int[][] unknowns;

    // Pairs of a place among the tails and one among the values. The last value stays zero.
    private readonly int[] jumps;
    private readonly int[] multipliers;
    private readonly PinnedArray<double> values;
    private Substitution<T>? substitution;

    /// <param name="cells">The implicit ones and their neighbours, of any rank.</param>
    /// <param name="touched">See <see cref="ImplicitCells.Sites"/>.</param>
    public Cluster(BatchDomain domain, int[] cells, bool[] touched, Tails<T> tails)
    {
        (this.domain, this.cells) = (domain, cells);
        Mesh mesh = domain.System.Mesh;
        int parts = domain.Layout.Parts, perHalf = parts * tails.PerSide;
        bool Counts(int vertex) => touched[mesh.Site(vertex)];

        // A block is an edge: the multipliers of its first half and of its second, as far as those count.
        Dictionary<int, int> blocks = [];
        List<int> sizes = [];
        (int Block, int First) Find(int cell, int half)
        {
            int edge = tails.Edge(cell, half), holder = Multipliers.Holder(domain.System, edge);
            if (holder < 0 || !Counts(mesh.VerticesOf(cell)[half / 2]))
            {
                return (-1, 0);
            }

            int ofFirst = Counts(mesh.Edges.From(holder)) ? perHalf : 0;
            if (blocks.TryAdd(holder, sizes.Count))
            {
                sizes.Add(ofFirst + (Counts(mesh.Edges.To(holder)) ? perHalf : 0));
            }

            return (blocks[holder], (holder == edge) == (half % 2 == 0) ? 0 : ofFirst);
        }

        (int Block, int First)[][] halves = Array.ConvertAll(
            cells, cell => Enumerable.Range(0, 2 * mesh.Shape.Corners).Select(half => Find(cell, half)).ToArray());
        cholesky = new([.. sizes], Cliques(halves), T.Count);
        (values, unknowns) = (new(2 * cholesky.Length + 1), new int[cells.Length][]);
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
                int unknown = unknowns[c][i] = block < 0 ? -1 : cholesky.Starts[block] + within;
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

        (jumps, multipliers) = ([.. read], [.. written]);
    }

    public long Bytes => values.Bytes + (substitution?.Bytes ?? 0);

    public void Factor(Func<int, DenseMatrix> clique, Tails<T> tails) => substitution = new(
        cholesky.Factor(cells.Select((cell, c) =>
            (unknowns[c], domain.Layout.Parts == 1 ? clique(cell) : InPairs(cell, clique(cell), tails)))),
        values.Length);

    /// <summary>Replaces the jumps of its cells by their multipliers.</summary>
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

    // An implicit cell couples all its half-edges, a neighbour only the two of each corner.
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

    // Φᴴ Z Φ, with a + ib as [a, −b; b, a].
    private static DenseMatrix InPairs(int cell, DenseMatrix clique, Tails<T> tails)
    {
        int size = clique.Rows;
        Complex[] phases = [.. Enumerable.Range(0, size).Select(row => tails.Phase(cell, row))];
        return DenseMatrix.Create(2 * size, 2 * size, (i, j) =>
        {
            Complex entry = Complex.Conjugate(phases[i % size]) * clique[i % size, j % size] * phases[j % size];
            return i / size == j / size ? entry.Real : i > j ? entry.Imaginary : -entry.Imaginary;
        });
    }
}
