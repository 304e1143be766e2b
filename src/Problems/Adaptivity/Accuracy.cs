using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Lattices;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Resonances;
using KiteVerify.Problems.Steady;
using static System.FormattableString;

namespace KiteVerify.Problems.Adaptivity;

/// <summary>
/// Solves a problem in the plane to a requested accuracy. It chooses the order and refines the mesh until the estimated
/// relative error of every value is under a tolerance. If that fails, it returns the best result that it found, and
/// <see cref="ErrorEstimate.Shortfall"/> says why.
/// </summary>
/// <param name="tolerance">The largest relative error that is accepted, between 0 and 1, such as 1e-6.</param>
/// <param name="backend">The backend for all solves. Under MPI every rank must make each call.</param>
public sealed class Accuracy(double tolerance, Backend backend)
{
    /// <summary>Meshes the geometry again; see <see cref="AccuracySearch{T}.Remesh"/>.</summary>
    internal Func<double?, Mesh>? Remesh { get; init; }

    internal Action<AccuracyStep>? Progress { get; init; }

    /// <summary>
    /// Finds the lowest eigenvalues, as <see cref="Spectrum.Lowest"/> does. The estimate holds the error of each
    /// eigenvalue.
    /// </summary>
    public (Spectrum Result, ErrorEstimate Estimate) Lowest(Problem problem, int count) =>
        Reach(new SpectrumAnalysis(new LowestEigenvalues(count), backend), Model.Create(problem));

    /// <summary>
    /// Finds the resonances nearest to a frequency, as <see cref="ResonantModes.Nearest"/> does. The estimate holds the
    /// error of each complex ω².
    /// </summary>
    public (ResonantModes Result, ErrorEstimate Estimate) Nearest(Problem problem, int count, double frequency) =>
        Reach(new ResonanceAnalysis(count, frequency, backend), Model.Create(problem));

    /// <summary>
    /// Computes a band diagram, as <see cref="Lattices.Bands.Solve(Problem, BandSettings, Backend)"/> does. The
    /// estimate holds the errors of all frequencies at the first point of the path, then at the second, and so on.
    /// </summary>
    public (Bands Result, ErrorEstimate Estimate) Bands(Problem problem, BandSettings settings) =>
        Reach(new BandAnalysis(settings, backend), Model.Create(problem));

    /// <summary>
    /// Computes the steady states, as <see cref="SteadyState.Solve"/> does. For one frequency after another, the
    /// estimate holds the errors of the probes, then of the powers, and then one each for the S-parameters, the
    /// diffraction orders and the far field, if the problem has them.
    /// </summary>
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
