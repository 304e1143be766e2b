using System.Collections.Concurrent;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Monomial;
using KiteVerify.CellMethod.Planar;
using KiteVerify.CellMethod.Solid;
using KiteVerify.Problems;

namespace KiteVerify.Verification.Framework;

/// <summary>A family of elements, with what the checks must know of it beforehand.</summary>
/// <param name="Name">For messages.</param>
/// <param name="Shape">Of its cells.</param>
/// <param name="Element">By order.</param>
/// <param name="CellField">
/// The field that is continuous inside a cell. The other is continuous inside a dual cell.
/// </param>
/// <param name="Unknowns">Its dimension formulas, by order.</param>
internal sealed record Variant(
    string Name, CellShape Shape, Func<int, IElement> Element, FieldKind CellField,
    Func<MeshCounts, int, Dimensions> Unknowns)
{
    public static Variant Standard { get; } =
        StandardOn("standard", CellShape.Triangle) with { TabulatedAs = "standard" };

    public static Variant Swapped { get; } = SwappedOn("swapped", CellShape.Triangle) with { TabulatedAs = "swapped" };

    public static Variant Parallelograms { get; } = StandardOn("parallelograms", CellShape.Parallelogram);

    public static Variant Monomial { get; } =
        Standard with { Name = "monomial", Element = MonomialElement.Of, HighestOrder = 4, HighestRandomOrder = 2 };

    // A corner has 3p² lines of p + 1 values to itself, 2p on each side, and one on each edge.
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

    /// <summary>Every check runs on those of its dimension. A new space needs only a line here.</summary>
    public static IReadOnlyList<Variant> All { get; } =
    [
        Standard, Swapped, Parallelograms, SwappedOn("swapped parallelograms", CellShape.Parallelogram), Monomial,
        Tetrahedra,
    ];

    /// <summary>The highest order at which it is held to the limits.</summary>
    public int HighestOrder { get; init; } = Elements.HighestOrder;

    /// <summary>
    /// The same on random meshes, whose slivers multiply a basis's condition, for limits near rounding.
    /// </summary>
    /// <remarks>On tetrahedra it is the size of the assembled matrices that sets it.</remarks>
    public int HighestRandomOrder { get; init; } = Elements.HighestOrder;

    /// <summary>The spaces in the table of reference spectra that it must reproduce, if any.</summary>
    public string? TabulatedAs { get; init; }

    public Func<WaveSystem, IElement, CellPartition, IDiscretization> Discretize { get; init; } =
        (system, element, partition) => new Discretization(system, element, partition);

    /// <summary>
    /// A user's family. Unless it spans built-in spaces, as it must on tetrahedra, its dimensions follow from
    /// the places that it declares.
    /// </summary>
    public static Variant Own(Func<int, IElement> element, int highestOrder, Spaces? spans)
    {
        var built = new ConcurrentDictionary<int, IElement>();
        IElement Of(int order) =>
            order <= highestOrder ? built.GetOrAdd(order, element) : throw new BeyondVariantException();
        CellShape shape = Of(0).Shape;
        Variant? same = shape == CellShape.Tetrahedron ? Tetrahedra : spans is null ? null : All.First(variant =>
            variant.Shape == shape
                && variant.CellField == (spans == Spaces.Standard ? FieldKind.Magnetic : FieldKind.Electric));
        FieldKind inCells = Of(0).Magnetic.Places[0].Entity == DofEntity.Cell ? FieldKind.Magnetic : FieldKind.Electric;
        return new("own element", shape, Of, same?.CellField ?? inCells, same?.Unknowns ?? ((mesh, order) =>
            new(Declared(Of(order).Magnetic, mesh, Wall.Magnetic), Declared(Of(order).Electric, mesh, Wall.Electric))))
        {
            HighestOrder = Math.Min(highestOrder, same?.HighestOrder ?? highestOrder),
            HighestRandomOrder = highestOrder,
            TabulatedAs = same?.TabulatedAs,
            Discretize = (system, one, partition) => system.Mesh.Shape == shape
                ? new Discretization(system, one.CheckedFor(system.Mesh), partition)
                : throw new BeyondVariantException(),
        };
    }

    public override string ToString() => Name;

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

/// <summary>The numbers of independent unknowns.</summary>
internal readonly record struct Dimensions(long Magnetic, long Electric)
{
    /// <summary>By how many unknowns a discretization differs.</summary>
    public long Mismatch(IDiscretization discretization) =>
        Math.Abs(discretization.Unknowns(FieldKind.Magnetic) - Magnetic)
        + Math.Abs(discretization.Unknowns(FieldKind.Electric) - Electric);
}
