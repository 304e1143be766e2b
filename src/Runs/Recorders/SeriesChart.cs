using KiteVerify.Formats.Pictures;
using KiteVerify.Formats.Results;

namespace KiteVerify.Runs.Recorders;

/// <summary>
/// Draws columns of a run's time series from its CSV file. The rows are read in a few thousand stretches, and only the
/// lowest and the highest value of each stretch are drawn. So the envelope of a signal is kept, and the memory does not
/// grow with the length of the run.
/// </summary>
internal static class SeriesChart
{
    private const long Stretches = 4000;

    /// <summary>
    /// Draws the curves against the time in column 0, and saves the chart at <paramref name="path"/>.
    /// </summary>
    public static void Draw(
        CsvSeries series, string title, string label, (int Column, string Name)[] curves, string path)
    {
        int rowsPerStretch = (int)Math.Clamp(Csv.ReadLines(series.Path).LongCount() / Stretches, 1, 100_000);
        List<double[]>[] kept = Array.ConvertAll(curves, _ => new List<double[]>());
        foreach (double[][] stretch in Csv.ReadRows(series.Path).Chunk(rowsPerStretch))
        {
            foreach (var (index, (column, _)) in curves.Index())
            {
                double[] low = stretch.MinBy(row => row[column])!, high = stretch.MaxBy(row => row[column])!;
                kept[index].AddRange(low[0] <= high[0] ? [low, high] : [high, low]);
            }
        }

        var chart = new Chart(title, series.Columns[0], label);
        foreach (var (index, (column, name)) in curves.Index())
        {
            chart.Add(name, kept[index].Select(row => row[0]), kept[index].Select(row => row[column]));
        }

        chart.Draw().Save(path);
    }
}
