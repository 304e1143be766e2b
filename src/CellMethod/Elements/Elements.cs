using System.Collections.Concurrent;

namespace KiteVerify.CellMethod;

/// <summary>The elements in the mirror basis, each built once.</summary>
internal static class Elements
{
    public const int HighestOrder = 12;

    private static readonly ConcurrentDictionary<CellShape, IElement?[]> StandardByOrder = new();
    private static readonly ConcurrentDictionary<CellShape, IElement?[]> SwappedByOrder = new();

    public static IElement Standard(CellShape shape, int order) => Slot(StandardByOrder, shape, order) ??= new StandardElement(shape, order);

    public static IElement Swapped(CellShape shape, int order) => Slot(SwappedByOrder, shape, order) ??= new SwappedElement(shape, order);

    private static ref IElement? Slot(ConcurrentDictionary<CellShape, IElement?[]> cache, CellShape shape, int order) =>
        ref cache.GetOrAdd(shape, _ => new IElement?[HighestOrder + 1])[order];
}
