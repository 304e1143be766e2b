using System.Text.Json;

namespace KiteVerify.Benchmarks;

/// <summary>
/// Whole processes on one core, meshing included: 8 Ez bands of the square lattice of rods at 31 points, beside MPB.
/// </summary>
internal static class BandSection
{
    private const double Target = 5e-5;

    // MPB is quickest for its error where the resolution is a power of two.
    private static readonly int[] Resolutions = [64, 128];

    public static void Run()
    {
        // Converged far below the target; the tests hold it to MPB's extrapolated values.
        double[] reference = Kite(7);
        double Error(double[] found) => found.Zip(reference)
            .Where(pair => pair.Second > 0).Max(pair => Math.Abs(pair.First - pair.Second));

        int order = Enumerable.Range(2, 5).First(order => Error(Kite(order)) <= Target);
        Table.Head(
            "MPB's resolution", "Its error in c/a", "Seconds", $"kite's error, order {order}", "Seconds", "Ratio");
        foreach (int resolution in Resolutions)
        {
            double[] theirs = [], ours = [];
            double[] seconds = Timing.OfJobs(() => theirs = Mpb(resolution), () => ours = Kite(order));
            Table.Row(
                $"{resolution}", $"{Error(theirs):0.0e0}", $"{seconds[0]:F2}",
                $"{Error(ours):0.0e0}", $"{seconds[1]:F2}", $"{seconds[0] / seconds[1]:F1}");
        }
    }

    private static double[] Kite(int order) => Flat(JsonElement.Parse(Outside.Run(
    [
        .. Outside.Remeshing, .. Outside.OneCore, Outside.Kite, "bands", "examples/photonic-crystal.toml",
        "--order", $"{order}", "--no-pictures", "--json", "--out", $"{Outside.Folder}/bands", "--overwrite",
    ])).GetProperty("frequencies"));

    private static double[] Mpb(int resolution) =>
        Flat(JsonElement.Parse(Outside.Meep("mpb_bands.py", resolution).After("frequencies")));

    private static double[] Flat(JsonElement rows) =>
        [.. rows.EnumerateArray().SelectMany(row => row.EnumerateArray()).Select(value => value.GetDouble())];
}
