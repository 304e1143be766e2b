using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems;

/// <summary>The condition on a curve of the mesh, or on a surface. Inside the mesh it makes a sheet.</summary>
/// <param name="Curve">A curve's name or number, or "default" for every boundary edge that no other covers.</param>
/// <param name="Type">"pec" or "pmc"; for acoustics "hard" or "soft"; "absorbing"; or "driven".</param>
public sealed record Boundary(string Curve, string Type)
{
    /// <summary>The value of the scalar field (Hz, Ez or p) on a driven boundary.</summary>
    public Excitation? Value { get; init; }

    /// <summary>
    /// In its place on tetrahedra: some of Ex, Ey and Ez, or some of Hx, Hy and Hz. The others are zero, and only
    /// the tangential part counts.
    /// </summary>
    public IReadOnlyDictionary<string, Excitation>? Components { get; init; }

    internal Origin Origin { get; init; }

    internal IEnumerable<Excitation> Values => Value is null ? Components?.Values ?? [] : [Value];
}

/// <summary>
/// A perfectly matched layer inside the mesh: along the rim of a disk or a sector, else along its bounding box.
/// </summary>
/// <param name="Thickness">In mesh units.</param>
public sealed record Pml(double Thickness)
{
    /// <summary>Any of "left", "right", "bottom" and "top". All four by default.</summary>
    public IReadOnlyList<string> Sides { get; init; } = ["left", "right", "bottom", "top"];

    /// <summary>Null goes by the shape of the mesh.</summary>
    internal bool? IsRadial { get; init; }

    /// <summary>See <see cref="MatchedLayer.Attenuation"/>.</summary>
    internal double? Attenuation { get; init; }

    internal Origin Origin { get; init; }
}
