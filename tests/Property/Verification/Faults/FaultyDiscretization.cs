using KiteVerify.CellMethod.Assembly;
using KiteVerify.Verification.Framework;

namespace KiteVerify.Tests.Property.Verification;

/// <summary>
/// Says that it discretizes <paramref name="System"/>, but gives the operators of <paramref name="Inner"/>, altered.
/// </summary>
internal sealed record FaultyDiscretization(WaveSystem System, IDiscretization Inner) : IDiscretization
{
    public Func<SparseRows, SparseRows> AlterCurl { get; init; } = rows => rows;

    public Func<SparseRows, SparseRows> AlterMass { get; init; } = rows => rows;

    /// <summary>Scales the vector masses of single corners, which the condensation alone reads.</summary>
    public double CornerFactor { get; init; } = 1;

    public IElement Element => Inner.Element;

    public CellPartition Partition => Inner.Partition;

    public bool FollowsFromElement => false;

    /// <summary>Masses with 1/J where J belongs, as the paper prints them.</summary>
    public static IDiscretization WithInverseJacobian(WaveSystem system, IElement element, CellPartition partition)
    {
        Medium Scaled(Medium medium, int cell)
        {
            double factor = Math.Pow(system.Mesh.CornerFrame(cell, 0).Determinant, -2);
            return new(factor * medium.Permittivity.Constant, factor * medium.Permeability.Constant);
        }

        return new FaultyDiscretization(
            system, new Discretization(system with { Media = [.. system.Media.Select(Scaled)] }, element, partition));
    }

    /// <summary>The cells' matrices of the multiplier system are off in the seventh digit.</summary>
    public static IDiscretization WithFaultyCondensation(
        WaveSystem system, IElement element, CellPartition partition) =>
        new FaultyDiscretization(system, new Discretization(system, element, partition)) { CornerFactor = 1 + 1e-7 };

    /// <summary>A variant with one of its operators altered.</summary>
    public static Variant Variant(Func<FaultyDiscretization, FaultyDiscretization> alter) =>
        KiteVerify.Verification.Framework.Variant.Standard with
        {
            Discretize = (system, element, partition) =>
                alter(new(system, new Discretization(system, element, partition))),
        };

    public long Unknowns(FieldKind field) => Inner.Unknowns(field);

    public IDofMap Dofs(FieldKind field) => Inner.Dofs(field);

    public DenseMatrix CornerMass(FieldKind field, int cell, int corner)
    {
        DenseMatrix mass = Inner.CornerMass(field, cell, corner);
        double factor = field == FieldKind.Electric ? CornerFactor : 1;
        return DenseMatrix.Create(mass.Rows, mass.Columns, (row, column) => factor * mass[row, column]);
    }

    public SparseRows AssembleCurl() => AlterCurl(Inner.AssembleCurl());

    public SparseRows AssembleMass(FieldKind field) => AlterMass(Inner.AssembleMass(field));

    public SparseRows AssembleInverseMass(FieldKind field, double lossWeight = 0) =>
        Inner.AssembleInverseMass(field, lossWeight);
}
