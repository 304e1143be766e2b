using System.Collections.Concurrent;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Monomial;
using KiteVerify.CellMethod.Planar;
using KiteVerify.CellMethod.Solid;
using KiteVerify.Problems;

namespace KiteVerify.Verification.Framework;

/// <summary>
/// A family of elements, one for each polynomial order p, with what the checks of <c>kite verify</c> must know of it
/// beforehand. A corner is the part of a cell at one vertex, and a dual cell is the union of the corners around a
/// vertex. In the plane the "electric" field is the vector and the "magnetic" field is the scalar.
/// </summary>
/// <param name="Name">The name that messages show.</param>
/// <param name="Shape">The shape of the cells.</param>
/// <param name="Element">Returns the element of a given order.</param>
/// <param name="CellField">
/// The field that is continuous inside a cell. The other is continuous inside a dual cell.
/// </param>
/// <param name="Unknowns">Predicts the numbers of unknowns from the counts of a mesh and the order.</param>
internal sealed record Variant(
    string Name, CellShape Shape, Func<int, IElement> Element, FieldKind CellField,
    Func<MeshCounts, int, Dimensions> Unknowns)
{
    /// <summary>The paper's spaces on triangles, in which the scalar is continuous inside each cell.</summary>
    public static Variant Standard { get; } =
        StandardOn("standard", CellShape.Triangle) with { TabulatedAs = "standard" };

    /// <summary>The spaces in which the vector is tangentially continuous inside each triangle instead.</summary>
    public static Variant Swapped { get; } = SwappedOn("swapped", CellShape.Triangle) with { TabulatedAs = "swapped" };

    public static Variant Parallelograms { get; } = StandardOn("parallelograms", CellShape.Parallelogram);

    /// <summary>The standard spaces in the paper's own basis of monomials, as an independent check.</summary>
    public static Variant Monomial { get; } =
        Standard with { Name = "monomial", Element = MonomialElement.Of, HighestOrder = 4, HighestRandomOrder = 2 };

    /// <summary>
    /// The 3D element. The unknowns lie on lines of p + 1 values. A corner has 3p² such lines to itself, 2p on each
    /// side, and one on each edge.
    /// </summary>
    public static Variant Tetrahedra { get; } =
        new("tetrahedra", CellShape.Tetrahedron, TetrahedronElement.Of, FieldKind.Magnetic, (mesh, p) => new(
            Magnetic: (p + 1) * mesh.Cells * (12 * p * p + 12 * p + 4),
            Electric: (p + 1) * (12 * p * p * mesh.Cells + 6 * p * mesh.FacetsWithout(Wall.Electric)
                + mesh.HalfEdgesWithout(Wall.Electric))))
        {
            HighestOrder = TetrahedronElement.HighestOrder,
            HighestRandomOrder = 3,
            TabulatedAs = "standard",
        };

    /// <summary>
    /// The built-in variants. Every check runs on those of its dimension. A new space needs only a line here.
    /// </summary>
    public static IReadOnlyList<Variant> All { get; } =
    [
        Standard, Swapped, Parallelograms, SwappedOn("swapped parallelograms", CellShape.Parallelogram), Monomial,
        Tetrahedra,
    ];

    /// <summary>The highest order at which the variant must meet the checks' limits.</summary>
    public int HighestOrder { get; init; } = Elements.HighestOrder;

    /// <summary>
    /// The highest order on random meshes. Their slivers multiply the condition number of a basis, and their checks
    /// have limits near rounding.
    /// </summary>
    /// <remarks>On tetrahedra the size of the assembled matrices sets this order.</remarks>
    public int HighestRandomOrder { get; init; } = Elements.HighestOrder;

    /// <summary>The name of the spaces whose tabulated reference spectra the variant must reproduce, if any.</summary>
    public string? TabulatedAs { get; init; }

    public Func<WaveSystem, IElement, CellPartition, IDiscretization> Discretize { get; init; } =
        (system, element, partition) => new Discretization(system, element, partition);

    /// <summary>
    /// Describes a family of elements that a user supplies. If it spans built-in spaces, as it must on tetrahedra, it
    /// must have their numbers of unknowns. Otherwise these follow from where it declares its unknowns to lie.
    /// </summary>
    public static Variant Own(Func<int, IElement> element, int highestOrder, Spaces? spans)
    {
        var built = new ConcurrentDictionary<int, IElement>();
        IElement Of(int order) =>
            order <= highestOrder ? built.GetOrAdd(order, element) : throw new BeyondVariantException();
        CellShape shape = Of(0).Shape;
        Variant? builtIn = null;
        if (shape == CellShape.Tetrahedron)
        {
            builtIn = Tetrahedra;
        }
        else if (spans is not null)
        {
            FieldKind cellField = spans == Spaces.Standard ? FieldKind.Magnetic : FieldKind.Electric;
            builtIn = All.First(variant => variant.Shape == shape && variant.CellField == cellField);
        }

        FieldKind inCells = Of(0).Magnetic.Places[0].Entity == DofEntity.Cell ? FieldKind.Magnetic : FieldKind.Electric;
        return new("own element", shape, Of, builtIn?.CellField ?? inCells, builtIn?.Unknowns ?? ((mesh, order) =>
            new(Declared(Of(order).Magnetic, mesh, Wall.Magnetic), Declared(Of(order).Electric, mesh, Wall.Electric))))
        {
            HighestOrder = Math.Min(highestOrder, builtIn?.HighestOrder ?? highestOrder),
            HighestRandomOrder = highestOrder,
            TabulatedAs = builtIn?.TabulatedAs,
            Discretize = (system, one, partition) => system.Mesh.Shape == shape
                ? new Discretization(system, one.CheckedFor(system.Mesh), partition)
                : throw new BeyondVariantException(),
        };
    }

    public override string ToString() => Name;

    /// <summary>
    /// Counts the unknowns of a space on a mesh from the places that the space declares. Walls of the kind
    /// <c>zeroing</c> remove the unknowns that lie on them.
    /// </summary>
    private static long Declared(IReferenceSpace space, MeshCounts mesh, Wall zeroing) =>
        space.Places.Sum(place => place switch
    {
        { Entity: DofEntity.Cell or DofEntity.Corner } => mesh.Cells,
        { Entity: DofEntity.Side0, Corner: 0 } => 2 * mesh.FacetsWithout(zeroing),
        { Entity: DofEntity.Vertex, Corner: 0 } => mesh.DualCellsWithout(zeroing),
        _ => 0,
    });

    private static Variant StandardOn(string name, CellShape shape) =>
        new(name, shape, order => Elements.Standard(shape, order), FieldKind.Magnetic, (mesh, p) => new(
            Magnetic: mesh.Cells + mesh.Corners * (p + p * (p - 1) / 2),
            Electric: (p + 1) * (2 * mesh.FacetsWithout(Wall.Electric) + p * mesh.Corners)));

    private static Variant SwappedOn(string name, CellShape shape) =>
        new(name, shape, order => Elements.Swapped(shape, order), FieldKind.Electric, (mesh, p) => new(
            Magnetic: mesh.DualCellsWithout(Wall.Magnetic) + 2 * p * mesh.FacetsWithout(Wall.Magnetic)
                + mesh.Corners * (p * (p - 1) / 2),
            Electric: (p + 1) * (p + 1) * mesh.Corners));
}

/// <summary>The numbers of independent unknowns of the two fields.</summary>
internal readonly record struct Dimensions(long Magnetic, long Electric)
{
    /// <summary>
    /// Returns by how many unknowns a discretization differs from these numbers, summed over both fields.
    /// </summary>
    public long Mismatch(IDiscretization discretization) =>
        Math.Abs(discretization.Unknowns(FieldKind.Magnetic) - Magnetic)
        + Math.Abs(discretization.Unknowns(FieldKind.Electric) - Electric);
}
