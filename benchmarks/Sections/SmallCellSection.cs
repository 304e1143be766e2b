using System.Text.Json;

namespace KiteVerify.Benchmarks;

/// <summary>What small cells cost, by whole processes on one core: with implicit cells and without.</summary>
internal static class SmallCellSection
{
    public static void Run()
    {
        Table.Head("Case", "Triangles", "Implicit", "Steps", "Seconds", "Over the row above");
        foreach (string refine in (string[])["0", "2"])
        {
            string[] plain = ["benchmarks/cases/l-shape.toml", "--refine", refine];
            Pair(($"L, refine {refine}", plain), ("graded 12 times", [.. plain, "--grade-corners", "12"]));
        }

        foreach (string device in (string[])["coated", "polygon"])
        {
            string path = $"benchmarks/cases/{device}.toml";
            Pair((device, [path]), ("with `--explicit`", [path, "--explicit"]));
        }
    }

    private static void Pair(params (string Name, string[] Arguments)[] rows)
    {
        double above = double.NaN;
        foreach (var (name, arguments) in rows)
        {
            string[] command =
            [
                .. Outside.OneCore, Outside.Kite, "run", .. arguments,
                "--no-pictures", "--json", "--out", $"{Outside.Folder}/small", "--overwrite",
            ];
            JsonElement result = default;
            int runs = arguments.Contains("--explicit") ? 1 : 3;
            double seconds = Timing.Best(runs, () => result = JsonElement.Parse(Outside.Run(command)));
            string Count(string key) => $"{result.Number(key)}";
            Table.Row(
                name, Count("triangles"), Count("implicit_cells"), Count("steps"),
                $"{seconds:F2}", double.IsNaN(above) ? "" : $"{seconds / above:F1}");
            above = seconds;
        }
    }
}
