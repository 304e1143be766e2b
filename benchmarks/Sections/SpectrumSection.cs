using System.Text.Json;

namespace KiteVerify.Benchmarks;

/// <summary>Whole processes: eigenvalues of the square beside FreeFEM.</summary>
internal static class SpectrumSection
{
    private const double Target = 1e-9;

    /// <summary>FreeFEM's grid of 19,208 triangles.</summary>
    private const int LargeSide = 98;

    public static void Run()
    {
        ToAccuracy();
        Console.WriteLine();
        Large();
        Console.WriteLine();
        Intervals();
    }

    public static void Tenfold()
    {
        string[] large = Lowest(20 * LargeSide * LargeSide);
        Table.Head("20 eigenvalues, order 4", "Worst error", "Seconds", "Peak MB", "Estimate, MB");
        double estimate = Outside.KiteJson(0, ["check", .. large[1..]]).Number("memory_bytes");
        foreach (int threads in (int[])[1, 2])
        {
            var (json, seconds) = Timed(0, [.. large, "--threads", $"{threads}"]);
            Table.Row(
                $"{json.Number("triangles"):N0} triangles, --threads {threads}", $"{Error(json):0.0e0}",
                $"{seconds:F1}", $"{json.PeakBytes() / 1e6:F0}", $"{estimate / 1e6:F0}");
        }
    }

    /// <summary>The arguments for 20 eigenvalues at order 4, on about so many unstructured triangles.</summary>
    public static string[] Lowest(int triangles = 2 * LargeSide * LargeSide) =>
        ["eigen", Cavity.MeshPath(106.0 * triangles, 4), "--order", "4", "--count", "20"];

    /// <summary>The arguments for an interval that holds about so many, by Weyl's law.</summary>
    public static string[] Interval(int count) =>
        ["eigen", Cavity.MeshPath(106.0 * 600, 4), "--order", "4", "--interval", "1000",
            $"{1000 + 4 * Math.PI * count:F0}"];

    public static (JsonElement Json, double Seconds) Timed(int ranks, string[] arguments, int runs = 1)
    {
        JsonElement json = default;
        double seconds = Timing.Best(runs, () => json = Outside.KiteJson(ranks, arguments));
        return (json, seconds);
    }

    private static void Large()
    {
        string output = "";
        double peer = Timing.Seconds(() => output = FreeFem(LargeSide, count: 20));
        Table.Head("20 eigenvalues, whole process", "Worst error", "Seconds", "Peak MB", "FreeFEM's over this");
        Table.Row(
            $"FreeFEM, quartic elements, {2 * LargeSide * LargeSide:N0} triangles",
            $"{output.Number("worst_error"):0.0e0}", $"{peer:F1}", $"{output.Number("peak_kib") * 1024 / 1e6:F0}", "1");
        foreach (int threads in (int[])[1, 2])
        {
            var (json, seconds) = Timed(0, [.. Lowest(), "--threads", $"{threads}"], runs: 2);
            Table.Row(
                $"kite, order 4, {json.Number("triangles"):N0} triangles, --threads {threads}", $"{Error(json):0.0e0}",
                $"{seconds:F1}", $"{json.PeakBytes() / 1e6:F0}", $"{peer / seconds:F1}");
        }
    }

    private static void Intervals()
    {
        Table.Head(
            "Eigenvalues in an interval, 600 triangles, order 4", "1 thread, s", "2 threads, s", "ms each, 1 thread");
        foreach (int count in (int[])[200, 600])
        {
            var (json, one) = Timed(0, [.. Interval(count), "--threads", "1"]);
            double two = Timed(0, [.. Interval(count), "--threads", "2"]).Seconds;
            int found = json.GetProperty("eigenvalues").GetArrayLength();
            Table.Row($"{found}", $"{one:F2}", $"{two:F2}", $"{1e3 * one / found:F1}");
        }
    }

    private static double Error(JsonElement spectrum)
    {
        IEnumerable<double> exact =
            Enumerable.Range(0, 400).Select(i => Math.PI * Math.PI * (i / 20 * (i / 20) + i % 20 * (i % 20))).Order();
        return spectrum.GetProperty("eigenvalues").EnumerateArray()
            .Zip(exact, (found, value) => Math.Abs(found.GetDouble() / value - 1))
            .Skip(1).Aggregate(Math.Max);
    }

    private static void ToAccuracy()
    {
        string path = $"{Outside.Folder}/square.toml";
        Directory.CreateDirectory(Outside.Folder);
        File.WriteAllText(path, "mesh = { shape = 'rectangle', size = [1, 1], h = 0.25 }\n");
        string[] square = ["eigen", path, "--order", "9", "--count", "80"];
        JsonElement spectrum = Outside.KiteJson(0, square);
        double error = Error(spectrum);
        double seconds = Timing.Best(5, () => Outside.KiteJson(0, square));

        // The error falls as n⁻⁸, so a coarse run tells the coarsest mesh that meets the target.
        int side = (int)Math.Ceiling(32 * Math.Pow(FreeFem(32).Number("worst_error") / Target, 1.0 / 8));
        while (FreeFem(side).Number("worst_error") > Target)
        {
            side++;
        }

        string output = "";
        double peer = Timing.Best(2, () => output = FreeFem(side));
        Table.Head("Whole process", "Worst error", "Seconds", "FreeFEM's over this");
        Table.Row($"80 eigenvalues, FreeFEM, quartic elements, {2 * side * side} triangles",
            $"{output.Number("worst_error"):0.0e0}", $"{peer:F2}", "1");
        Table.Row($"80 eigenvalues, kite, order 9, {spectrum.Number("triangles")} triangles",
            $"{error:0.0e0}", $"{seconds:F2}", $"{peer / seconds:F1}");
    }

    private static string FreeFem(int side, int count = 80) => Outside.Run(
        ["FreeFem++", "-nw", "-v", "0", "benchmarks/peers/freefem_eigen.edp", $"{side}", $"{count}"],
        ("FF_LOADPATH", "/usr/lib/freefem++"));
}
