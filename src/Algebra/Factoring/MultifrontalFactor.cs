using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Kernel;
using KiteVerify.Algebra.Threads;
using Pack = System.Numerics.Vector<double>;

namespace KiteVerify.Algebra.Factoring;

/// <summary>
/// Substitution up and down a tree of fronts. On the way up each front leaves its tail for its parent to add,
/// so every sum has one order on any number of threads.
/// </summary>
internal sealed class MultifrontalFactor<T> : ISparseFactor<T>, IPackedFactor
    where T : unmanaged, INumberBase<T>
{
    private readonly FrontTree tree;
    private readonly Front<T>[] fronts;
    private readonly IThreadTeam threads;

    // Each run has a stack for the tails that wait, with the current front's rows on top.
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
        (this.tree, this.fronts, this.threads) = (tree, fronts, threads);
        (tailStarts, rowStarts) = (new int[fronts.Length], new int[fronts.Length]);
        (forward, backward) = (ForwardRun, BackwardRun);
        int length = 0;
        foreach (var (first, last) in tree.Stages.SelectMany(runs => runs))
        {
            for (int front = first, top = length; front <= last; front++)
            {
                FrontPlan plan = tree.Fronts[front];
                rowStarts[front] = top;
                length = Math.Max(length, top + plan.Size);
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

    /// <summary>Returns what the eliminated unknowns add to the right-hand side of the rest.</summary>
    public Span<Pack> Forward(Memory<Pack> values)
    {
        this.values = values;
        for (int step = 0; step < tree.Stages.Count; step++)
        {
            threads.ForEach((stage = tree.Stages[step]).Count, forward);
        }

        return Stacks.Slice(tailStarts[^1], tree.Fronts[^1].Size - tree.Fronts[^1].Pivots);
    }

    /// <summary>Completes the solution, given that of the rest in its places.</summary>
    public void Backward(Memory<Pack> values)
    {
        this.values = values;
        for (int step = tree.Stages.Count - 1; step >= 0; step--)
        {
            threads.ForEach((stage = tree.Stages[step]).Count, backward);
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

    /// <summary>The pivots of the front that comes next, which lie anywhere.</summary>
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
