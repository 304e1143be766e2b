using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using KiteVerify.Algebra.Sparse;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Spectral.Pencils;

namespace KiteVerify.CellMethod.Implicit;

/// <summary>
/// Z λ = jump on the half-edges at the vertices of implicit cells, factored by the backend. It is the eigensolver's
/// shifted system at θ = −4 / τ², in which the neighbours' f is held. Bloch phases make it Hermitian. Collective.
/// </summary>
internal sealed class MultiplierSystem : IDisposable
{
    private readonly ICommunicator communicator;
    private readonly CliquePattern pattern;
    private readonly ISparseSolver<double>? realSolver;
    private readonly ISparseSolver<Complex>? complexSolver;

    // By entry of the pattern. There are no phases unless the fields are complex.
    private readonly int[] places;
    private readonly Complex[]? phases;

    // All ranks' unknowns, in pairs if they are complex.
    private readonly double[] values;
    private ISparseFactor<double>? realFactor;
    private ISparseFactor<Complex>? complexFactor;

    /// <param name="batches">Those near implicit cells, of the real part. Their cells give the cliques, in order.</param>
    public MultiplierSystem(BatchDomain domain, int[] batches)
    {
        (WaveSystem system, BatchLayout layout, communicator) = (domain.System, domain.Layout, domain.Communicator);
        int perSide = Multipliers.PerSide(domain.Element.Electric), corners = system.Mesh.Shape.Corners;
        int size = 2 * corners * perSide, count = 0;
        Array.ForEach(batches, batch => count += layout.Cells(batch).Length * size);
        Dictionary<int, int> numbers = NumberHalfEdges(system, layout.Kinds);
        int[] unknowns = new int[count];
        (places, phases) = (new int[count], system.HasPhases ? new Complex[count] : null);
        for (int position = 0, entry = 0; position < batches.Length; position++)
        {
            ReadOnlySpan<int> cells = layout.Cells(batches[position]);
            for (int i = 0; i < cells.Length * size; i++, entry++)
            {
                var (lane, row) = Math.DivRem(i, size);
                var (corner, side) = Math.DivRem(row / perSide, 2);
                int edge = system.Mesh.EdgeOfSide(cells[lane] * corners + corner, side);
                int holder = Multipliers.Holder(system, edge);
                bool counts = numbers.TryGetValue(2 * holder + (holder == edge ? side : 1 - side), out int number);
                unknowns[entry] = counts ? number * perSide + row % perSide : -1;
                places[entry] = (position * size + row) * layout.Lanes + lane;
                phases?[entry] = holder == edge ? 1 : system.Phase(edge);
            }
        }

        int First(int rank) => (int)((long)numbers.Count * rank / communicator.Size) * perSide;
        int first = First(communicator.Rank), total = First(communicator.Size);
        pattern = new(new(first, First(communicator.Rank + 1) - first, total), size, unknowns);
        values = new double[layout.Parts * total];
        realSolver = phases is null ? domain.Backend.Analyze(pattern) : null;
        complexSolver = phases is null ? null : domain.Backend.AnalyzeComplex(pattern);
    }

    public void Factor(double[][] cliques)
    {
        Dispose();
        realFactor = realSolver?.Factor(cliques, definite: true);
        complexFactor = complexSolver?.Factor(cliques.Select(WithPhases), definite: true);
        if (realFactor is null && complexFactor is null)
        {
            throw new ComputationException(
                "The system of the implicit cells is singular in double precision. Remove the thinnest cells.");
        }
    }

    /// <summary>Replaces the cells' jumps by their multipliers: by part, batch, row and lane.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<double> tails)
    {
        int[] unknowns = pattern.Unknowns;
        Span<double> imaginary = tails[(tails.Length / 2)..];
        Span<Complex> pairs = MemoryMarshal.Cast<double, Complex>(values.AsSpan());
        Array.Clear(values);
        for (int i = 0; i < unknowns.Length; i++)
        {
            if (unknowns[i] >= 0 && phases is null)
            {
                values[unknowns[i]] += tails[places[i]];
            }
            else if (unknowns[i] >= 0)
            {
                pairs[unknowns[i]] += Complex.Conjugate(phases![i]) * new Complex(tails[places[i]], imaginary[places[i]]);
            }
        }

        // Each rank solves for its own range, and a sum with the others' zeros joins the ranges exactly.
        var (first, count, _) = pattern.Range;
        int parts = phases is null ? 1 : 2;
        communicator.Sum(values);
        realFactor?.Solve(values.AsSpan(first, count));
        complexFactor?.Solve(pairs.Slice(first, count));
        values.AsSpan(0, parts * first).Clear();
        values.AsSpan(parts * (first + count)).Clear();
        communicator.Sum(values);
        tails.Clear();
        for (int i = 0; i < unknowns.Length; i++)
        {
            if (unknowns[i] >= 0 && phases is null)
            {
                tails[places[i]] = values[unknowns[i]];
            }
            else if (unknowns[i] >= 0)
            {
                Complex value = phases![i] * pairs[unknowns[i]];
                (tails[places[i]], imaginary[places[i]]) = (value.Real, value.Imaginary);
            }
        }
    }

    public void Dispose()
    {
        realFactor?.Dispose();
        complexFactor?.Dispose();
    }

    // Half-edge 2e is the first half of the directed edge e that holds it. The numbers do not depend on the ranks.
    private static Dictionary<int, int> NumberHalfEdges(WaveSystem system, CellKind[] kinds)
    {
        Mesh mesh = system.Mesh;
        bool[] touched = ImplicitCells.Sites(mesh, kinds);
        Dictionary<int, int> numbers = [];
        for (int half = 0; half < 2 * mesh.Twins.Length; half++)
        {
            int edge = half / 2, vertex = half % 2 == 0 ? mesh.Edges.From(edge) : mesh.Edges.To(edge);
            if (touched[mesh.Site(vertex)] && Multipliers.Holder(system, edge) == edge)
            {
                numbers[half] = numbers.Count;
            }
        }

        return numbers;
    }

    private Complex[] WithPhases(double[] clique, int position)
    {
        int size = pattern.CliqueSize, first = position * size;
        return [.. clique.Select((value, i) => value * Complex.Conjugate(phases![first + i / size]) * phases[first + i % size])];
    }
}
