using System.Text.Json;

namespace KiteVerify.Benchmarks;

/// <summary>The PETSc backend on one rank and on two, with one thread each.</summary>
internal static class RankSection
{
    private static readonly string[] Petsc = ["--backend", "petsc", "--threads", "1"];

    public static void Run()
    {
        Table.Head("PETSc backend, order 4", "1 rank", "2 ranks", "Ratio");
        Spectrum("20 eigenvalues on the large mesh", SpectrumSection.Lowest());
        Spectrum("an interval of 200 on 600 triangles", SpectrumSection.Interval(200));

        string[] run = [.. Cavity.RunArguments(5e6, 500), .. Petsc];
        JsonElement Fastest(int ranks) =>
            Enumerable.Range(0, 3).Select(_ => Outside.KiteJson(ranks, run))
                .MaxBy(json => json.Number("dofs_per_second"));
        var (one, two) = (Fastest(1), Fastest(2));
        Row($"stepping, {one.Unknowns():N0} unknowns: unknowns/s", one.Number("dofs_per_second"),
            two.Number("dofs_per_second"), "0.00e0");
    }

    private static void Spectrum(string name, string[] arguments)
    {
        var (one, two) =
            (SpectrumSection.Timed(1, [.. arguments, .. Petsc]), SpectrumSection.Timed(2, [.. arguments, .. Petsc]));
        Row($"{name}: seconds, whole process", one.Seconds, two.Seconds, "F1");
        Row("the same: peak MB of the larger rank", one.Json.PeakBytes() / 1e6, two.Json.PeakBytes() / 1e6, "F0");
    }

    private static void Row(string name, double one, double two, string format) =>
        Table.Row(name, one.ToString(format, null), two.ToString(format, null), $"{two / one:F2}");
}
