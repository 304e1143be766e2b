using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Assembly;

namespace KiteVerify.CellMethod.Batches;

/// <summary>
/// Names the matrix Mass × M + Loss × D, or its inverse, where M is the mass matrix of one field and D its matrix of
/// losses. A time step τ with the trapezoidal rule needs (M + τD/2)⁻¹, for example. The matrix is taken on each corner
/// (the part of a cell at one vertex) alone, with no continuity imposed between corners.
/// </summary>
internal readonly record struct MassCombination(double Mass, double Loss, bool Inverted)
{
    public static MassCombination MassAlone => new(1, 0, false);

    public static MassCombination LossAlone => new(0, 1, false);

    /// <summary>Stands for (M + weight × D)⁻¹.</summary>
    public static MassCombination InverseWithLoss(double weight) => new(1, weight, true);

    /// <summary>
    /// Returns the combination on a corner of a straight cell of constant material, where it is one tensor between the
    /// field's components.
    /// </summary>
    public Matrix3 Weight(CornerIntegrals integrals, int cell, int corner)
    {
        Matrix3 weight = integrals.Weight(cell, corner, Mass, Loss);
        return Inverted ? weight.Inverse() : weight;
    }

    /// <summary>Returns the combination on any corner, as a full matrix.</summary>
    public DenseMatrix OnCorner(CornerIntegrals integrals, int cell, int corner) =>
        Finish(integrals.Matrix(cell, corner, Mass, Loss));

    /// <summary>Inverts a matrix that is already combined, if this combination stands for the inverse.</summary>
    public DenseMatrix Finish(DenseMatrix combined) => Inverted ? combined.InversePositiveDefinite() : combined;
}
