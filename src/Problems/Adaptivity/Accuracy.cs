using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Lattices;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Resonances;
using KiteVerify.Problems.Steady;
using static System.FormattableString;

namespace KiteVerify.Problems.Adaptivity;

/// <summary>
/// Chooses the order and the mesh until every value's estimated relative error is under a tolerance. If that fails,
/// the result is the best one, and its estimate has a <see cref="ErrorEstimate.Shortfall"/>.
/// </summary>
/// <param name="tolerance">Between 0 and 1.</param>
/// <param name="backend">Calls are collective.</param>
public sealed class Accuracy(double tolerance, Backend backend)
{
    internal Func<double?, Mesh>? Remesh { get; init; }

    internal Action<AccuracyStep>? Progress { get; init; }

    /// <summary>As <see cref="Spectrum.Lowest"/>. The errors are those of the eigenvalues.</summary>
    public (Spectrum Result, ErrorEstimate Estimate) Lowest(Problem problem, int count) =>
        Reach(new SpectrumAnalysis(new LowestEigenvalues(count), backend), Model.Create(problem));

    /// <summary>As <see cref="ResonantModes.Nearest"/>. The errors are those of the complex ω².</summary>
    public (ResonantModes Result, ErrorEstimate Estimate) Nearest(Problem problem, int count, double frequency) =>
        Reach(new ResonanceAnalysis(count, frequency, backend), Model.Create(problem));

    /// <summary>
    /// As <see cref="Lattices.Bands.Solve(Problem, BandSettings, Backend)"/>. The errors go point by point.
    /// </summary>
    public (Bands Result, ErrorEstimate Estimate) Bands(Problem problem, BandSettings settings) =>
        Reach(new BandAnalysis(settings, backend), Model.Create(problem));

    /// <summary>As <see cref="SteadyState.Solve"/>. The errors go by frequency: the probes, then the powers.</summary>
    public (SteadyState Result, ErrorEstimate Estimate) Steady(Problem problem) =>
        Reach(new SteadyAnalysis(backend), Model.Create(problem));

    internal static void Validate(Problem problem, double tolerance)
    {
        PlanarOnly.Tolerance.Refuse(problem.Mesh);
        string? fault = problem switch
        {
            _ when tolerance is not (> 0 and < 1) =>
                Invariant($"a tolerance is a relative error between 0 and 1, such as 1e-6, not {tolerance}."),
            { Basis: Basis.Monomial } =>
                "a tolerance needs high orders, which the monomial basis lacks. Use the mirror basis.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new InputException(fault);
        }
    }

    internal (T Result, ErrorEstimate Estimate) Reach<T>(Analysis<T> analysis, Model model) =>
        new AccuracySearch<T>(analysis, tolerance, backend.Communicator.Size)
        {
            Remesh = Remesh,
            Progress = Progress,
        }.Run(model);
}
