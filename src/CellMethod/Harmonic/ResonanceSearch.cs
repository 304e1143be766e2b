using System.Numerics;
using KiteVerify.Algebra.Krylov;

namespace KiteVerify.CellMethod.Harmonic;

/// <summary>A resonance: a solution without sources, whose fields decay as exp(−iωt) with a complex ω.</summary>
/// <param name="Residual">The relative residual of the eigenpair of the shifted inverse.</param>
/// <param name="Sensitivity">How far ω moves with the logarithm of the perfectly matched layer's strength.</param>
internal sealed record ComplexMode(
    Complex Omega, double Residual, double Sensitivity, Amplitudes Fields, PowerAccount Account);

/// <summary>
/// Finds the resonances of an open, lossy or dispersive system that lie nearest to a real frequency, the target. It
/// searches by shift and invert, first at the target and then at shifts that double, and sets aside the spurious modes
/// of the perfectly matched layer. Nothing counts the resonances, so it cannot prove that none is missing.
/// The constructor does the search, and every MPI rank must call it.
/// </summary>
internal sealed class ResonanceSearch
{
    /// <summary>
    /// The radius searched around a shift, relative to the shift. It stays clear of 0, where all static fields lie.
    /// </summary>
    private const double Reach = 0.8731;

    /// <summary>
    /// A shift lies this share of itself above the real axis, where a passive system has no eigenvalue.
    /// </summary>
    private const double Lift = 1e-3;

    /// <summary>The most shifts that are tried. Each is twice the last.</summary>
    private const int MostShifts = 12;

    private readonly HarmonicSystem system;
    private readonly double target;
    private readonly int count;
    private readonly List<ComplexMode> found = [];

    /// <summary>The frequencies that were set aside as modes of the layer.</summary>
    private readonly List<Complex> ofLayer = [];

    /// <summary>The shifts whose whole disks have been searched.</summary>
    private readonly List<Complex> exhausted = [];
    private int examined;

    public ResonanceSearch(HarmonicSystem system, double target, int count)
    {
        this.system = system;
        this.target = target;
        this.count = count;
        var mesh = new ComplexMesh(system.System, system.Discretization.Element.Order, []);
        for (double centre = target; exhausted.Count < MostShifts; centre *= 2)
        {
            Complex shift = centre * new Complex(1, Lift);
            IsCutShort = !Search(shift, mesh.Times(1 / centre));
            if (IsCutShort || target + Radius <= (1 + Reach) * centre)
            {
                break;
            }

            exhausted.Add(shift);
        }

        Modes = [.. found.OrderBy(mode => Distance(mode.Omega)).Take(count).OrderBy(mode => mode.Omega.Real)];
    }

    /// <summary>The number of resonances that were asked for.</summary>
    public int Count => count;

    /// <summary>The resonances that were found, by ascending Re ω.</summary>
    public IReadOnlyList<ComplexMode> Modes { get; }

    /// <summary>
    /// The number of the layer's own modes that were met nearer to the target than the last resonance.
    /// </summary>
    public int LayerModes => ofLayer.Count(omega => Distance(omega) <= Radius);

    /// <summary>
    /// Whether the search gave up before it had looked everywhere as near to the target as the last mode.
    /// </summary>
    public bool IsCutShort { get; }

    /// <summary>
    /// The distance from the target to the last mode that is wanted, or infinity while too few are known.
    /// </summary>
    private double Radius => found.Count < count
        ? double.PositiveInfinity
        : found.Select(mode => Distance(mode.Omega)).Order().ElementAt(count - 1);

    /// <summary>Returns the most eigenpairs that are examined, wanted or not.</summary>
    public static double Limit(int count) => 3.0 * count + 60;

    private double Distance(Complex omega) => (omega - target).Magnitude;

    /// <summary>
    /// Examines the eigenpairs around one shift until none is left within reach. Returns false if it gave up.
    /// </summary>
    private bool Search(Complex shift, ComplexMesh mesh)
    {
        using var resonator = new ShiftedResonator(system, shift, mesh, system.System.Bloch);
        using var sensitivity = new LayerSensitivity(system, shift, mesh);
        while (examined < Limit(count))
        {
            // The first shift's disk is that of the target. A later one need only reach as far along the real axis.
            double reach = Math.Min(Reach * shift.Real, Math.Abs(target + Radius - shift.Real) + shift.Imaginary);
            int batch = Math.Max(Math.Max(count - found.Count, 2), resonator.Pairs.Count - found.Count);
            List<DominantPair>? pairs = resonator.Pairs.More(Math.Min(batch, 40), resonator.Floor(reach));
            if (pairs is not [_, ..])
            {
                return pairs is not null;
            }

            foreach (DominantPair pair in pairs)
            {
                Complex omega = resonator.Omega(pair);
                if (!exhausted.Exists(earlier => (omega - earlier).Magnitude <= Reach * earlier.Real))
                {
                    examined++;
                    Examine(resonator, sensitivity, mesh, pair);
                }
            }
        }

        return false;
    }

    /// <summary>
    /// Drops an eigenpair if it is curl-free, and otherwise files it as a resonance or as a mode of the layer.
    /// </summary>
    private void Examine(ShiftedResonator resonator, LayerSensitivity sensitivity, ComplexMesh mesh, DominantPair pair)
    {
        if (resonator.IsCurlFree(pair))
        {
            return;
        }

        Complex omega = resonator.Omega(pair);
        Amplitudes fields = resonator.Fields(pair);
        var account = new PowerAccount(system, omega, mesh, fields);
        double moves = sensitivity.Of(pair, omega, fields);
        double inLayer = account.InLayer() / account.Energy();

        // The layer's modes owe their decay to it, and move with its strength by about as much as they decay. A bound
        // mode whose evanescent tail fills the layer moves by far more than its decay, which is only an error.
        bool owesDecay = moves > -0.2 * omega.Imaginary && (inLayer > 9 || moves < -5 * omega.Imaginary);
        if (moves > 0.05 * omega.Magnitude || (inLayer > 1 && owesDecay && omega.Imaginary < 0))
        {
            ofLayer.Add(omega);
        }
        else
        {
            found.Add(new(omega, pair.Residual, moves, fields, account));
        }
    }
}
