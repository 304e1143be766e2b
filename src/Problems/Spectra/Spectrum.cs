using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Spectral;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Review;
using KiteVerify.Problems.Sampling;

namespace KiteVerify.Problems;

/// <summary>
/// The eigenvalues, frequencies and modes of a closed, lossless problem, in ascending order and repeated by
/// multiplicity. Compute one with <see cref="Lowest"/>, <see cref="Nearest"/> or <see cref="Between"/>. For an open or
/// lossy problem use <c>ResonantModes</c>.
/// </summary>
/// <remarks>
/// In the plane, a count of the eigenvalues proves that none is missed. On tetrahedra there is no such proof, and the
/// modes of frequency zero are left out.
/// </remarks>
public sealed class Spectrum
{
    private readonly Backend backend;

    private Spectrum(
        Model model, IDiscretization discretization, EigenRequest request, EigenSolution<double> solution,
        Backend backend)
    {
        this.backend = backend;
        Model = model;
        Discretization = discretization;
        Request = request;
        Solution = solution;
        Frequencies = [.. solution.Values.Select(value => EigenAdvice.Frequency(model, value))];
    }

    /// <summary>The eigenvalues: ω² in natural units, and (ω/c₀)² in 1 / (mesh unit)² with SI units.</summary>
    public IReadOnlyList<double> Eigenvalues => Solution.Values;

    /// <summary>The frequency ω/2π of each eigenvalue, in Hz with SI units.</summary>
    public IReadOnlyList<double> Frequencies { get; }

    /// <summary>The relative residual of each eigenpair.</summary>
    public IReadOnlyList<double> Residuals => Solution.Residuals;

    /// <summary>
    /// Warnings about what is doubtful in the problem, and about modes that the mesh does not resolve.
    /// </summary>
    public IReadOnlyList<string> Warnings => field ??= [.. EigenAdvice.After(Model, Request, Eigenvalues)];

    internal Model Model { get; }

    internal IDiscretization Discretization { get; }

    internal EigenRequest Request { get; }

    internal EigenSolution<double> Solution { get; }

    /// <summary>
    /// Finds the <paramref name="count"/> lowest eigenvalues. In the plane they include those that are zero.
    /// </summary>
    public static Spectrum Lowest(Problem problem, int count, Backend backend) =>
        Solve(problem, new LowestEigenvalues(count), backend);

    /// <summary>Finds the <paramref name="count"/> eigenvalues nearest to a target.</summary>
    /// <param name="target">An eigenvalue, not a frequency, in the units of <see cref="Eigenvalues"/>.</param>
    public static Spectrum Nearest(Problem problem, int count, double target, Backend backend) =>
        Solve(problem, new NearestEigenvalues(count, target), backend);

    /// <summary>
    /// Finds all eigenvalues from <paramref name="low"/> to <paramref name="high"/>, which are in the units of
    /// <see cref="Eigenvalues"/>.
    /// </summary>
    public static Spectrum Between(Problem problem, double low, double high, Backend backend) =>
        Solve(problem, new EigenvaluesInInterval(low, high), backend);

    /// <summary>
    /// Returns the fields that belong to <c>Eigenvalues[index]</c>. They are scaled so that each of the two fields
    /// holds the energy 1/2 at its peak. The sign, or with a Bloch vector the phase, is arbitrary. This call uses the
    /// backend that found the spectrum, so that backend must not be disposed yet.
    /// </summary>
    public Mode Mode(int index)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, Eigenvalues.Count);
        using var modes = new ModeFields(Discretization, backend);
        return Mode(index, modes);
    }

    internal Mode Mode(int index, ModeFields modes)
    {
        var (real, imaginary) = modes.Parts(Request.Form, Eigenvalues[index], Solution.Vectors[index]);
        return new(Snapshot(real), imaginary is null ? null : Snapshot(imaginary));

        FieldSnapshot Snapshot(ICellFields fields) =>
            new(Model, fields, backend.Communicator) { Factor = 1 / Math.Sqrt(Model.Scales.Energy) };
    }

    internal static Spectrum Solve(Problem problem, EigenRequest request, Backend backend) =>
        Solve(Model.Create(problem, backend.Communicator.Size), request, backend);

    internal static Spectrum Solve(Model model, EigenRequest request, Backend backend)
    {
        var discretization = new Discretization(model.Closed(), model.Element, backend.Partition(model.Mesh));
        RequireMemory(discretization, request, backend);
        return new(model, discretization, request, Eigensolver.Solve(discretization, request, backend), backend);
    }

    /// <summary>
    /// Refuses a request that is impossible or does not fit in memory. Returns the estimated bytes for each process.
    /// </summary>
    internal static double RequireMemory(IDiscretization discretization, EigenRequest request, Backend? backend = null)
    {
        Eigensolver.Validate(request, discretization);
        return MemoryLimit.Require(discretization, EigenMemory.EstimateBytes(
            discretization, request, discretization.Partition.Ranks, backend?.KeepsCopies ?? false));
    }
}
