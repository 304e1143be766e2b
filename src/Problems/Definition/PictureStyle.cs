namespace KiteVerify.Problems.Definition;

/// <summary>What a picture of a field shows.</summary>
public sealed record PictureStyle
{
    /// <summary>
    /// One of <see cref="Physics.FieldNames"/>, or a vector's name, such as "E", for its length. Null takes the scalar;
    /// on tetrahedra the component that is driven, or of a mode "E".
    /// </summary>
    public string? Field { get; init; }

    /// <summary>Shows the absolute value, and not the signed real part.</summary>
    public bool Magnitude { get; init; }

    /// <summary>Shows the magnitude over five decades.</summary>
    public bool Log { get; init; }

    /// <summary>
    /// Sides of the mesh, "left", "right", "bottom" or "top", that are mirror walls. Their images are drawn
    /// too.
    /// </summary>
    public IReadOnlyList<string> Unfold { get; init; } = [];

    /// <summary>On tetrahedra, "x", "y" or "z": the axis across the plane that is shown. Null chooses one.</summary>
    public string? Cut { get; init; }

    /// <summary>Where on that axis, in mesh units. Null chooses a place where the field is strong.</summary>
    public double? CutAt { get; init; }

    /// <summary>Spectra are drawn over the wavelength.</summary>
    internal bool Wavelengths { get; init; }

    internal Origin FieldOrigin { get; init; }

    internal Origin CutOrigin { get; init; }

    internal Origin UnfoldOrigin { get; init; }
}
