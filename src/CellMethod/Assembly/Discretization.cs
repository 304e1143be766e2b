using KiteVerify.CellMethod.Solid;

namespace KiteVerify.CellMethod.Assembly;

/// <summary>
/// An element applied to a wave system, which gives M_ε u′ = Cᵀ f and M_μ f′ = −C u for the electric field u and the
/// magnetic field f, with the masses M and the discrete curl C. Every analysis starts from it. It numbers the unknowns
/// and assembles this MPI rank's rows of the matrices, each only when asked.
/// </summary>
internal sealed class Discretization(WaveSystem system, IElement element, CellPartition partition) : IDiscretization
{
    private readonly IBlockDofs?[] blocks = new IBlockDofs?[2];
    private readonly CornerIntegrals[] integrals =
        [new(system, element, FieldKind.Electric), new(system, element, FieldKind.Magnetic)];

    /// <summary>Creates a discretization in which a single rank owns all cells.</summary>
    public Discretization(WaveSystem system, IElement element)
        : this(system, element, CellPartition.Whole(system.Mesh))
    {
    }

    public WaveSystem System => system;

    public IElement Element => element;

    public CellPartition Partition => partition;

    public bool FollowsFromElement => true;

    public long Unknowns(FieldKind field) => Blocks(field).Unknowns;

    public IDofMap Dofs(FieldKind field) => Blocks(field);

    /// <summary>Returns a field's numbering by the diagonal blocks of its mass, which is built on first use.</summary>
    public IBlockDofs Blocks(FieldKind field) => blocks[(int)field] ??= element.Space(field) is NodalSpace nodal
        ? new NodalDofs(system, nodal, partition)
        : new MassBlocks(system, element.Space(field), field, partition);

    public DenseMatrix CornerMass(FieldKind field, int cell, int corner)
    {
        if (element.Space(field) is not NodalSpace nodal)
        {
            return integrals[(int)field].Matrix(cell, corner, 1, 0);
        }

        var mass = new NodalMass(system, nodal, integrals[(int)field], 1, 0);
        return nodal.OnCorner(node => mass.AtNode(cell, corner, node));
    }

    public SparseRows AssembleCurl() => Curl().Assemble(imaginary: false);

    public SparseRows? AssembleImaginaryCurl() => system.HasPhases ? Curl().Assemble(imaginary: true) : null;

    public SparseRows AssembleMass(FieldKind field) => Mass(field, lossWeight: 0, invert: false);

    public SparseRows AssembleInverseMass(FieldKind field, double lossWeight = 0) =>
        Mass(field, lossWeight, invert: true);

    private CurlAssembler Curl() => new(system, element, Blocks(FieldKind.Magnetic), Blocks(FieldKind.Electric));

    private SparseRows Mass(FieldKind field, double lossWeight, bool invert) => Blocks(field) is NodalDofs dofs
        ? new NodalMass(system, dofs.Space, integrals[(int)field], 1, lossWeight).Assemble(dofs, invert)
        : new MassAssembler(element.Shape, element.Space(field), Blocks(field), integrals[(int)field])
            .Assemble(lossWeight, invert);
}
