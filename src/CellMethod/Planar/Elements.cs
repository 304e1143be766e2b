using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using KiteVerify.CellMethod.Solid;

namespace KiteVerify.CellMethod.Planar;

/// <summary>
/// The built-in finite elements of the cell method. Each is built once and then shared. An element has one field that
/// is continuous inside each cell of the mesh, and one that is continuous inside each dual cell, the region around a
/// vertex.
/// </summary>
[Experimental(Provisional.Id)]
public static class Elements
{
    internal const int HighestOrder = 12;

    private static readonly ConcurrentDictionary<Key, StandardElement> StandardElements = new();
    private static readonly ConcurrentDictionary<Key, SwappedElement> SwappedElements = new();

    /// <summary>
    /// Returns the standard element, whose magnetic field f is continuous in a cell and whose electric field u is
    /// continuous in a dual cell. Of a vector, only the tangential part is continuous.
    /// </summary>
    public static IElement Standard(CellShape shape, int order) => shape == CellShape.Tetrahedron
        ? TetrahedronElement.Of(order)
        : StandardElements.GetOrAdd(KeyOf(shape, order), key => new(key.Shape, key.Order));

    /// <summary>
    /// Returns the planar element with the roles exchanged: its vector is tangentially continuous in a cell, and its
    /// scalar is continuous in a dual cell.
    /// </summary>
    public static IElement Swapped(CellShape shape, int order) => shape == CellShape.Tetrahedron
        ? throw new InputException("swapped spaces exist only in the plane. Use the standard ones on tetrahedra.")
        : SwappedElements.GetOrAdd(KeyOf(shape, order), key => new(key.Shape, key.Order));

    private static Key KeyOf(CellShape shape, int order) => order is >= 0 and <= HighestOrder
        ? new(shape, order)
        : throw new InputException($"the order must be from 0 to {HighestOrder}, but is {order}.");

    private sealed record Key(CellShape Shape, int Order);
}
