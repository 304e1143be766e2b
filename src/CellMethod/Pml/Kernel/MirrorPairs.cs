using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Pml.Kernel;

/// <summary>Points under a mirror: first each point with its image, then those on the mirror.</summary>
internal sealed class MirrorPairs
{
    private readonly int[] images;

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

    public int Paired { get; }

    public PinnedArray<nint> Order { get; }

    /// <summary>Of a point in any of several runs of these points.</summary>
    public int Image(int point) => point - point % Count + images[point % Count];
}
