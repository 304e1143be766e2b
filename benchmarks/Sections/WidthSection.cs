using System.Text.Json;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.Benchmarks;

/// <summary>
/// The rate of stepping that `kite run` reports on one core, from each native build that this processor can run,
/// beside the rate on the .NET runtime with the same instruction sets.
/// </summary>
internal static class WidthSection
{
    private static readonly (int Bits, string Level, string[] Switches)[] Widths =
    [
        (512, "x86-64-v4", []),
        (256, "x86-64-v3", ["DOTNET_EnableAVX512=0"]),
        (128, "x86-64-v2", ["DOTNET_EnableAVX2=0"]),
    ];

    public static void Run()
    {
        string[] portable = Outside.BuildPortable();
        string[] output = ["--out", $"{Outside.Folder}/device", "--overwrite"];
        (string Name, string[] Arguments)[] problems =
        [
            ("the box, order 4", Cavity.RunArguments(Cavity.StandardSize, steps: 600)),
            ("the holey cavity", ["run", "benchmarks/cases/holey.toml", "--end", "1500", .. output]),
            ("the cube, order 3", SolidSection.CubeRun()),
        ];
        Table.Head("Problem", "Vector bits", "Native, unknowns/s", "On the runtime", "Ratio");
        foreach (var (bits, level, switches) in Widths.Where(width => width.Bits <= 64 * SimdWidth.Widest))
        {
            Outside.Run(["./build", "--if-stale", level]);
            string[] before = ["env", .. switches, .. Outside.OneCore];
            foreach (var (name, arguments) in problems)
            {
                double[] rates = Timing.InTurns(
                    () => Rate([.. before, Outside.Kite, .. arguments]),
                    () => Rate([.. before, .. portable, .. arguments]));
                Table.Row(name, $"{bits}", Table.Rate(rates[0]), Table.Rate(rates[1]), $"{rates[0] / rates[1]:F2}");
            }
        }
    }

    private static double Rate(string[] command) =>
        JsonElement.Parse(Outside.Run([.. command, "--no-pictures", "--json"])).Number("dofs_per_second");
}
