using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Fields;
using KiteVerify.CellMethod.Solid;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Sampling;

namespace KiteVerify.Problems.Matrices;

/// <summary>
/// The matrices of M_ε u′ = Cᵀ f and M_μ f′ = −C u, in mesh units with c₀ = 1, each assembled when it is first
/// asked for.
/// In the plane u is the vector and f the scalar. For Hz they are E and Hz; Ez and acoustics follow by duality.
/// On tetrahedra they are E and H.
/// Losses and a PML's damping are no part of them.
/// </summary>
public sealed class Operators
{
    // The largest matrix is C, whose entries are held about this many bytes each while it is assembled.
    private const double BytesPerEntry = 52;

    private readonly Model model;
    private readonly Discretization discretization;

    private Operators(Model model)
    {
        this.model = model;
        discretization = model.System.HasPhases
            ? throw new InputException("with a Bloch vector the operators are complex. Ask for those at k = 0.")
            : new(model.System, model.Element);
        RequireRoom(discretization);
    }

    /// <summary>C: the unknowns of f by those of u.</summary>
    public SparseOperator Curl => field ??= new(discretization.AssembleCurl());

    /// <summary>M_ε, the mass of u.</summary>
    public SparseOperator ElectricMass => field ??= new(discretization.AssembleMass(FieldKind.Electric));

    /// <summary>M_μ, the mass of f.</summary>
    public SparseOperator MagneticMass => field ??= new(discretization.AssembleMass(FieldKind.Magnetic));

    /// <summary>M_ε⁻¹, which is block diagonal too.</summary>
    public SparseOperator InverseElectricMass => field ??= new(discretization.AssembleInverseMass(FieldKind.Electric));

    /// <summary>M_μ⁻¹, which is block diagonal too.</summary>
    public SparseOperator InverseMagneticMass => field ??= new(discretization.AssembleInverseMass(FieldKind.Magnetic));

    /// <summary>On the problem's mesh after refinement and grading.</summary>
    public static Operators Of(Problem problem) => new(Model.Create(problem));

    /// <summary>The fields that have these unknowns, to sample, draw or write.</summary>
    public FieldSnapshot Fields(ReadOnlySpan<double> u, ReadOnlySpan<double> f)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(u.Length, discretization.Unknowns(FieldKind.Electric));
        ArgumentOutOfRangeException.ThrowIfNotEqual(f.Length, discretization.Unknowns(FieldKind.Magnetic));
        return new(model, CellFields.FromUnknowns(discretization, SingleRank.Instance, u, f), SingleRank.Instance);
    }

    /// <summary>Refuses a C that cannot be assembled. Returns about how many entries it has.</summary>
    internal static double RequireRoom(IDiscretization discretization)
    {
        // On each corner of a tetrahedron, a component meets the two others at every node.
        IElement element = discretization.Element;
        double entries = discretization.System.Mesh.CellCount * (element.Electric is NodalSpace nodal
            ? 2.0 * nodal.Size * nodal.NodeCount
            : element.Curl.Values.Length);
        MemoryLimit.Require(discretization, BytesPerEntry * entries);
        return entries <= Array.MaxLength ? entries : throw new InputException(FormattableString.Invariant(
            $"the assembled curl would have {entries:G3} entries, more than 2.1e9. Lower the order or the size."));
    }
}
