using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Sweeps;

namespace KiteVerify.CellMethod.Solid.Kernel;

/// <summary>
/// Chooses the matrix-free time-stepping kernel on tetrahedra, a <see cref="SolidSweeper{T, TOrder}"/> that is compiled
/// for each polynomial order.
/// </summary>
internal static class TetrahedronKernel
{
    /// <summary>
    /// Tells whether the kernel can step an element. It can if the element has the spaces and the curl of
    /// <see cref="TetrahedronElement"/>, whatever its type.
    /// </summary>
    public static bool Implements(IElement element) =>
        element.Electric is NodalSpace
        && TetrahedronElement.Of(element.Order) is var standard
        && element.Electric == standard.Electric
        && element.Magnetic == standard.Magnetic
        && (element == standard || element.Curl.Values.AsSpan().SequenceEqual(standard.Curl.Values));

    /// <summary>Creates the kernel for the domain's order and the SIMD vector type T.</summary>
    /// <param name="walls">The sources that prescribe the tangential electric field on walls.</param>
    public static ISweeper<T> Create<T>(BatchDomain domain, params Source[] walls)
        where T : unmanaged, ILanes<T> => domain.Element.Order switch
        {
            0 => new SolidSweeper<T, N0>(domain, walls),
            2 => new SolidSweeper<T, N2>(domain, walls),
            3 => new SolidSweeper<T, N3>(domain, walls),
            4 => new SolidSweeper<T, N4>(domain, walls),
            5 => new SolidSweeper<T, N5>(domain, walls),
            6 => new SolidSweeper<T, N6>(domain, walls),
            _ => throw new ArgumentOutOfRangeException(nameof(domain)),
        };
}
