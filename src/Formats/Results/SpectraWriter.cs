using KiteVerify.Formats.Pictures;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Formats.Results;

/// <summary>
/// Writes CSV tables and draws charts of quantities that have a value at each of a list of frequencies. The reports of
/// monitors, ports, gratings and transmission share it.
/// </summary>
internal sealed class SpectraWriter(ResultFolder folder, Model model, IReadOnlyList<double> frequencies)
{
    private const int MostCurves = 10;
    private const int MostMarked = 60;

    private readonly Scales scales = model.Scales;

    public string FrequencyLabel => Scales.Label("frequency", scales.FrequencyUnit);

    /// <summary>
    /// The unit of a run's flux, which is an energy per unit of frequency. It is empty in natural units.
    /// </summary>
    public string FluxUnit => IsSI ? $"{scales.EnergyUnit}/Hz" : "";

    /// <summary>The unit of a cross section in the plane, which is a length. It is empty in natural units.</summary>
    public string WidthUnit => IsSI ? "m" : "";

    /// <summary>
    /// Whether charts run over the wavelength in the background medium, in mesh units, instead of the frequency.
    /// </summary>
    private bool Wavelengths => model.Problem.Pictures.Wavelengths;

    private bool IsSI => scales.FrequencyUnit.Length > 0;

    public void WriteCsv(string file, (string Label, double[] Values)[] columns) => Csv.Write(
        folder,
        file,
        [FrequencyLabel, .. columns.Select(column => column.Label)],
        frequencies.Select((frequency, row) => (double[])[frequency, .. columns.Select(column => column.Values[row])]));

    /// <summary>Draws the first few curves in one chart. Without any curve it writes no file.</summary>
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
