using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Studies;

/// <summary>A finished convergence study.</summary>
/// <param name="Plan">What was done.</param>
/// <param name="Levels">The discretization of each level.</param>
/// <param name="Quantities">What each observed number did.</param>
internal sealed record Study(
    StudyPlan Plan, IReadOnlyList<IDiscretization> Levels, IReadOnlyList<Convergence> Quantities)
{
    /// <summary>Null if there is nothing to tell.</summary>
    public int? ExpectedRate { get; private init; }

    /// <summary>Collective. <paramref name="exact"/> is empty, or holds a value for each observed number.</summary>
    /// <param name="warn">Hears of the last level alone, since the others are meant to be coarse.</param>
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
        advice.ForEach(warning => warn?.Invoke(warning));
        IEnumerable<string> warnings = [];
        double[][] values = new double[plan.Levels][];
        for (int level = 0; level < plan.Levels; level++)
        {
            starting(level);
            (values[level], warnings) = observable.Measure(level, models[level], backend);
        }

        warnings.Except(advice).ToList().ForEach(warning => warn?.Invoke(warning));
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
