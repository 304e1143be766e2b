using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Krylov;
using KiteVerify.Algebra.Search;
using KiteVerify.CellMethod.Spectral;
using KiteVerify.CellMethod.Spectral.Pencils;

namespace KiteVerify.Verification.Comparison;

/// <summary>
/// Computes a spectrum independently, to check the program's eigenvalue search. It gives the assembled problem C M_ε⁻¹
/// Cᵀ f = λ M_μ f to a backend's own eigensolver, where C is the curl, M_ε and M_μ are the masses, and f is the
/// magnetic field. This shares neither the static condensation nor the search with the program. A backend without an
/// eigensolver of its own can only repeat the search.
/// </summary>
internal static class PlainSpectrum
{
    /// <summary>
    /// Eigenvalues within this relative distance form a cluster. Only a whole cluster has a well-defined eigenspace.
    /// </summary>
    public const double Cluster = 1e-3;

    /// <summary>
    /// Returns all eigenpairs in a window that holds the true answer to a request, provided that the <c>claimed</c>
    /// answer is not too short or too narrow. The claimed values only place the window, which includes the clusters at
    /// its ends. The vectors are not normalized. Every MPI rank must call this.
    /// </summary>
    public static EigenSolution<double> Around(
        IDiscretization discretization, Backend backend, EigenRequest request, double[] claimed)
    {
        var scale = SpectralScale.Of(discretization.System);
        var (low, high) = request switch
        {
            EigenvaluesInInterval interval => (interval.Low, interval.High),
            NearestEigenvalues { Target: var target } =>
                (Math.Min(claimed[0], 2 * target - claimed[^1]), Math.Max(claimed[^1], 2 * target - claimed[0])),
            _ => (0, claimed[^1]),
        };

        // Spectrum slicing fails if an end of the window falls on the zero modes, or lies far above the whole spectrum.
        using var operators = new AssembledOperators(discretization, backend);
        if (high > scale.Spacing * discretization.Unknowns(FieldKind.Magnetic))
        {
            high = Math.Min(high, 2 * Highest(operators, backend.Communicator));
        }

        double nearZero = Cluster * scale.Lowest;
        low = Math.Min(low, high) < nearZero ? -scale.Lowest : Math.Min(low, high) * (1 - Cluster);
        high = Math.Max(high, nearZero) * (1 + Cluster);
        if (backend.CreatePlainEigensolver() is not { } solver)
        {
            var window = new EigenvaluesInInterval(low, high) { Form = request.Form };
            return Eigensolver.Solve(discretization, window, backend);
        }

        var pairs = solver.Between(
            discretization.AssembleCurl(), discretization.AssembleInverseMass(FieldKind.Electric),
            discretization.AssembleMass(FieldKind.Magnetic), low, high, scale.Lowest);
        return Refine(operators, backend.Communicator, request.Form, pairs, scale);
    }

    /// <summary>
    /// Estimates the peak memory on each rank. A row of C M_ε⁻¹ Cᵀ couples its cell to all cells that share a vertex
    /// with that cell.
    /// </summary>
    public static double EstimateBytes(IDiscretization discretization, int ranks)
    {
        double entries = 13.0 * discretization.Element.Magnetic.Size * discretization.Unknowns(FieldKind.Magnetic);
        return entries * (60 + 5 * Math.Log2(discretization.System.Mesh.CellCount)) / ranks;
    }

    /// <summary>Picks from ascending eigenvalues those that a request asks for.</summary>
    public static double[] Select(double[] values, EigenRequest request) => request switch
    {
        EigenvaluesInInterval(var low, var high) => Array.FindAll(
            values, value => value >= low - 1e-12 * Math.Abs(low) && value <= high + 1e-12 * Math.Abs(high)),
        NearestEigenvalues(var count, var target) => Nearest(values, count, Math.Min(target, values.LastOrDefault())),
        _ => [.. values.Take(request.CountAsked!.Value)],
    };

    /// <summary>
    /// Returns the values nearest to a target, ascending. Of two that are equally near, the lower wins.
    /// </summary>
    private static double[] Nearest(double[] values, int count, double target) =>
        [.. values.OrderBy(value => Math.Abs(value - target * (1 - 5e-12))).Take(count).Order()];

    /// <summary>Estimates the highest eigenvalue from below, by power iteration.</summary>
    private static double Highest(AssembledOperators operators, ICommunicator ranks)
    {
        var mass = new MassProduct<double>(operators.Mass(FieldKind.Magnetic), ranks);
        double[] f = mass.Noise(0);
        double growth = 0;
        for (int step = 0; step < 60; step++)
        {
            f = operators.Derivative(FieldKind.Electric, operators.Derivative(FieldKind.Magnetic, f));
            growth = mass.Orthonormalize(f, []);
        }

        return growth;
    }

    /// <summary>
    /// Improves each eigenvalue by the Rayleigh quotient λ = ‖u‖² / ‖f‖² with u = M_ε⁻¹ Cᵀ f, in the norms of the
    /// masses. The rounding error of the assembled product enters this only squared. The relative change of λ measures
    /// that rounding, and is returned as the residual.
    /// </summary>
    private static EigenSolution<double> Refine(
        AssembledOperators operators, ICommunicator ranks, FieldKind form, List<(double, double[])> found,
        SpectralScale scale)
    {
        var pairs = new List<(double Value, double Moved, double[] Vector)>();
        foreach (var (rough, f) in found)
        {
            double[] curl = operators.ApplyCurl(FieldKind.Magnetic, f);
            double[] u = operators.ApplyInverseMass(FieldKind.Electric, curl);
            double mass = ranks.Sum(VectorMath.Dot(f, operators.ApplyMass(FieldKind.Magnetic, f)));
            double value = ranks.Sum(VectorMath.Dot(u, curl)) / mass;
            pairs.Add((value, Math.Abs(value - rough) / (value + scale.Lowest), form == FieldKind.Magnetic ? f : u));
        }

        pairs.Sort((a, b) => a.Value.CompareTo(b.Value));

        // The zero modes get the exact value 0. They are left out if the modes are wanted as u, which is zero for them.
        int zeros = pairs.Take(scale.ZeroModes).Count(pair => pair.Value < 1e-9 * scale.Lowest);
        int first = form == FieldKind.Magnetic ? 0 : zeros;
        return new(
            [.. pairs.Select((pair, k) => k < zeros ? 0 : pair.Value).Skip(first)],
            [.. pairs.Select(pair => pair.Moved).Skip(first)],
            [.. pairs.Select(pair => pair.Vector).Skip(first)]);
    }
}
