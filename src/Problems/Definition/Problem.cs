using System.Diagnostics.CodeAnalysis;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems;

/// <summary>A wave problem on a mesh. Positions are in mesh units; everything else is in <see cref="Units"/>.</summary>
/// <param name="Mesh">The domain, before refinement.</param>
public sealed record Problem(Mesh Mesh)
{
    private readonly int? order;

    /// <summary>The polynomial degree: 0 to 12, by default 4. On tetrahedra 0 or 2 to 6, by default 3.</summary>
    public int Order { get => order ?? (IsSolid ? 3 : 4); init => order = value; }

    /// <summary>The polarization, by default Hz, or acoustics. Tetrahedra take none and have all six fields.</summary>
    public Physics Physics { get => field ?? (IsSolid ? Physics.Solid : Physics.Hz); init; }

    /// <summary>Which field lives on the cells and which on the dual cells.</summary>
    public Spaces Spaces { get; init; }

    /// <summary>The basis of the spaces. It changes speed and rounding only.</summary>
    public Basis Basis { get; init; }

    /// <summary>
    /// An element of your own, by order. It takes the place of <see cref="Spaces"/> and <see cref="Basis"/>.
    /// </summary>
    [Experimental(Provisional.Id)]
    public Func<int, IElement>? Element { get; init; }

    /// <summary>How often every cell is split in four, or a tetrahedron in eight.</summary>
    public int Refine { get; init; }

    /// <summary>How often the edges at singular points are halved, after <see cref="Refine"/>.</summary>
    public int GradeCorners { get; init; }

    /// <summary>Natural units, or SI with a mesh length unit.</summary>
    public Units Units { get; init; } = Units.Natural;

    /// <summary>Where two cover the same cells, the properties that the later one sets win.</summary>
    public IReadOnlyList<Material> Materials { get; init; } = [];

    /// <summary>Walls and interior sheets. Where two cover the same edges, the later one wins.</summary>
    public IReadOnlyList<Boundary> Boundaries { get; init; } = [];

    /// <summary>The lattice and the Bloch vector, if the mesh is one cell of a periodic structure.</summary>
    public Periodic? Periodic { get; init; }

    /// <summary>A perfectly matched layer, if any.</summary>
    public Pml? Pml { get; init; }

    /// <summary>The currents that drive a run.</summary>
    public IReadOnlyList<Current> Sources { get; init; } = [];

    /// <summary>The beams that drive it too.</summary>
    public IReadOnlyList<GaussianBeam> Beams { get; init; } = [];

    /// <summary>The fields at t = 0. Those not given are zero.</summary>
    public IReadOnlyList<InitialField> Initial { get; init; } = [];

    /// <summary>The points at which a run records the fields.</summary>
    public IReadOnlyList<Probe> Probes { get; init; } = [];

    /// <summary>
    /// The cuts through waveguides between which S-parameters are taken, at the monitors' frequencies.
    /// </summary>
    public IReadOnlyList<Port> Ports { get; init; } = [];

    /// <summary>An incident plane wave, if any.</summary>
    public PlaneWave? PlaneWave { get; init; }

    /// <summary>The Fourier transforms and fluxes that a run accumulates, if any.</summary>
    public Monitors? Monitors { get; init; }

    /// <summary>The resonances that a run looks for, if any.</summary>
    public RingDown? RingDown { get; init; }

    /// <summary>How the commands draw its fields.</summary>
    internal PictureStyle Pictures { get; init; } = new();

    /// <summary>By name. Sources and monitors take them as they take the mesh's curves.</summary>
    internal IReadOnlyDictionary<string, PlainCurve> Curves { get; init; } = new Dictionary<string, PlainCurve>();

    internal Rules Rules { get; init; } = Rules.Current;

    /// <summary>A case's shapes are meshed last, so it may have no mesh yet.</summary>
    internal bool IsSolid => Mesh is { Dimension: 3 };

    /// <summary>Of the currents and the driven boundaries.</summary>
    internal IEnumerable<(Excitation Value, Origin Origin)> Excitations =>
    [
        .. Sources.Select(current => (current.Value, current.Origin)),
        .. Boundaries.SelectMany(wall => wall.Values.Select(value => (value, wall.Origin))),
    ];
}

/// <summary>The two ways to lay the fields on the primal and dual cells.</summary>
public enum Spaces
{
    /// <summary>Scalars continuous in a cell, vectors tangentially continuous in a dual cell.</summary>
    Standard,

    /// <summary>Vectors tangentially continuous in a cell, scalars continuous in a dual cell.</summary>
    Swapped,
}

/// <summary>The basis in which the spaces are built.</summary>
public enum Basis
{
    /// <summary>Orthonormal mirror modes: fast and stable at every order.</summary>
    Mirror,

    /// <summary>The paper's monomials with dense blocks: an independent witness for low orders.</summary>
    Monomial,
}
