namespace KiteVerify;

/// <summary>A perfectly matched layer: the outer <paramref name="Thickness"/> of the mesh's bounding box.</summary>
internal sealed record MatchedLayer(double Thickness, BoxSides Sides);

[Flags]
internal enum BoxSides
{
    Left = 1,
    Right = 2,
    Bottom = 4,
    Top = 8,
    All = Left | Right | Bottom | Top,
}
