using KiteVerify.Problems.Sampling;

namespace KiteVerify.Formats.Vtk;

/// <summary>
/// Writes snapshots and modes as VTK files for ParaView, in the problem's field names and units. The file's cells have
/// the polynomial order of the fields. Under MPI every rank must make the call, and writes its own piece.
/// </summary>
public static class VtkFile
{
    /// <summary>Writes the fields of an instant as a .vtu file, or under MPI as a .pvtu file and its pieces.</summary>
    /// <param name="path">The file's path. The ending ".vtu" is added if it is missing.</param>
    /// <returns>The path of the file to open.</returns>
    public static string Write(string path, FieldSnapshot fields) =>
        VtuFile.Write(Stem(path), fields.Cells, VtkFields.Of(fields.Model, fields.Factor));

    /// <summary>
    /// Writes a mode as a .vtu file, or under MPI as a .pvtu file and its pieces. For a real mode, the vector field is
    /// taken a quarter of a period after the scalar field, when it peaks.
    /// </summary>
    /// <param name="path">The file's path. The ending ".vtu" is added if it is missing.</param>
    /// <returns>The path of the file to open.</returns>
    /// <remarks>
    /// For a complex mode the amplitudes are written instead, in arrays whose names end in _re and _im.
    /// </remarks>
    public static string Write(string path, Mode mode) => VtuFile.Write(
        Stem(path), mode.Real.Cells,
        VtkFields.Of(mode.Real.Model, mode.Real.Factor) with { Imaginary = mode.Imaginary?.Cells });

    private static string Stem(string path) => path.EndsWith(".vtu", StringComparison.Ordinal) ? path[..^4] : path;
}
