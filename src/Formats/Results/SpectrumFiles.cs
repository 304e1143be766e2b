using KiteVerify.CellMethod.Spectral;
using KiteVerify.Formats.Pictures;
using KiteVerify.Formats.Vtk;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Sampling;

namespace KiteVerify.Formats.Results;

/// <summary>
/// Writes the files of <c>kite eigen --out</c> for a closed problem: the table of eigenvalues, each mode for ParaView,
/// and the pictures.
/// </summary>
internal static class SpectrumFiles
{
    /// <summary>
    /// The files that the command may write, with wildcards. They identify earlier results in a folder.
    /// </summary>
    public static IReadOnlyList<string> Patterns { get; } =
        ["eigenvalues.csv", "spectrum.png", "modes.pvd", "mode-*.*vtu", "mode-*.png", "indicator.vtu", "result.json"];

    public static string[] Columns(Scales scales) =>
        ["mode", Scales.Label("eigenvalue", scales.EigenvalueUnit), Scales.Label("frequency", scales.FrequencyUnit),
         "residual"];

    /// <summary>Writes all files. Every MPI rank must call this.</summary>
    public static void Write(ResultFolder folder, Spectrum spectrum, Backend backend, bool pictures)
    {
        string[] columns = Columns(spectrum.Model.Scales);
        int[] modes = [.. Enumerable.Range(0, spectrum.Eigenvalues.Count)];
        Csv.Write(
            folder,
            "eigenvalues.csv",
            columns,
            modes.Select(
                i => new[] { i + 1, spectrum.Eigenvalues[i], spectrum.Frequencies[i], spectrum.Residuals[i] }));
        using var fields = new ModeFields(spectrum.Discretization, backend);
        (double, string)[] files =
            [.. modes.Select(mode => (mode + 1.0, WriteMode(folder, spectrum, fields, mode, pictures)))];
        if (folder.IsWriter)
        {
            PvdFile.Write(folder.PathOf("modes.pvd"), files);
        }

        if (folder.IsWriter && pictures)
        {
            DrawSpectrum(folder, spectrum, columns[2]);
        }
    }

    /// <summary>Writes one mode, and returns the path of its file for ParaView.</summary>
    private static string WriteMode(ResultFolder folder, Spectrum spectrum, ModeFields modes, int mode, bool pictures)
    {
        Model model = spectrum.Model;
        Mode fields = spectrum.Mode(mode, modes);
        string name = $"mode-{mode + 1:D3}";
        string file = VtkFile.Write(folder.PathOf(name), fields);
        if (pictures)
        {
            string frequency = TextTable.Quantity(spectrum.Frequencies[mode], model.Scales.FrequencyUnit);
            string title = $"Mode {mode + 1}: frequency {frequency}";
            Draw.Mode(fields, title).Save(folder.PathOf($"{name}.png"));
        }

        return file;
    }

    private static void DrawSpectrum(ResultFolder folder, Spectrum spectrum, string label) =>
        new Chart("Resonances", "mode", label)
            .Add(null, spectrum.Frequencies.Select((_, mode) => mode + 1.0), spectrum.Frequencies, SeriesStyle.Stems)
            .Draw()
            .Save(folder.PathOf("spectrum.png"));
}
