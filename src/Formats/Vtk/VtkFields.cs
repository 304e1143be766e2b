namespace KiteVerify.Formats.Vtk;

/// <summary>How the two unknowns appear to the user.</summary>
/// <param name="VectorName">Such as "E".</param>
/// <param name="ScalarName">Such as "Hz".</param>
/// <param name="ToUser">Applies signs, rotations and units.</param>
internal sealed record VtkFields(string VectorName, string ScalarName, Func<FieldValue, FieldValue> ToUser)
{
    public string? VectorUnit { get; init; }

    public string? ScalarUnit { get; init; }

    /// <summary>Of the mesh's coordinates, which are written as they are.</summary>
    public string? LengthUnit { get; init; }
}
