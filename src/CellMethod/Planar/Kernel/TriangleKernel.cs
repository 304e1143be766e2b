using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Sweeps;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// The entry to the fast, matrix-free time-stepping kernel of the standard element on triangles. It says which elements
/// the kernel can serve, and creates the version that is compiled for their polynomial order.
/// </summary>
internal static class TriangleKernel
{
    /// <summary>
    /// Tells whether the kernel can step an element. It has the standard element's structure built in, so it serves any
    /// element with those spaces and that curl, whatever its type.
    /// </summary>
    public static bool Implements(IElement element) =>
        element.Shape == CellShape.Triangle && element.Order <= Elements.HighestOrder
        && Elements.Standard(element.Shape, element.Order) is var standard
        && element.Electric == standard.Electric && element.Magnetic == standard.Magnetic
        && element.Curl.Values.AsSpan().SequenceEqual(standard.Curl.Values)
        && element.OpenWallCurl(0, 0) is null;

    /// <summary>Creates the kernel's operators. Every MPI rank must call this.</summary>
    /// <param name="walls">The sources that prescribe the tangential vector field on a wall.</param>
    public static ISweeper<T> Create<T>(BatchDomain domain, params SeparableSource[] walls)
        where T : unmanaged, ILanes<T> => domain.Element.Order switch
        {
            0 => new SimdSweeper<T, N0>(domain, walls),
            1 => new SimdSweeper<T, N1>(domain, walls),
            2 => new SimdSweeper<T, N2>(domain, walls),
            3 => new SimdSweeper<T, N3>(domain, walls),
            4 => new SimdSweeper<T, N4>(domain, walls),
            5 => new SimdSweeper<T, N5>(domain, walls),
            6 => new SimdSweeper<T, N6>(domain, walls),
            7 => new SimdSweeper<T, N7>(domain, walls),
            8 => new SimdSweeper<T, N8>(domain, walls),
            9 => new SimdSweeper<T, N9>(domain, walls),
            10 => new SimdSweeper<T, N10>(domain, walls),
            11 => new SimdSweeper<T, N11>(domain, walls),
            12 => new SimdSweeper<T, N12>(domain, walls),
            _ => throw new ArgumentOutOfRangeException(nameof(domain)),
        };
}
