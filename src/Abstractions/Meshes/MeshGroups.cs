namespace KiteVerify.Abstractions.Meshes;

/// <summary>
/// A numbered and perhaps named set of a mesh's cells, such as those of one material. Regions may overlap and need not
/// cover the mesh.
/// </summary>
internal sealed record Region(int Number, string? Name, int[] Cells)
{
    public string Label => Name ?? FormattableString.Invariant($"{Number}");
}

/// <summary>
/// A numbered and perhaps named set of facets (sides of cells), on the boundary or inside, in no particular order. In
/// space it is a surface.
/// </summary>
internal sealed record Curve(int Number, string? Name, CurveEdge[] Edges)
{
    public string Label => Name ?? FormattableString.Invariant($"{Number}");
}

/// <summary>One facet of a curve, with its orientation.</summary>
/// <param name="Edge">The index of the facet in the mesh.</param>
/// <param name="Reversed">
/// Whether the curve runs against the cell's directed edge or, in space, the surface's normal points into the cell.
/// </param>
internal readonly record struct CurveEdge(int Edge, bool Reversed);

/// <summary>
/// The bounding box of a curve of the geometry that was meshed, or of a piece of that curve, with the mesher's number
/// for it.
/// </summary>
internal readonly record struct DrawnCurve(int Number, Point Min, Point Max);
