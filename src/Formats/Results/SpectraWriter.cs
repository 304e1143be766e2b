using KiteVerify.Formats.Pictures;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Formats.Results;

/// <summary>Tables and charts of quantities over one list of frequencies.</summary>
internal sealed class SpectraWriter(ResultFolder folder, Model model, IReadOnlyList<double> frequencies)
{
    private const int MostCurves = 10;
    private const int MostMarked = 60;

    private readonly Scales scales = model.Scales;

    public string FrequencyLabel => Scales.Label("frequency", scales.FrequencyUnit);

    public string FluxUnit => IsSI ? $"{scales.EnergyUnit}/Hz" : "";

    public string WidthUnit => IsSI ? "m" : "";

    /// <summary>Charts run over the wavelength in the background medium, in mesh units.</summary>
    private bool Wavelengths => model.Problem.Pictures.Wavelengths;

    private bool IsSI => scales.FrequencyUnit.Length > 0;

    public void WriteCsv(string file, (string Label, double[] Values)[] columns) => Csv.Write(
        folder,
        file,
        [FrequencyLabel, .. columns.Select(column => column.Label)],
        frequencies.Select((frequency, row) => (double[])[frequency, .. columns.Select(column => column.Values[row])]));

    /// <summary>Draws nothing without curves.</summary>
    public void Draw(string file, string title, string label, (string Name, double[] Values)[] curves)
    {
        double[] axis = [.. frequencies.Select(frequency => Wavelengths ? scales.Frequency / frequency : frequency)];
        int[] order = [.. Enumerable.Range(0, axis.Length).OrderBy(row => axis[row])];
        SeriesStyle style = order.Length > MostMarked ? SeriesStyle.Line : SeriesStyle.LineAndMarkers;
        var chart =
            new Chart(title, Wavelengths ? Scales.Label("wavelength", scales.LengthUnit) : FrequencyLabel, label);
        foreach (var (name, values) in curves.Take(MostCurves))
        {
            chart.Add(name, order.Select(row => axis[row]), order.Select(row => values[row]), style);
        }

        if (curves.Length > 0)
        {
            chart.Draw().Save(folder.PathOf(file));
        }
    }
}
