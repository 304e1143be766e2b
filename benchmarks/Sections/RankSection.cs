using System.Text.Json;

namespace KiteVerify.Benchmarks;

/// <summary>The PETSc backend on one rank and on two, with one thread each.</summary>
internal static class RankSection
{
    private static readonly string[] Petsc = ["--backend", "petsc", "--threads", "1"];

    public static void Run()
    {
        Table.Head("PETSc backend, order 4", "1 rank", "2 ranks", "Ratio");
        string[] eigen = ["eigen", Cavity.MeshPath(500_000 * 106.0 / 31, 4), "--count", "20", .. Petsc];
        JsonElement one = Outside.KiteJson(1, eigen), two = Outside.KiteJson(2, eigen);
        Row($"20 eigenvalues, {one.GetProperty("dofs").Number("scalar"):N0} scalar unknowns: seconds", one.Number("seconds"), two.Number("seconds"), "F1");
        Row("the same: peak MB of the larger rank", one.PeakBytes() / 1e6, two.PeakBytes() / 1e6, "F0");

        string[] run = [.. Cavity.RunArguments(5e6, 500), .. Petsc];
        JsonElement Fastest(int ranks) => Enumerable.Range(0, 3).Select(_ => Outside.KiteJson(ranks, run)).MaxBy(json => json.Number("dofs_per_second"));
        (one, two) = (Fastest(1), Fastest(2));
        Row($"stepping, {one.Unknowns():N0} unknowns: unknowns/s", one.Number("dofs_per_second"), two.Number("dofs_per_second"), "0.00e0");
    }

    private static void Row(string name, double one, double two, string format) =>
        Table.Row(name, one.ToString(format, null), two.ToString(format, null), $"{two / one:F2}");
}
