using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// Declares and reads the [pictures] table of a case file, which says how fields and spectra are drawn in the PNG files
/// of a result.
/// </summary>
internal static class PictureKeys
{
    private static readonly Key<string> Field = new(
        "field",
        Kinds.Text,
        "A component such as `Ex`, or a vector such as `E` for its length. Absent: the scalar field; "
        + "in 3D the driven component, or of a mode `E`.");

    private static readonly Key<bool> Magnitude =
        new("magnitude", Kinds.Flag, "Shows the absolute value, and not the signed real part.") { Default = false };

    private static readonly Key<bool> Log =
        new("log", Kinds.Flag, "Shows the magnitude over five decades.") { Default = false };

    private static readonly Key<string[]> Unfold = new(
        "unfold",
        Kinds.List(
            "a list of \"left\", \"right\", \"bottom\" and \"top\"", Kinds.Word("left", "right", "bottom", "top")),
        "Sides of the mesh that are mirror walls. Their images are drawn too.");

    private static readonly Key<CuttingPlane> Cut = new(
        "cut",
        new("\"x\", \"y\" or \"z\", or one with its value, such as { z = 0.5 }", ReadCut),
        "In 3D, the plane that is drawn. Absent: one where the field is strong.");

    private static readonly Key<string> Axis =
        new("axis", Kinds.Word("frequency", "wavelength"), "What spectra are drawn over.") { Default = "frequency" };

    public static Key<CaseTable> Table { get; } = new(
        "pictures",
        Tables.Single(Field, Cut, Magnitude, Log, Unfold, Axis),
        "How fields and spectra are [drawn](pictures.md).");

    public static PictureStyle Read(CaseTable table) => new()
    {
        Field = table.Find(Field),
        Magnitude = table.Get(Magnitude),
        Log = table.Get(Log),
        Unfold = table.Find(Unfold) ?? [],
        Wavelengths = table.Get(Axis) == "wavelength",
        FieldOrigin = table.OriginOf(Field),
        UnfoldOrigin = table.OriginOf(Unfold),
        Cut = table.Find(Cut)?.Axis,
        CutAt = table.Find(Cut)?.At,
        CutOrigin = table.OriginOf(Cut),
    };

    private static CuttingPlane? ReadCut(string name, CaseValue value) => value.Data switch
    {
        "x" or "y" or "z" => new((string)value.Data, null),
        CaseTable { Entries.Count: 1 } table when table.Entries.GetAt(0) is ("x" or "y" or "z", _) and var (axis, at) =>
            new(axis, Kinds.Number.Read(axis, at)),
        _ => null,
    };

    /// <summary>
    /// The plane at right angles to an axis, at a coordinate along that axis, or at a place left open.
    /// </summary>
    private sealed record CuttingPlane(string Axis, double? At);
}
