using System.Text.Json;

namespace KiteVerify.Benchmarks;

/// <summary>
/// Whole processes on one core, meshing included: 8 Ez bands of the square lattice of rods at 31 points, beside MPB.
/// </summary>
internal static class BandSection
{
    private const double Target = 5e-5;

    private static readonly int[] Resolutions = [64, 96, 128, 160];

    public static void Run()
    {
        // Converged far below the target; the tests hold it to MPB's extrapolated values.
        double[] reference = Kite(7);
        double Error(double[] found) => found.Zip(reference)
            .Where(pair => pair.Second > 0).Max(pair => Math.Abs(pair.First - pair.Second));

        int order = Enumerable.Range(2, 5).First(order => Error(Kite(order)) <= Target);
        double seconds = Timing.Best(5, () => Kite(order));
        Table.Head("Whole process", "Worst error in c/a", "Seconds", "Over kite's");
        Table.Row($"kite, order {order}", $"{Error(Kite(order)):0.0e0}", $"{seconds:F2}", "1");
        foreach (int resolution in Resolutions)
        {
            double[] found = [];
            double peer = Timing.OfJobs(() => found = Mpb(resolution))[0];
            Table.Row($"MPB, resolution {resolution}", $"{Error(found):0.0e0}", $"{peer:F2}", $"{peer / seconds:F1}");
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
