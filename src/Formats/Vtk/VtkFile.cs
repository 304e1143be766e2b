using KiteVerify.Problems.Sampling;

namespace KiteVerify.Formats.Vtk;

/// <summary>Fields for ParaView, in cells of their own order. Under MPI every rank writes a piece.</summary>
public static class VtkFile
{
    /// <summary>Writes a .vtu file, or under MPI a .pvtu file and its pieces. Returns the file to open.</summary>
    /// <param name="path">".vtu" is added if it is missing.</param>
    public static string Write(string path, FieldSnapshot fields) =>
        VtuFile.Write(Stem(path), fields.Cells, VtkFields.Of(fields.Model, fields.Factor));

    /// <summary>
    /// The same for a mode. Its vector is taken a quarter of a period after its scalar, when it peaks.
    /// </summary>
    /// <remarks>A complex mode has its amplitudes instead, in arrays that end in _re and _im.</remarks>
    public static string Write(string path, Mode mode) => VtuFile.Write(
        Stem(path), mode.Real.Cells,
        VtkFields.Of(mode.Real.Model, mode.Real.Factor) with { Imaginary = mode.Imaginary?.Cells });

    private static string Stem(string path) => path.EndsWith(".vtu", StringComparison.Ordinal) ? path[..^4] : path;
}
