using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Assembly;

namespace KiteVerify.CellMethod.Batches;

/// <summary>
/// A combination of one field's mass M and loss D, or its inverse, corner by corner with no continuity imposed.
/// </summary>
internal readonly record struct MassCombination(double Mass, double Loss, bool Inverted)
{
    public static MassCombination MassAlone => new(1, 0, false);

    public static MassCombination LossAlone => new(0, 1, false);

    public static MassCombination InverseWithLoss(double weight) => new(1, weight, true);

    public Matrix3 Weight(CornerIntegrals integrals, int cell, int corner)
    {
        Matrix3 weight = integrals.Weight(cell, corner, Mass, Loss);
        return Inverted ? weight.Inverse() : weight;
    }

    public DenseMatrix OnCorner(CornerIntegrals integrals, int cell, int corner) =>
        Finish(integrals.Matrix(cell, corner, Mass, Loss));

    public DenseMatrix Finish(DenseMatrix combined) => Inverted ? combined.InversePositiveDefinite() : combined;
}
