using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using KiteVerify.CellMethod.Solid;

namespace KiteVerify.CellMethod.Planar;

/// <summary>The built-in elements, each built once.</summary>
[Experimental(Provisional.Id)]
public static class Elements
{
    internal const int HighestOrder = 12;

    private static readonly ConcurrentDictionary<Key, StandardElement> Standards = new();
    private static readonly ConcurrentDictionary<Key, SwappedElement> Swappeds = new();

    /// <summary>f continuous in a cell and u in a dual cell: vectors in their tangential parts.</summary>
    public static IElement Standard(CellShape shape, int order) => shape == CellShape.Tetrahedron
        ? TetrahedronElement.Of(order)
        : Standards.GetOrAdd(KeyOf(shape, order), key => new(key.Shape, key.Order));

    /// <summary>Vectors tangentially continuous in a cell, scalars continuous in a dual cell.</summary>
    public static IElement Swapped(CellShape shape, int order) => shape == CellShape.Tetrahedron
        ? throw new InputException("swapped spaces exist only in the plane. Use the standard ones on tetrahedra.")
        : Swappeds.GetOrAdd(KeyOf(shape, order), key => new(key.Shape, key.Order));

    private static Key KeyOf(CellShape shape, int order) => order is >= 0 and <= HighestOrder
        ? new(shape, order)
        : throw new InputException($"the order must be from 0 to {HighestOrder}, but is {order}.");

    private sealed record Key(CellShape Shape, int Order);
}
