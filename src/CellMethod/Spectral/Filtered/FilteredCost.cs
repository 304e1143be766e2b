using KiteVerify.Algebra.Search;
using KiteVerify.CellMethod.Spectral.Pencils;
using KiteVerify.CellMethod.Stepping;

namespace KiteVerify.CellMethod.Spectral.Filtered;

/// <summary>
/// Estimates the time and memory of a <see cref="FilteredSearch"/>, the eigensolver on tetrahedra, with the number of
/// modes from Weyl's law. That search applies B = M_μ⁻¹ C M_ε⁻¹ Cᵀ, the discrete curl curl, to the magnetic field f.
/// Each application is one pass over the mesh.
/// </summary>
internal static class FilteredCost
{
    /// <summary>A search for more modes than this is refused if it would take hours.</summary>
    private const int ManyModes = 100;

    // These are rough times on one core for each unknown of f: of a pass over the mesh, and of one over a vector.
    private const double SecondsPerSweep = 5e-9;
    private const double SecondsPerPass = 1e-9;

    /// <summary>Estimates the highest eigenvalue that a request needs, and the number of modes up to there.</summary>
    public static (double Reach, double Modes) Extent(EigenRequest request, SpectralScale scale, long unknowns)
    {
        double modes = request switch
        {
            EigenvaluesInInterval interval => scale.CountBelow(interval.High),
            NearestEigenvalues(var count, var target) => Math.Max(count, scale.CountBelow(target) + count / 2.0),
            _ => request.CountAsked ?? 0,
        };

        // Walls lift the lowest few eigenvalues above Weyl's law.
        return (scale.Eigenvalue(modes + 3), Math.Clamp(modes, 1, Math.Max(1, 2.0 * unknowns / 3)));
    }

    /// <summary>
    /// Estimates how often B is applied to find the modes up to the eigenvalue <c>reach</c>, if the spectrum ends at
    /// <c>highest</c>.
    /// </summary>
    public static double Sweeps(double reach, double modes, double highest) =>
        (30 + 5 * modes) * Math.Sqrt(Math.Max(1, highest / reach));

    /// <summary>
    /// Estimates the peak memory on this MPI rank: a time stepper, the mass and its Cholesky factor, the Krylov basis
    /// and the modes.
    /// </summary>
    public static double Bytes(IDiscretization discretization, EigenRequest request, int ranks)
    {
        long unknowns = discretization.Unknowns(FieldKind.Magnetic);
        double modes = Extent(request, SpectralScale.Of(discretization.System), unknowns).Modes;
        double steps = Math.Min(FilteredRun.MostSteps(modes), unknowns);
        return TimeSteppers.EstimateBytes(discretization, new())
            + 8 * (steps + 2 * modes + 10) * unknowns / ranks + 16 * steps * steps;
    }

    /// <summary>Refuses hours of work on a great many modes, most of which were perhaps not asked for.</summary>
    /// <param name="highest">
    /// The largest eigenvalue of B, or 0 before it is known. Then the work on the Krylov basis alone decides.
    /// </param>
    public static void RequireTime(IDiscretization discretization, EigenRequest request, double highest = 0)
    {
        long unknowns = discretization.Unknowns(FieldKind.Magnetic);
        var (reach, modes) = Extent(request, SpectralScale.Of(discretization.System), unknowns);
        double steps = Math.Min(FilteredRun.MostSteps(modes), unknowns);
        double perUnknown = SecondsPerSweep * Sweeps(reach, modes, highest) + SecondsPerPass * steps * steps;
        double dense = 4 * SecondsPerPass * Math.Pow(steps, 3);
        double hours = (perUnknown * unknowns / discretization.Partition.Ranks + dense) / 3600;
        if (modes > ManyModes && hours > 1.5)
        {
            throw new InputException(
                "On tetrahedra the search finds every mode from the lowest up, "
                + FormattableString.Invariant($"here about {modes:F0}, which would take about {hours:F0} hours. ")
                + "Ask for lower modes (an eigenvalue is ω² in mesh units), halve the domain with a wall "
                + "of symmetry, or find the frequencies with `kite run` and [ringdown].");
        }
    }
}
