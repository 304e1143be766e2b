using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Kernel;
using KiteVerify.Algebra.Threads;
using Pack = System.Numerics.Vector<double>;

namespace KiteVerify.Algebra.Factoring;

/// <summary>
/// A sparse matrix that the multifrontal solver has factored into a tree of dense matrices ("fronts"). It solves by
/// forward substitution up the tree and backward substitution down it. Vectors consist of "packs", SIMD vectors with a
/// right-hand side in each lane.
/// </summary>
/// <remarks>
/// A front's "tail" is the part of its vector that it does not eliminate. On the way up each front leaves its tail for
/// its parent to add, so every sum has the same order on any number of threads.
/// </remarks>
internal sealed class MultifrontalFactor<T> : ISparseFactor<T>, IPackedFactor
    where T : unmanaged, INumberBase<T>
{
    private readonly FrontTree tree;
    private readonly Front<T>[] fronts;
    private readonly IThreadTeam threads;

    // Each run (the consecutive fronts that one thread takes) has a stack for the tails that wait for their parents.
    // The current front's rows lie on top of that stack.
    private readonly double[] room;
    private readonly int[] tailStarts;
    private readonly int[] rowStarts;
    private readonly Action<int> forward;
    private readonly Action<int> backward;

    // The solve that is under way.
    private Memory<Pack> values;
    private List<FrontTree.Run> stage = [];
    private Pack[]? oneLane;

    public MultifrontalFactor(FrontTree tree, Front<T>[] fronts, IThreadTeam threads)
    {
        this.tree = tree;
        this.fronts = fronts;
        this.threads = threads;
        tailStarts = new int[fronts.Length];
        rowStarts = new int[fronts.Length];
        forward = ForwardRun;
        backward = BackwardRun;
        int length = 0;
        foreach (var (first, last) in tree.Stages.SelectMany(runs => runs))
        {
            for (int front = first, top = length; front <= last; front++)
            {
                FrontPlan plan = tree.Fronts[front];
                rowStarts[front] = top;
                length = Math.Max(length, top + plan.Size);

                // The tail takes the place of the children's tails, if those lie on this run's stack.
                tailStarts[front] =
                    plan.Children is [{ Index: var child }, ..] && child >= first ? tailStarts[child] : top;
                top = tailStarts[front] + plan.Size - plan.Pivots;
            }
        }

        room = GC.AllocateArray<double>((length + 1) * Pack.Count, pinned: true);
    }

    private Span<Pack> Stacks => Scalars.Packs(PackMath.Aligned(room));

    public void Solve(Span<T> values)
    {
        oneLane ??= new Pack[values.Length];
        PackedVectors.Put<T>(values, oneLane, 0);
        Solve(oneLane, lanes: 1);
        PackedVectors.Take(oneLane, 0, values);
    }

    public void Solve(Memory<Pack> values, int lanes)
    {
        Forward(values);
        Backward(values);
    }

    /// <summary>
    /// Does the forward substitution in place. Returns what the eliminated unknowns add to the right-hand side of those
    /// that are not eliminated.
    /// </summary>
    public Span<Pack> Forward(Memory<Pack> values)
    {
        this.values = values;
        for (int step = 0; step < tree.Stages.Count; step++)
        {
            stage = tree.Stages[step];
            threads.ForEach(stage.Count, forward);
        }

        return Stacks.Slice(tailStarts[^1], tree.Fronts[^1].Size - tree.Fronts[^1].Pivots);
    }

    /// <summary>
    /// Does the backward substitution in place. The unknowns that are not eliminated must hold their solution already.
    /// </summary>
    public void Backward(Memory<Pack> values)
    {
        this.values = values;
        for (int step = tree.Stages.Count - 1; step >= 0; step--)
        {
            stage = tree.Stages[step];
            threads.ForEach(stage.Count, backward);
        }
    }

    public void Dispose()
    {
    }

    private void ForwardRun(int run)
    {
        Span<Pack> all = values.Span, stacks = Stacks;
        for (int front = stage[run].First; front <= stage[run].Last; front++)
        {
            FrontPlan plan = tree.Fronts[front];
            Span<Pack> x = stacks.Slice(rowStarts[front], plan.Size);
            Load(plan.Unknowns, all, x[..plan.Pivots]);
            x[plan.Pivots..].Clear();
            foreach (FrontPlan child in plan.Children)
            {
                int[] rows = child.RowsInParent;
                Span<Pack> tail = stacks.Slice(tailStarts[child.Index], rows.Length);
                for (int i = 0; i < rows.Length; i++)
                {
                    x[rows[i]] += tail[i];
                }
            }

            Prefetch(tree.Fronts[Math.Min(front + 1, fronts.Length - 1)], all);
            fronts[front].Forward(x);
            Store(x[..plan.Pivots], plan.Unknowns, all);
            x[plan.Pivots..].CopyTo(stacks[tailStarts[front]..]);
        }
    }

    private void BackwardRun(int run)
    {
        Span<Pack> all = values.Span, stacks = Stacks;
        var (first, last) = stage[^(run + 1)];
        for (int front = last; front >= first; front--)
        {
            FrontPlan plan = tree.Fronts[front];
            Span<Pack> x = stacks.Slice(rowStarts[front], plan.Size);
            Load(plan.Unknowns, all, x);
            Prefetch(tree.Fronts[Math.Max(front - 1, 0)], all);
            fronts[front].Backward(x);
            Store(x[..plan.Pivots], plan.Unknowns, all);
        }
    }

    /// <summary>
    /// Starts to load into the cache the entries that the next front eliminates, since they may lie anywhere in the
    /// vector.
    /// </summary>
    private static void Prefetch(FrontPlan plan, Span<Pack> all)
    {
        foreach (int unknown in plan.Unknowns.AsSpan(0, Math.Min(plan.Pivots, 64)))
        {
            PackMath.Prefetch(ref all[unknown]);
        }
    }

    private static void Load(ReadOnlySpan<int> unknowns, Span<Pack> all, Span<Pack> x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = all[unknowns[i]];
        }
    }

    private static void Store(Span<Pack> x, ReadOnlySpan<int> unknowns, Span<Pack> all)
    {
        for (int i = 0; i < x.Length; i++)
        {
            all[unknowns[i]] = x[i];
        }
    }
}
