using KiteVerify.Formats.Pictures;
using KiteVerify.Formats.Vtk;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Sampling;

namespace KiteVerify.Formats.Results;

/// <summary>
/// Writes a field on the whole mesh, such as a snapshot or a mode, into a folder of results as a VTK file or a picture,
/// in the user's names, signs and units. Every MPI rank must make each call.
/// </summary>
internal static class FieldFiles
{
    /// <summary>Writes the fields times a factor, and returns the path of the file to open in ParaView.</summary>
    public static string WriteVtk(
        ResultFolder folder, string name, ICellFields fields, Model model, double factor = 1) =>
        VtuFile.Write(folder.PathOf(name), fields, VtkFields.Of(model, factor));

    /// <summary>Draws NAME.png in the case's style. A picture of a magnitude includes the imaginary part.</summary>
    public static void WritePng(
        ResultFolder folder, string name, string title, FieldSnapshot real, FieldSnapshot? imaginary = null) =>
        FieldPicture.Draw(real, imaginary, title, real.Model.Problem.Pictures)?.Save(folder.PathOf($"{name}.png"));

    /// <summary>Draws NAME.png from the cells' coefficients of the real and, if any, the imaginary part.</summary>
    public static void WritePng(
        ResultFolder folder, string name, string title, ICellFields fields, Model model, ICommunicator communicator,
        ICellFields? imaginary = null) =>
        WritePng(folder, name, title, new(model, fields, communicator),
            imaginary is null ? null : new(model, imaginary, communicator));
}
