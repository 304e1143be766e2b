namespace KiteVerify.Problems.Definition;

/// <summary>Chooses what a picture of a field shows: which component, on which scale, and in which plane.</summary>
public sealed record PictureStyle
{
    /// <summary>
    /// The field that is drawn: one of <see cref="Physics.FieldNames"/>, or the name of a vector, such as "E", for its
    /// length. If null, it is the scalar field. On tetrahedra it is then the component that is driven, or "E" for a
    /// mode.
    /// </summary>
    public string? Field { get; init; }

    /// <summary>Whether to show the absolute value rather than the signed real part.</summary>
    public bool Magnitude { get; init; }

    /// <summary>Whether to show the magnitude on a logarithmic scale of five decades.</summary>
    public bool Log { get; init; }

    /// <summary>
    /// The sides of the mesh ("left", "right", "bottom" or "top") that are planes of symmetry. The mirror images of the
    /// field in those walls are drawn too.
    /// </summary>
    public IReadOnlyList<string> Unfold { get; init; } = [];

    /// <summary>
    /// On tetrahedra, the axis normal to the plane that is shown: "x", "y" or "z". If null, one is chosen.
    /// </summary>
    public string? Cut { get; init; }

    /// <summary>
    /// The position of that plane on the axis <see cref="Cut"/>, in mesh units. If null, a place is chosen where the
    /// field is strong.
    /// </summary>
    public double? CutAt { get; init; }

    /// <summary>Whether spectra are drawn against the wavelength rather than the frequency.</summary>
    internal bool Wavelengths { get; init; }

    internal Origin FieldOrigin { get; init; }

    internal Origin CutOrigin { get; init; }

    internal Origin UnfoldOrigin { get; init; }
}
