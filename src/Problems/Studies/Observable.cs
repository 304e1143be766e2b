using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Spectral;
using KiteVerify.CellMethod.Stepping;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Review;

namespace KiteVerify.Problems.Studies;

/// <summary>
/// The numbers that a convergence study follows from level to level, and how to compute them. A level is one
/// discretization of the problem, and is given as a <see cref="Model"/>.
/// </summary>
/// <param name="Names">The names of the numbers, with their units.</param>
/// <param name="Admit">
/// Refuses a level that is impossible or does not fit in memory. Otherwise it returns the level's warnings.
/// </param>
/// <param name="Measure">
/// Takes a level's index and model, solves it, and returns the values and the warnings. Every MPI rank must call this.
/// </param>
internal sealed record Observable(
    IReadOnlyList<string> Names,
    Func<Model, Backend, IEnumerable<string>> Admit,
    Func<int, Model, Backend, (double[] Values, IEnumerable<string> Warnings)> Measure)
{
    /// <summary>The rate in the mesh size h for smooth fields, or null if users need not be told it.</summary>
    public int? ExpectedRate { get; private init; }

    /// <summary>Follows the eigenvalues of a request, from the index <paramref name="first"/> on.</summary>
    public static Observable Eigenvalues(Model model, EigenRequest request, int first)
    {
        int count = request.CountAsked
            ?? throw new InputException(
                "the eigenvalues in an interval may change in number from level to level. "
                + "Give --mode, --count or --near.");
        if (first >= count)
        {
            throw new InputException(
                $"the lowest {count} eigenvalues are zero modes, which are exact on every mesh. "
                + $"Ask for number {first + 1} or higher.");
        }

        static Discretization Discretize(Model level, Backend backend) =>
            new(level.Closed(), level.Element, backend.Partition(level.Mesh));
        Eigensolver.Validate(request, new Discretization(model.Closed(), model.Element));
        return new(
            [.. Enumerable.Range(first + 1, count - first).Select(number =>
                Scales.Label($"eigenvalue {number}", model.Scales.EigenvalueUnit))],
            (level, backend) =>
            {
                Spectrum.RequireMemory(Discretize(level, backend), request);
                return EigenAdvice.Before(level, request);
            },
            (_, level, backend) =>
            {
                Spectrum spectrum = Spectrum.Solve(level, request, backend);
                return ([.. spectrum.Eigenvalues.Skip(first)], spectrum.Warnings);
            })
        {
            ExpectedRate = model.Problem.IsSolid ? RateFit.OfEigenvalues(model.Problem.Order, 3) : null,
        };
    }

    /// <summary>
    /// Follows the value at each probe at the end of a run in time: the scalar field in the plane, or the components of
    /// E on tetrahedra.
    /// </summary>
    public static Observable Probes(Model model, StudyPlan plan, TimeSettings time)
    {
        (Probe Probe, ScaledField Field)[] followed =
        [
            .. from probe in model.Problem.Probes
               from field in model.Problem.IsSolid ? model.Fields.Take(3) : model.Fields.TakeLast(1)
               select (probe, field),
        ];
        return new(
            [.. followed.Select(one => Scales.Label($"{one.Field.Name} at {one.Probe.Name}", one.Field.Unit))],
            (level, backend) =>
            {
                IDiscretization discretization = level.Discretize(backend);
                MemoryLimit.Require(discretization, TimeSteppers.EstimateBytes(discretization, level.Stepping(time)));
                return Advice.ForRun(level, time);
            },
            (index, level, backend) =>
            {
                Transient run = Transient.Run(level.Problem, plan.At(index, time), backend);
                return ([.. followed.Select(one => run.Signal(one.Probe.Name, one.Field.Name)[^1])], run.Warnings);
            });
    }
}
