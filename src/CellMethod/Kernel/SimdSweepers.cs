namespace KiteVerify.CellMethod;

internal static class SimdSweepers
{
    /// <summary>The element, if the kernel implements this discretization: it has the standard triangle's structure built in.</summary>
    public static StandardElement? KernelElement(IDiscretization discretization) =>
        discretization is Discretization { Element: StandardElement { Sectors: not null } element } ? element : null;

    public static ISweeper<T> Create<T>(BlockDomain domain, StandardElement element)
        where T : unmanaged, ILanes<T> => element.Order switch
        {
            0 => new SimdSweeper<T, Order0>(domain, element),
            1 => new SimdSweeper<T, Order1>(domain, element),
            2 => new SimdSweeper<T, Order2>(domain, element),
            3 => new SimdSweeper<T, Order3>(domain, element),
            4 => new SimdSweeper<T, Order4>(domain, element),
            5 => new SimdSweeper<T, Order5>(domain, element),
            6 => new SimdSweeper<T, Order6>(domain, element),
            7 => new SimdSweeper<T, Order7>(domain, element),
            8 => new SimdSweeper<T, Order8>(domain, element),
            9 => new SimdSweeper<T, Order9>(domain, element),
            10 => new SimdSweeper<T, Order10>(domain, element),
            11 => new SimdSweeper<T, Order11>(domain, element),
            12 => new SimdSweeper<T, Order12>(domain, element),
            _ => throw new ArgumentOutOfRangeException(nameof(element)),
        };
}
