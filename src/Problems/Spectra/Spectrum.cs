using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Spectral;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Review;
using KiteVerify.Problems.Sampling;

namespace KiteVerify.Problems;

/// <summary>Resonances of a closed, lossless problem: ascending, and repeated by multiplicity.</summary>
/// <remarks>In the plane they are proved complete. On tetrahedra they are not, and have no zero modes.</remarks>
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

    /// <summary>ω² in natural units; (ω/c₀)² per squared mesh unit in SI.</summary>
    public IReadOnlyList<double> Eigenvalues => Solution.Values;

    /// <summary>ω/2π, in Hz with SI units.</summary>
    public IReadOnlyList<double> Frequencies { get; }

    /// <summary>The relative residual of each eigenpair.</summary>
    public IReadOnlyList<double> Residuals => Solution.Residuals;

    /// <summary>What is doubtful in the problem, and the modes that the mesh does not resolve.</summary>
    public IReadOnlyList<string> Warnings => field ??= [.. EigenAdvice.After(Model, Request, Eigenvalues)];

    internal Model Model { get; }

    internal IDiscretization Discretization { get; }

    internal EigenRequest Request { get; }

    internal EigenSolution<double> Solution { get; }

    /// <summary>The lowest eigenvalues, in the plane with the zero modes.</summary>
    public static Spectrum Lowest(Problem problem, int count, Backend backend) =>
        Solve(problem, new LowestEigenvalues(count), backend);

    /// <summary>The eigenvalues nearest to a target.</summary>
    public static Spectrum Nearest(Problem problem, int count, double target, Backend backend) =>
        Solve(problem, new NearestEigenvalues(count, target), backend);

    /// <summary>All eigenvalues in an interval.</summary>
    public static Spectrum Between(Problem problem, double low, double high, Backend backend) =>
        Solve(problem, new EigenvaluesInInterval(low, high), backend);

    /// <summary>
    /// The fields of <c>Eigenvalues[index]</c>. At its peak each field holds the energy 1/2; the sign,
    /// or with a Bloch vector the phase, is arbitrary. It uses the backend that found the spectrum.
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
    /// Refuses an impossible request, or one that does not fit. Returns the estimate for each process.
    /// </summary>
    internal static double RequireMemory(IDiscretization discretization, EigenRequest request, Backend? backend = null)
    {
        Eigensolver.Validate(request, discretization);
        return MemoryLimit.Require(discretization, EigenMemory.EstimateBytes(
            discretization, request, discretization.Partition.Ranks, backend?.KeepsCopies ?? false));
    }
}
