using System.Numerics;
using KiteVerify.Algebra.Dense;
using Pack = System.Numerics.Vector<double>;

namespace KiteVerify.Algebra.Factoring;

/// <summary>
/// Solves a sparse system on several MPI ranks by substructuring. The matrix is a sum of "cliques", the dense matrices
/// of single cells. Each rank eliminates, without any message, the unknowns that only its own cliques have. That leaves
/// a Schur complement on the rank's border, and a backend's solver factors the sum of those. Every rank must make the
/// same calls.
/// </summary>
internal sealed class Substructures : ISparseSolver<double>
{
    private readonly Backend backend;
    private readonly MultifrontalSolver<double> interior;
    private readonly CliquePattern borderPattern;
    private readonly ISparseSolver<double> border;

    // The local unknowns are this rank's inner ones, its own on the border, and those of other ranks.
    private readonly int[] localOfOwn;
    private readonly int innerCount;
    private readonly int localCount;
    private readonly int[] rest;

    /// <summary>Finds the borders, and analyzes this rank's interior.</summary>
    /// <param name="analyze">Makes the solver for the system on the borders.</param>
    public Substructures(CliquePattern pattern, Backend backend, Func<CliquePattern, ISparseSolver<double>> analyze)
    {
        this.backend = backend;
        IndexRange range = pattern.Range;
        ICommunicator ranks = backend.Communicator;

        // Count how many other ranks use each own unknown. One that none uses is inner.
        int[] foreign =
            [.. pattern.Unknowns.Where(unknown => unknown >= 0 && !range.Contains(unknown)).Distinct().Order()];
        using IOperator copier = backend.CreateMatrix(new CliquePattern(range, 1, foreign).Gather(ranks));
        double[] own = new double[range.Count], copies = new double[foreign.Length], counts = new double[ranks.Size];
        Array.Fill(copies, 1);
        copier.ApplyTransposed(copies, own);
        innerCount = own.AsSpan().Count(0.0);
        counts[ranks.Rank] = range.Count - innerCount;
        ranks.Sum(counts);
        var borderRange = IndexRange.Of(Array.ConvertAll(counts, count => (int)count), ranks.Rank);

        // Number the own unknowns locally, and send their numbers in the border system to the ranks that use them.
        localOfOwn = new int[range.Count];
        localCount = range.Count + foreign.Length;
        for (int i = 0, inner = 0, outer = innerCount; i < own.Length; i++)
        {
            localOfOwn[i] = own[i] == 0 ? inner++ : outer++;
            own[i] = OnBorder(localOfOwn[i]);
        }

        copier.Apply(own, copies);
        int[] unknowns = Array.ConvertAll(pattern.Unknowns, unknown => unknown < 0 ? -1 : LocalNumber(unknown));
        interior = new(
            new(IndexRange.Whole(localCount), pattern.CliqueSize, unknowns), backend.Threads,
            kept: localCount - innerCount);
        rest = interior.Rest;
        borderPattern = new(borderRange, Math.Max(1, rest.Length), Array.ConvertAll(rest, OnBorder));
        border = analyze(borderPattern);

        int LocalNumber(int unknown) => range.Contains(unknown)
            ? localOfOwn[unknown - range.First]
            : range.Count + Array.BinarySearch(foreign, unknown);

        int OnBorder(int local) =>
            local < range.Count ? borderRange.First + local - innerCount : (int)copies[local - range.Count];
    }

    public int? CountNegative(IEnumerable<double[]> cliques)
    {
        var (negatives, _, complement) = interior.Eliminate(cliques, solves: false);

        // By Haynsworth's inertia formula, the counts of the interiors and of the Schur complement add up.
        double inner = backend.Communicator.Sum(negatives);
        return inner >= 0
            ? (int)inner + border.CountNegative(rest.Length > 0 ? [complement] : [])
            : null;
    }

    public ISparseFactor<double>? Factor(IEnumerable<double[]> cliques, bool definite)
    {
        var (negatives, inner, complement) = interior.Eliminate(cliques, solves: true);
        return backend.Communicator.Sum(negatives) >= 0
            && border.Factor(rest.Length > 0 ? [complement] : [], definite) is { } outer
                ? new Factors(this, inner!, outer)
                : null;
    }

    /// <summary>
    /// The factors of this rank's interior and of the border system. The right-hand sides lie in the lanes of SIMD
    /// vectors ("packs"). The interior solves for all lanes at once, and the border for one after another.
    /// </summary>
    private sealed class Factors(Substructures parts, MultifrontalFactor<double> inner, ISparseFactor<double> outer)
        : ISparseFactor<double>, IPackedFactor
    {
        private readonly IOperator gather =
            parts.backend.CreateMatrix(parts.borderPattern.Gather(parts.backend.Communicator));
        private readonly Pack[] local = new Pack[parts.localCount];
        private readonly double[] tail = new double[parts.rest.Length];
        private readonly double[] border = new double[parts.borderPattern.Range.Count];
        private Pack[]? oneLane;

        public void Solve(Span<double> values)
        {
            oneLane ??= new Pack[values.Length];
            PackedVectors.Put<double>(values, oneLane, 0);
            Solve(oneLane, lanes: 1);
            PackedVectors.Take(oneLane, 0, values);
        }

        public void Solve(Memory<Pack> values, int lanes)
        {
            Span<Pack> own = values.Span;
            for (int i = 0; i < own.Length; i++)
            {
                local[parts.localOfOwn[i]] = own[i];
            }

            Span<Pack> tails = inner.Forward(local);
            for (int lane = 0; lane < lanes; lane++)
            {
                SolveBorder(tails, lane);
            }

            inner.Backward(local);
            for (int i = 0; i < own.Length; i++)
            {
                own[i] = local[parts.localOfOwn[i]];
            }
        }

        public void Dispose()
        {
            gather.Dispose();
            outer.Dispose();
        }

        /// <summary>
        /// Solves the border system for one lane, and stores the solution among the local unknowns. The
        /// <paramref name="tails"/> are what this rank's interior adds to the right-hand side.
        /// </summary>
        private void SolveBorder(Span<Pack> tails, int lane)
        {
            PackedVectors.Take(tails, lane, tail.AsSpan());
            gather.ApplyTransposed(tail, border);
            for (int i = 0; i < border.Length; i++)
            {
                border[i] += local[parts.innerCount + i][lane];
            }

            outer.Solve(border);
            gather.Apply(border, tail);
            PackedVectors.Put<double>(border, local.AsSpan(parts.innerCount), lane);
            for (int i = 0; i < tail.Length; i++)
            {
                local[parts.rest[i]] = local[parts.rest[i]].WithElement(lane, tail[i]);
            }
        }
    }
}
