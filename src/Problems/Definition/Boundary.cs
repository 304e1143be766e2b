using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems;

/// <summary>
/// A boundary condition on a named curve of the mesh, or on a named surface of a mesh of tetrahedra. On a curve or
/// surface inside the mesh it makes a thin sheet, with the condition on both sides. List it in
/// <see cref="Problem.Boundaries"/>.
/// </summary>
/// <param name="Curve">
/// The name or number of the curve or surface, or "default" for every boundary edge that no other condition covers.
/// </param>
/// <param name="Type">
/// The kind of wall: "pec" or "pmc" (a perfect electric or magnetic conductor), for acoustics "hard" or "soft";
/// "absorbing"; or "driven", which prescribes the field.
/// </param>
public sealed record Boundary(string Curve, string Type)
{
    /// <summary>The value of the scalar field (Hz, Ez or p) on a driven boundary.</summary>
    public Excitation? Value { get; init; }

    /// <summary>
    /// The values on a driven boundary of a mesh of tetrahedra, in place of <see cref="Value"/>. The keys are some of
    /// Ex, Ey and Ez, or some of Hx, Hy and Hz. The other components are zero, and only the tangential part counts.
    /// </summary>
    public IReadOnlyDictionary<string, Excitation>? Components { get; init; }

    internal Origin Origin { get; init; }

    /// <summary>All the values that this boundary prescribes, in the plane or on tetrahedra.</summary>
    internal IEnumerable<Excitation> Values => Value is null ? Components?.Values ?? [] : [Value];
}

/// <summary>
/// A perfectly matched layer (PML), which absorbs outgoing waves. It takes up the outer part of the mesh: a ring along
/// the rim if the mesh is a disk or a sector, and otherwise strips along the mesh's bounding box.
/// </summary>
/// <param name="Thickness">The thickness of the layer, in mesh units.</param>
public sealed record Pml(double Thickness)
{
    /// <summary>
    /// The sides that have a layer: any of "left", "right", "bottom" and "top". The default is all four.
    /// </summary>
    public IReadOnlyList<string> Sides { get; init; } = ["left", "right", "bottom", "top"];

    /// <summary>Whether the layer is a ring rather than strips. If null, the shape of the mesh decides.</summary>
    internal bool? IsRadial { get; init; }

    /// <summary>
    /// At a single frequency, a wave fades by exp(−Attenuation) on its way to the back of the layer. If null, the layer
    /// is as strong as its cells allow. The value becomes <see cref="MatchedLayer.Attenuation"/>.
    /// </summary>
    internal double? Attenuation { get; init; }

    internal Origin Origin { get; init; }
}
