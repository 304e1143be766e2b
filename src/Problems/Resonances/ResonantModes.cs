using System.Numerics;
using KiteVerify.Algebra.Krylov;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Harmonic;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Review;
using KiteVerify.Problems.Sampling;
using static System.FormattableString;

namespace KiteVerify.Problems.Resonances;

/// <summary>
/// The resonances nearest to a frequency, for a problem that may be open, lossy or dispersive. Each has a complex
/// angular frequency ω, with time as exp(−iωt). They ascend in frequency and are repeated by multiplicity. Compute them
/// with <see cref="Nearest"/>. Unlike for a <see cref="Spectrum"/>, there is no proof that none is missed.
/// </summary>
public sealed class ResonantModes
{
    /// <summary>A decay rate under this share of the angular frequency is taken for rounding.</summary>
    private const double Lossless = 1e-12;

    private readonly HarmonicSystem system;
    private readonly Dictionary<string, double>[] energyShares;
    private readonly Dictionary<string, double>[] lossShares;

    private ResonantModes(Model model, HarmonicSystem system, double frequency, ResonanceSearch search)
    {
        Model = model;
        this.system = system;
        Found = search.Modes;
        LayerModes = search.LayerModes;
        bool conserves = model.System.IsClosed;
        Frequencies = [.. Found.Select(mode => mode.Omega.Real / Math.Tau * model.Scales.Frequency)];
        Q = [.. Found.Select(mode => !conserves && -mode.Omega.Imaginary > Lossless * mode.Omega.Real
            ? mode.Omega.Real / (-2 * mode.Omega.Imaginary)
            : double.PositiveInfinity)];
        Residuals = [.. Found.Select(mode => mode.Residual)];
        energyShares = [.. Found.Select(mode => model.Mesh.Regions.DistinctBy(region => region.Label)
            .ToDictionary(region => region.Label, region =>
                mode.Account.Energy(region.Cells) / mode.Account.Energy()))];
        lossShares = [.. Found.Select((mode, index) => double.IsFinite(Q[index]) ? Causes(mode.Account) : [])];
        Warnings = [.. HarmonicAdvice.ForResonances(model, frequency, search)];
    }

    /// <summary>The frequency Re ω / 2π of each mode, in Hz with SI units.</summary>
    public IReadOnlyList<double> Frequencies { get; }

    /// <summary>
    /// The quality factor Re ω / (−2 Im ω) of each mode. It is infinite if the loss cannot be told from rounding.
    /// </summary>
    public IReadOnlyList<double> Q { get; }

    /// <summary>The relative residual of each eigenpair.</summary>
    public IReadOnlyList<double> Residuals { get; }

    /// <summary>
    /// The number of modes that were left out, although they lay as near as these, because they belong to the perfectly
    /// matched layer (PML) and not to the device.
    /// </summary>
    public int LayerModes { get; }

    /// <summary>Warnings about what is doubtful in the problem or in its results.</summary>
    public IReadOnlyList<string> Warnings { get; }

    internal Model Model { get; }

    internal IDiscretization Discretization => system.Discretization;

    internal IReadOnlyList<ComplexMode> Found { get; }

    /// <summary>
    /// Finds the <paramref name="count"/> modes whose complex frequencies lie nearest to a real one. If fewer are
    /// found, the result has a warning.
    /// </summary>
    /// <param name="frequency">The frequency ω/2π to search near, in Hz with SI units.</param>
    /// <exception cref="ComputationException">No resonance was found.</exception>
    public static ResonantModes Nearest(Problem problem, int count, double frequency, Backend backend) =>
        Solve(Model.Create(problem, backend.Communicator.Size), count, frequency, backend);

    /// <summary>
    /// Returns each region's share of the energy that the mode with this index has outside the PML. Regions may
    /// overlap, so the shares need not add up to 1.
    /// </summary>
    public IReadOnlyDictionary<string, double> EnergyShares(int mode) => energyShares[mode];

    /// <summary>
    /// Returns the share that each cause has in the loss of the mode with this index. The keys are "conductivity",
    /// "loss_tangent", "dispersion", "absorbing_walls" and "pml". A cause that takes nothing is left out.
    /// </summary>
    public IReadOnlyDictionary<string, double> LossShares(int mode) => lossShares[mode];

    /// <summary>
    /// Returns the fields of the mode with this index. They are scaled to the energy 1/2 outside the PML, and their
    /// phase makes the scalar field as nearly real as it can be. Every MPI rank must call this.
    /// </summary>
    public Mode Mode(int index)
    {
        var fields = Found[index].Fields;
        var account = Found[index].Account;

        // This is the integral of the scalar's square, without conjugation. Half its phase is the scalar's mean phase.
        Complex square = system.Sum(position => system.Masses(FieldKind.Magnetic).Plain(system.Cells[position]).Form(
            Array.ConvertAll(fields[FieldKind.Magnetic, position].ToArray(), Complex.Conjugate),
            fields[FieldKind.Magnetic, position]));
        var factor = Complex.FromPolarCoordinates(
            1 / Math.Sqrt(2 * account.Energy() * Model.Scales.Energy), -square.Phase / 2);
        FieldSnapshot Part(Complex turn) =>
            new(Model, fields.RealPart(-Complex.ImaginaryOne * turn, turn), system.Backend.Communicator);
        return new(Part(factor), Part(-Complex.ImaginaryOne * factor));
    }

    /// <summary>
    /// Refuses, at little cost, a request that cannot be met. Returns the estimated bytes for each process.
    /// </summary>
    internal static double Validate(Model model, int count, double frequency, int ranks)
    {
        PlanarOnly.Resonances.Refuse(model.Mesh);
        if (count < 1 || !double.IsFinite(frequency) || frequency <= 0)
        {
            throw new InputException(Invariant(
                $"resonances need a count of at least 1 and a positive frequency, not {count} and {frequency}."));
        }

        HarmonicSystem.Validate(model.Element);
        int roots = model.System.Media.Distinct().Max(medium =>
            2 * HarmonicSystem.Fields.Max(field => medium.Poles(field).Length));
        double vectors = (1 + roots / 2.0) * (1.5 * Arnoldi.BasisSize(Math.Min(count, 40)) + 4.0 * count);
        return MemoryLimit.Require(
            new Discretization(model.System, model.Element),
            HarmonicSystem.EstimateBytes(model.Mesh, model.Element, vectors) / ranks);
    }

    internal static ResonantModes Solve(Model model, int count, double frequency, Backend backend)
    {
        Validate(model, count, frequency, backend.Communicator.Size);
        using var system = new HarmonicSystem(model.System, model.Element, backend);
        var search = new ResonanceSearch(system, Math.Tau * frequency / model.Scales.Frequency, count);
        return search.Modes.Count > 0
            ? new(model, system, frequency, search)
            : throw new ComputationException(HarmonicAdvice.NoResonance(model, frequency, search));
    }

    private static Dictionary<string, double> Causes(PowerAccount account)
    {
        string[] names = ["conductivity", "loss_tangent", "dispersion", "absorbing_walls", "pml"];
        double[] losses = Array.ConvertAll(PowerAccount.Causes, cause => account.Loss(cause));
        return names.Zip(losses).Where(loss => loss.Second != 0).ToDictionary(loss => loss.First, loss =>
            loss.Second / losses.Sum());
    }
}
