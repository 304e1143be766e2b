using System.Numerics;
using KiteVerify.Algebra.Krylov;

namespace KiteVerify.CellMethod.Harmonic;

/// <summary>
/// Measures how far a complex eigenfrequency ω moves with the strength b of the perfectly matched layer. A true
/// resonance stays and a mode of the layer does not, which is how <see cref="ResonanceSearch"/> tells them apart.
/// By first-order perturbation theory dω/db = −(∂G/∂b) / (∂G/∂ω), with G = ω (ũᵀ M_ε u − f̃ᵀ M_μ f) for the mode's
/// fields (u, f) and their masses M. The left eigenvector (ũ, f̃) is the mode at the opposite Bloch vector, and so in
/// most cases the mode itself.
/// </summary>
internal sealed class LayerSensitivity(HarmonicSystem system, Complex shift, ComplexMesh mesh) : IDisposable
{
    /// <summary>The relative step of the central differences in b and ω.</summary>
    private const double Step = 1e-4;

    private readonly List<DominantPair> opposites = [];
    private ShiftedResonator? opposite;

    /// <summary>
    /// Returns |dω / d ln b|. That is 0 without a layer, and infinite if the left eigenvector is not found. Every MPI
    /// rank must call this.
    /// </summary>
    public double Of(DominantPair pair, Complex omega, Amplitudes mode)
    {
        if (system.System.Layer is null)
        {
            return 0;
        }

        Point bloch = system.System.Bloch;
        bool symmetric = !system.System.HasPhases || (double.IsInteger(2 * bloch.X) && double.IsInteger(2 * bloch.Y));
        Amplitudes? left = symmetric ? mode : Opposite(pair);
        if (left is null)
        {
            return double.PositiveInfinity;
        }

        // A mass's Form conjugates its left vector, which G must not, so that is undone in advance.
        var conjugate = new Amplitudes(system);
        Array.ConvertAll(left.Values, Complex.Conjugate).CopyTo(conjugate.Values, 0);
        Complex Form(Complex at, ComplexMesh moved, bool everywhere) => at * system.Sum(position =>
        {
            Complex Of(FieldKind field) => system.Masses(field).At(system.Cells[position], at, moved)
                .Form(conjugate[field, position], mode[field, position]);
            return everywhere || moved.Moves(system.Cells[position])
                ? Of(FieldKind.Electric) - Of(FieldKind.Magnetic)
                : 0;
        });
        Complex byStrength = Form(omega, mesh.Times(1 + Step), false) - Form(omega, mesh.Times(1 - Step), false);
        Complex byFrequency = Form((1 + Step) * omega, mesh, true) - Form((1 - Step) * omega, mesh, true);
        return (omega * byStrength / byFrequency).Magnitude;
    }

    public void Dispose() => opposite?.Dispose();

    /// <summary>
    /// Returns the mode with the same eigenvalue at the opposite Bloch vector, or null if the search finds none.
    /// </summary>
    private Amplitudes? Opposite(DominantPair pair)
    {
        opposite ??= new(system, shift, mesh, -1 * system.System.Bloch);
        double Gap(DominantPair other) => (other.Value / pair.Value - 1).Magnitude;
        while (!opposites.Exists(other => Gap(other) < 1e-6))
        {
            List<DominantPair>? more = opposite.Pairs.More(4 + opposites.Count / 2, 0.9 * pair.Value.Magnitude);
            if (more is null || more.Count == 0)
            {
                return null;
            }

            opposites.AddRange(more);
        }

        return opposite.Fields(opposites.MinBy(Gap)!);
    }
}
