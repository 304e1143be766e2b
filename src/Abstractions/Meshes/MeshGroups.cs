namespace KiteVerify.Abstractions.Meshes;

/// <summary>A numbered set of cells. Regions may overlap and need not cover the mesh.</summary>
internal sealed record Region(int Number, string? Name, int[] Cells)
{
    public string Label => Name ?? FormattableString.Invariant($"{Number}");
}

/// <summary>A numbered set of facets (in space a surface), on the boundary or inside, in no particular order.</summary>
internal sealed record Curve(int Number, string? Name, CurveEdge[] Edges)
{
    public string Label => Name ?? FormattableString.Invariant($"{Number}");
}

/// <summary>
/// One facet of a curve. <paramref name="Reversed"/>: the curve runs against the cell's directed edge, or the
/// surface's normal points into the cell.
/// </summary>
internal readonly record struct CurveEdge(int Edge, bool Reversed);

/// <summary>A box around a curve of the drawing, or around a piece of it, with the mesher's number for it.</summary>
internal readonly record struct DrawnCurve(int Number, Point Min, Point Max);
