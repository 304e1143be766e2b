using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Pml.Kernel;

/// <summary>
/// Pairs up quadrature points that are each other's images under a mirror. The perfectly matched layer works on the sum
/// and the difference of the values in each pair, which halves its matrix products; see <see cref="PointTransfer{T}"/>.
/// </summary>
internal sealed class MirrorPairs
{
    private readonly int[] images;

    /// <summary>Pairs up <c>count</c> points, where <c>mirror</c> gives the index of each point's image.</summary>
    public MirrorPairs(int count, Func<int, int> mirror)
    {
        (images, Order) = (new int[count], new(count));
        for (int point = 0, alone = count; point < count; point++)
        {
            int image = images[point] = mirror(point);
            if (image == point)
            {
                Order.Span[--alone] = point;
            }
            else if (image > point)
            {
                (Order.Span[Paired++], Order.Span[Paired++]) = (point, image);
            }
        }
    }

    public int Count => images.Length;

    /// <summary>The number of points that have a partner, which is twice the number of pairs.</summary>
    public int Paired { get; }

    /// <summary>
    /// All points: first the pairs, each as two neighbouring entries, and then the points on the mirror itself.
    /// </summary>
    public PinnedArray<nint> Order { get; }

    /// <summary>
    /// Returns the image of a point in an array that repeats these points several times, as for each corner of a cell.
    /// </summary>
    public int Image(int point) => point - point % Count + images[point % Count];
}
