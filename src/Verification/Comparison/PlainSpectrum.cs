using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Krylov;
using KiteVerify.Algebra.Search;
using KiteVerify.CellMethod.Spectral;
using KiteVerify.CellMethod.Spectral.Pencils;

namespace KiteVerify.Verification.Comparison;

/// <summary>
/// The second opinion on a spectrum: a backend's own eigensolver on the assembled C M_ε⁻¹ Cᵀ and M_μ, which
/// shares neither the condensation nor the search. A backend without one can only search again.
/// </summary>
internal static class PlainSpectrum
{
    /// <summary>Eigenvalues this close, relatively, count as one, whose eigenspace alone is well defined.</summary>
    public const double Cluster = 1e-3;

    /// <summary>
    /// All eigenpairs where the answer to a request must lie if <paramref name="claimed"/> is not too short or
    /// too narrow, with the outer clusters whole. The claim only places the window. Vectors are not normalized.
    /// Collective.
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

        // Slicing fails if an end falls on the zero modes, or lies far above the whole spectrum.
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
    /// The peak on each rank, roughly. A row of the product reaches all cells at the vertices of its own.
    /// </summary>
    public static double EstimateBytes(IDiscretization discretization, int ranks)
    {
        double entries = 13.0 * discretization.Element.Magnetic.Size * discretization.Unknowns(FieldKind.Magnetic);
        return entries * (60 + 5 * Math.Log2(discretization.System.Mesh.CellCount)) / ranks;
    }

    /// <summary>Those of the ascending values that a request asks for.</summary>
    public static double[] Select(double[] values, EigenRequest request) => request switch
    {
        EigenvaluesInInterval(var low, var high) => Array.FindAll(
            values, value => value >= low - 1e-12 * Math.Abs(low) && value <= high + 1e-12 * Math.Abs(high)),
        NearestEigenvalues(var count, var target) => Nearest(values, count, Math.Min(target, values.LastOrDefault())),
        _ => [.. values.Take(request.CountAsked!.Value)],
    };

    /// <summary>Of two that are equally near, the lower wins.</summary>
    private static double[] Nearest(double[] values, int count, double target) =>
        [.. values.OrderBy(value => Math.Abs(value - target * (1 - 5e-12))).Take(count).Order()];

    /// <summary>The highest eigenvalue, from below, by power iteration.</summary>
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
    /// Takes λ = ‖u‖² / ‖f‖² with u = M_ε⁻¹ Cᵀ f, in which the rounding of the assembled product enters squared.
    /// How far that moves λ measures the rounding, and stands as the residual.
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
        int zeros = pairs.Take(scale.ZeroModes).Count(pair => pair.Value < 1e-9 * scale.Lowest);
        int first = form == FieldKind.Magnetic ? 0 : zeros;
        return new(
            [.. pairs.Select((pair, k) => k < zeros ? 0 : pair.Value).Skip(first)],
            [.. pairs.Select(pair => pair.Moved).Skip(first)],
            [.. pairs.Select(pair => pair.Vector).Skip(first)]);
    }
}
