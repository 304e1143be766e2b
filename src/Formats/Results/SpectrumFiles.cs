using KiteVerify.CellMethod.Spectral;
using KiteVerify.Formats.Pictures;
using KiteVerify.Formats.Vtk;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Sampling;

namespace KiteVerify.Formats.Results;

/// <summary>What `kite eigen --out` writes. Collective.</summary>
internal static class SpectrumFiles
{
    public static IReadOnlyList<string> Patterns { get; } =
        ["eigenvalues.csv", "spectrum.png", "modes.pvd", "mode-*.*vtu", "mode-*.png", "indicator.vtu", "result.json"];

    public static string[] Columns(Scales scales) =>
        ["mode", Scales.Label("eigenvalue", scales.EigenvalueUnit), Scales.Label("frequency", scales.FrequencyUnit),
         "residual"];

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

    private static string WriteMode(ResultFolder folder, Spectrum spectrum, ModeFields modes, int mode, bool pictures)
    {
        Model model = spectrum.Model;
        Mode fields = spectrum.Mode(mode, modes);
        string name = $"mode-{mode + 1:D3}", file = VtkFile.Write(folder.PathOf(name), fields);
        if (pictures)
        {
            string title = $"Mode {mode + 1}: frequency {TextTable.Quantity(spectrum.Frequencies[mode], model.Scales.FrequencyUnit)}";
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
