using KiteVerify.Algebra.Dense;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;
using KiteVerify.Verification.Specimens;
using MathNet.Numerics.LinearAlgebra;
using static KiteVerify.Verification.Framework.Bound;

namespace KiteVerify.Verification.Invariants;

/// <summary>
/// Checks on random problems ("specimens") that the eigensolver misses no eigenvalue λ = ω², and that the spectrum
/// changes with the problem only as the physics says. The eigenproblem has two forms, C M_ε⁻¹ Cᵀ f = λ M_μ f and Cᵀ
/// M_μ⁻¹ C u = λ M_ε u. Here u and f are the electric and magnetic unknowns, C is the curl, and M_ε and M_μ are the
/// masses. A zero mode has λ = 0.
/// </summary>
internal static class SpectralInvariants
{
    private static readonly Bound Rounding = AtMost(1e-12);

    public static Invariant ZeroModes { get; } = new(
        "one zero mode for each part within PEC", AtMost(0), SurplusZeroModes)
    {
        Walls = Wall.Electric,
    };

    public static Invariant MixedZeroModes { get; } =
        new("no zero mode for a part that touches PMC", AtMost(0), SurplusZeroModes);

    public static Invariant Complete { get; } =
        new("no eigenvalue of a dense solve is missed", AtMost(1e-10), DenseMismatch) { HighestOrder = 2 };

    public static Invariant Renumbering { get; } =
        new("spectra do not depend on numbering", Rounding,
            specimen => Change(specimen, specimen.System.Renumbered(specimen.Random), 1));

    public static Invariant RigidMotion { get; } =
        new("spectra do not change under rigid motion", Rounding, ChangeUnderMotion);

    public static Invariant Scaling { get; } = new("spectra scale with size and material", Rounding, ScalingError);

    public static Invariant BothForms { get; } = new("both forms share their nonzero spectrum", Rounding, FormMismatch);

    public static IReadOnlyList<Invariant> All { get; } =
        [ZeroModes, MixedZeroModes, Complete, Renumbering, RigidMotion, Scaling, BothForms];

    /// <summary>
    /// Returns how many eigenvalues to compare: the zero modes and the next few. In 3D the zero modes are not reported.
    /// </summary>
    public static int Count(Specimen specimen) =>
        specimen.Dimension == 3 ? 3 : (int)Math.Min(ExpectedZeroModes(specimen) + 6, specimen.Expected.Magnetic);

    public static double[] Spectrum(Specimen specimen) =>
        specimen.Subject.Lowest(specimen.Discretization, Count(specimen));

    /// <summary>Counts the connected parts without a magnetic wall. A constant f on each is a zero mode.</summary>
    private static int ExpectedZeroModes(Specimen specimen) =>
        (int)new MeshCounts(specimen.System).PartsWithout(Wall.Magnetic);

    /// <summary>
    /// Returns by how many the zero modes differ from the expected number. Sizes and materials are near 1, so the
    /// lowest true resonance is far above the threshold.
    /// </summary>
    private static double SurplusZeroModes(Specimen specimen) =>
        Math.Abs(Spectrum(specimen).Count(value => value < 1e-7) - ExpectedZeroModes(specimen));

    /// <summary>
    /// Compares the spectrum with the eigenvalues of L⁻¹ C M_ε⁻¹ Cᵀ L⁻ᵀ, where M_μ = L Lᵀ, as another library's dense
    /// solver finds them. That solver's error is proportional to the largest eigenvalue.
    /// </summary>
    private static double DenseMismatch(Specimen specimen)
    {
        DenseMatrix whiten = specimen.Discretization.AssembleMass(FieldKind.Magnetic).ToDense().InverseCholeskyFactor();
        double[] Stiffness(int row) =>
            specimen.Curl.Times(specimen.InverseMass(FieldKind.Electric)
                .Times(specimen.Curl.TransposedTimes(whiten.Row(row).ToArray())));
        DenseMatrix matrix = whiten
            * DenseMatrix.FromRows(whiten.Rows, [.. Enumerable.Range(0, whiten.Rows).Select(Stiffness)]).Transposed();
        double[] all = [.. CreateMatrix.Dense(matrix.Rows, matrix.Rows, matrix.Values).Evd(Symmetricity.Symmetric)
            .EigenValues.Select(value => value.Real).Order()];
        double[] lowest =
            [.. all.Where(value => specimen.Dimension == 2 || value > 1e-12 * all[^1]).Take(Count(specimen))];
        return Errors.Absolute(Spectrum(specimen), lowest) / (lowest[^1] + 1e-5 * all[^1]);
    }

    private static double ChangeUnderMotion(Specimen specimen)
    {
        Matrix3 rotation = specimen.Random.NextRotation(specimen.Dimension);
        Matrix3 Turned(Matrix3 tensor) => tensor.Rotated(rotation);
        Point shift = 10 * specimen.Random.NextPoint(specimen.Dimension);
        return Change(specimen, specimen.System.Moved(rotation, shift).WithMedia(Turned, Turned), 1);
    }

    private static double ScalingError(Specimen specimen)
    {
        double size = Math.Pow(1e6, specimen.Random.NextSigned());
        double epsilon = specimen.Random.NextFactor();
        double mu = specimen.Random.NextFactor();
        return Change(
            specimen,
            specimen.System.Moved(Matrix3.Isotropic(size)).WithMedia(tensor => epsilon * tensor, tensor => mu * tensor),
            1 / (size * size * epsilon * mu));
    }

    /// <summary>
    /// Returns the relative error of a changed system's spectrum against <c>factor</c> times the original one.
    /// </summary>
    private static double Change(Specimen specimen, WaveSystem changed, double factor) => Errors.OfSpectrum(
        specimen.Subject.Lowest(specimen.Subject.Discretize(changed, specimen.Order), Count(specimen)),
        [.. Spectrum(specimen).Select(value => factor * value)]);

    /// <summary>
    /// Compares the nonzero eigenvalues of the two forms. The Rayleigh quotients of the modes u are checked too,
    /// because a solver may derive one form from the other.
    /// </summary>
    private static double FormMismatch(Specimen specimen)
    {
        double[] nonzero = Spectrum(specimen)[ExpectedZeroModes(specimen)..];
        if (nonzero.Length == 0)
        {
            return 0;
        }

        var (values, _, modes) = specimen.Subject.Solve(
            specimen.Discretization, new LowestEigenvalues(nonzero.Length) { Form = FieldKind.Electric });
        double RayleighQuotient(double[] u)
        {
            double[] curl = specimen.Curl.Times(u);
            return VectorMath.Dot(curl, specimen.InverseMass(FieldKind.Magnetic).Times(curl))
                / VectorMath.Dot(u, specimen.Mass(FieldKind.Electric).Times(u));
        }

        return Math.Max(
            Errors.OfSpectrum(values, nonzero), Errors.OfSpectrum([.. modes.Select(RayleighQuotient)], nonzero));
    }
}
