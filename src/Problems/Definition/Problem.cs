using System.Diagnostics.CodeAnalysis;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems;

/// <summary>
/// The description of a wave problem: a mesh with its equations, materials, walls and sources, and the results that are
/// wanted. Every analysis starts from one. Positions are in mesh units, which are the coordinates of the mesh;
/// everything else is in <see cref="Units"/>.
/// </summary>
/// <param name="Mesh">The domain, before refinement.</param>
public sealed record Problem(Mesh Mesh)
{
    private readonly int? order;

    /// <summary>The polynomial degree: 0 to 12, by default 4. On tetrahedra 0 or 2 to 6, by default 3.</summary>
    public int Order { get => order ?? (IsSolid ? 3 : 4); init => order = value; }

    /// <summary>
    /// The equations: a polarization, by default Hz, or acoustics. Leave it unset on tetrahedra, which have all six
    /// field components.
    /// </summary>
    public Physics Physics { get => field ?? (IsSolid ? Physics.Solid : Physics.Hz); init; }

    /// <summary>
    /// Which of the two fields is continuous in the cells, and which in the dual cells around the vertices.
    /// </summary>
    public Spaces Spaces { get; init; }

    /// <summary>The basis of the finite element spaces. It changes only the speed and the rounding errors.</summary>
    public Basis Basis { get; init; }

    /// <summary>
    /// A function that gives an element of your own for a polynomial degree. It takes the place of <see cref="Spaces"/>
    /// and <see cref="Basis"/>.
    /// </summary>
    [Experimental(Provisional.Id)]
    public Func<int, IElement>? Element { get; init; }

    /// <summary>The number of uniform refinements. Each splits every cell in four, or a tetrahedron in eight.</summary>
    public int Refine { get; init; }

    /// <summary>
    /// How many times the edges are halved at points where the field is singular, such as re-entrant corners. This
    /// comes after <see cref="Refine"/>.
    /// </summary>
    public int GradeCorners { get; init; }

    /// <summary>
    /// The units of all values but positions: natural units (the default), or SI with a length unit for the mesh.
    /// </summary>
    public Units Units { get; init; } = Units.Natural;

    /// <summary>The materials. Where two cover the same cells, the properties that the later one sets win.</summary>
    public IReadOnlyList<Material> Materials { get; init; } = [];

    /// <summary>
    /// The conditions on walls and interior sheets. Where two cover the same edges, the later one wins.
    /// </summary>
    public IReadOnlyList<Boundary> Boundaries { get; init; } = [];

    /// <summary>The lattice and the Bloch vector, if the mesh is one cell of a periodic structure.</summary>
    public Periodic? Periodic { get; init; }

    /// <summary>A perfectly matched layer, if any.</summary>
    public Pml? Pml { get; init; }

    /// <summary>The currents that drive a run.</summary>
    public IReadOnlyList<Current> Sources { get; init; } = [];

    /// <summary>The Gaussian beams that drive a run, in addition to the currents.</summary>
    public IReadOnlyList<GaussianBeam> Beams { get; init; } = [];

    /// <summary>The fields at t = 0. Components that are not given start at zero.</summary>
    public IReadOnlyList<InitialField> Initial { get; init; } = [];

    /// <summary>The points at which a run records the fields.</summary>
    public IReadOnlyList<Probe> Probes { get; init; } = [];

    /// <summary>
    /// The cuts through waveguides between which S-parameters are computed, at the frequencies of
    /// <see cref="Monitors"/>.
    /// </summary>
    public IReadOnlyList<Port> Ports { get; init; } = [];

    /// <summary>An incident plane wave, if any.</summary>
    public PlaneWave? PlaneWave { get; init; }

    /// <summary>The Fourier transforms and fluxes that a run accumulates, if any.</summary>
    public Monitors? Monitors { get; init; }

    /// <summary>The resonances that a run looks for, if any.</summary>
    public RingDown? RingDown { get; init; }

    /// <summary>How the commands draw this problem's fields.</summary>
    internal PictureStyle Pictures { get; init; } = new();

    /// <summary>
    /// The curves that are given by coordinates, by name. Sources and monitors can use them like the curves of the
    /// mesh.
    /// </summary>
    internal IReadOnlyDictionary<string, PlainCurve> Curves { get; init; } = new Dictionary<string, PlainCurve>();

    internal Rules Rules { get; init; } = Rules.Current;

    /// <summary>
    /// Whether the mesh is one of tetrahedra. A case's shapes are meshed last, so the mesh may still be null here.
    /// </summary>
    internal bool IsSolid => Mesh is { Dimension: 3 };

    /// <summary>The values of all currents and driven boundaries, each with the place where the user gave it.</summary>
    internal IEnumerable<(Excitation Value, Origin Origin)> Excitations =>
    [
        .. Sources.Select(current => (current.Value, current.Origin)),
        .. Boundaries.SelectMany(wall => wall.Values.Select(value => (value, wall.Origin))),
    ];
}

/// <summary>
/// The two ways to lay the fields on the cells of the mesh and on its dual cells. A dual cell is made of the parts of
/// all cells around one vertex.
/// </summary>
public enum Spaces
{
    /// <summary>
    /// The scalar is continuous in each cell, and the vector tangentially continuous in each dual cell.
    /// </summary>
    Standard,

    /// <summary>
    /// The vector is tangentially continuous in each cell, and the scalar continuous in each dual cell.
    /// </summary>
    Swapped,
}

/// <summary>The basis in which the finite element spaces are built. Both choices span the same spaces.</summary>
public enum Basis
{
    /// <summary>
    /// An orthonormal basis of functions that are even or odd about the diagonal of a cell's corner. It is fast, and
    /// stable at every order.
    /// </summary>
    Mirror,

    /// <summary>
    /// The monomials of the method's paper, with dense mass blocks. They give an independent check at low orders.
    /// </summary>
    Monomial,
}
