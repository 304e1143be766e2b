namespace KiteVerify.Tests.Property.Verification;

/// <summary>A sound element with some parts replaced.</summary>
internal sealed record FaultyElement(IElement Sound) : IElement
{
    public CellShape Shape => Sound.Shape;

    public int Order => Sound.Order;

    public IReferenceSpace Magnetic => Sound.Magnetic;

    public IReferenceSpace Electric { get; init; } = Sound.Electric;

    public DenseMatrix Curl { get; init; } = Sound.Curl;

    /// <summary>The first kite enters the curl with the wrong sign.</summary>
    public static IElement WithFlippedSign(IElement sound) => new FaultyElement(sound)
    {
        Curl = DenseMatrix.Create(sound.Curl.Rows, sound.Curl.Columns, (row, column) =>
            (column < sound.Electric.Support(0).Count ? -1 : 1) * sound.Curl[row, column]),
    };

    /// <summary>The last trace function of each half-edge is no longer tied to its neighbour's.</summary>
    public static IElement WithoutContinuityRow(IElement sound)
    {
        int bulk = sound.Order * (sound.Order + 1);
        bool IsLastTrace(DofPlace place) => place.Entity != DofEntity.Corner && place.Index == sound.Order;
        return new FaultyElement(sound)
        {
            Electric = new Replaced(sound.Electric, [.. sound.Electric.Places.Select(place => IsLastTrace(place)
                ? new(DofEntity.Corner, place.Corner, bulk + (place.Entity == DofEntity.Side0 ? 0 : 1))
                : place)]),
        };
    }

    public DenseMatrix OpenWallCurl(int corner, int side) => Sound.OpenWallCurl(corner, side);

    private sealed record Replaced(IReferenceSpace Sound, IReadOnlyList<DofPlace> Places) : IReferenceSpace
    {
        public int Size => Sound.Size;

        public int Components => Sound.Components;

        public DenseMatrix FromConforming => Sound.FromConforming;

        public (int First, int Count) Support(int corner) => Sound.Support(corner);

        public void Evaluate(int corner, Point xi, Span<double> values) => Sound.Evaluate(corner, xi, values);

        public DenseMatrix Gram(int corner, int rowComponent, int columnComponent) =>
            Sound.Gram(corner, rowComponent, columnComponent);
    }
}
