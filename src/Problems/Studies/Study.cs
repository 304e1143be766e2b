using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Studies;

/// <summary>
/// A finished convergence study: one problem solved on ever finer discretizations, which are called levels, and what
/// the results say about the rate and the error.
/// </summary>
/// <param name="Plan">The levels that were solved.</param>
/// <param name="Levels">The discretization of each level.</param>
/// <param name="Quantities">The convergence of each observed number.</param>
internal sealed record Study(
    StudyPlan Plan, IReadOnlyList<IDiscretization> Levels, IReadOnlyList<Convergence> Quantities)
{
    /// <summary>The rate that theory predicts, or null if none is to be reported.</summary>
    public int? ExpectedRate { get; private init; }

    /// <summary>Solves every level of a plan. Every MPI rank must call this.</summary>
    /// <param name="exact">The true value of each observed number, or empty if they are not known.</param>
    /// <param name="starting">Is called with each level's index before that level is solved.</param>
    /// <param name="warn">
    /// Receives the warnings of the last level alone, since the others are meant to be coarse.
    /// </param>
    public static Study Run(
        StudyPlan plan,
        Observable observable,
        IReadOnlyList<double> exact,
        Backend backend,
        Action<int> starting,
        Action<string>? warn = null)
    {
        Model[] models = [.. Enumerable.Range(0, plan.Levels)
            .Select(level => Model.Create(plan.At(level), backend.Communicator.Size))];
        List<string> advice = [.. observable.Admit(models[^1], backend)];
        foreach (string warning in advice)
        {
            warn?.Invoke(warning);
        }

        IEnumerable<string> warnings = [];
        double[][] values = new double[plan.Levels][];
        for (int level = 0; level < plan.Levels; level++)
        {
            starting(level);
            (values[level], warnings) = observable.Measure(level, models[level], backend);
        }

        List<string> newWarnings = [.. warnings.Except(advice)];
        foreach (string warning in newWarnings)
        {
            warn?.Invoke(warning);
        }

        return new(
            plan,
            [.. models.Select(model => model.Discretize(backend))],
            [.. observable.Names.Select((name, k) =>
                new Convergence(
                    name, plan.Sizes, [.. values.Select(level => level[k])], exact.Count > 0 ? exact[k] : null))])
        {
            ExpectedRate = plan.Kind == StudyKind.H ? observable.ExpectedRate : null,
        };
    }
}
