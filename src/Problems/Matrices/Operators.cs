using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Fields;
using KiteVerify.CellMethod.Solid;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Sampling;

namespace KiteVerify.Problems.Matrices;

/// <summary>
/// The sparse matrices of a problem's discretization in space, for use in algorithms of your own. The unknowns u and f
/// of the two fields obey M_ε u′ = Cᵀ f and M_μ f′ = −C u, with the mass matrices M_ε and M_μ and the discrete curl C.
/// Each matrix is assembled when it is first asked for.
/// </summary>
/// <remarks>
/// Lengths are in mesh units, and the speed of light is 1. In the plane u is the vector field and f the scalar one. For
/// the Hz polarization they are E and Hz; Ez and acoustics follow by duality. On tetrahedra they are E and H. The
/// matrices include neither losses nor the damping of a perfectly matched layer.
/// </remarks>
public sealed class Operators
{
    // The largest matrix is C. While it is assembled, each of its entries takes about this many bytes.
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

    /// <summary>The discrete curl C, with a row for each unknown of f and a column for each unknown of u.</summary>
    public SparseOperator Curl => field ??= new(discretization.AssembleCurl());

    /// <summary>The block-diagonal mass matrix M_ε of u.</summary>
    public SparseOperator ElectricMass => field ??= new(discretization.AssembleMass(FieldKind.Electric));

    /// <summary>The block-diagonal mass matrix M_μ of f.</summary>
    public SparseOperator MagneticMass => field ??= new(discretization.AssembleMass(FieldKind.Magnetic));

    /// <summary>The inverse of M_ε, which is block diagonal too.</summary>
    public SparseOperator InverseElectricMass => field ??= new(discretization.AssembleInverseMass(FieldKind.Electric));

    /// <summary>The inverse of M_μ, which is block diagonal too.</summary>
    public SparseOperator InverseMagneticMass => field ??= new(discretization.AssembleInverseMass(FieldKind.Magnetic));

    /// <summary>
    /// Returns the operators of a problem, on its mesh after refinement and grading. A Bloch vector that would make
    /// them complex is refused.
    /// </summary>
    public static Operators Of(Problem problem) => new(Model.Create(problem));

    /// <summary>Turns vectors of unknowns into fields that can be sampled, drawn or written.</summary>
    public FieldSnapshot Fields(ReadOnlySpan<double> u, ReadOnlySpan<double> f)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(u.Length, discretization.Unknowns(FieldKind.Electric));
        ArgumentOutOfRangeException.ThrowIfNotEqual(f.Length, discretization.Unknowns(FieldKind.Magnetic));
        return new(model, CellFields.FromUnknowns(discretization, SingleRank.Instance, u, f), SingleRank.Instance);
    }

    /// <summary>
    /// Returns about how many entries C has, and throws an input error if it is too large to assemble.
    /// </summary>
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
