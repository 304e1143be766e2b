using KiteVerify.CellMethod.Assembly;

namespace KiteVerify.Benchmarks;

/// <summary>
/// Each order's rate against the lesser of peak / flops and bandwidth / bytes. docs/performance.md derives the counts.
/// </summary>
internal static class RooflineSection
{
    private const int GeometryBytes = 32 + 60;

    public static void Run()
    {
        Discretization[] orders =
            [.. Enumerable.Range(0, 9).Select(order => Cavity.Discretize(Cavity.StandardSize, order))];
        double[] best = Timing.InTurns(
            [Machine.PeakFlops, () => Machine.Bandwidth(1L << 30), .. orders.SelectMany(RateAndBandwidth)]);
        double peak = best[0];
        Console.WriteLine($"FMA peak {peak / 1e9:F0} Gflop/s; main memory {best[1] / 1e9:F0} GB/s.\n");
        Table.Head(
            "Order", "Flops/unknown", "Bytes/unknown", "GB/s at this size", "Bound", "Set by", "Unknowns/s", "Share");
        foreach (var (order, discretization) in orders.Index())
        {
            double rate = best[2 + 2 * order], bandwidth = best[3 + 2 * order];
            double perTriangle = discretization.Unknowns() / discretization.System.Mesh.CellCount;
            double flops = Flops(order) / perTriangle,
                bytes = (2 * FieldBytes(discretization.Element) + GeometryBytes) / perTriangle;
            double bound = Math.Min(peak / flops, bandwidth / bytes);
            string limit = peak / flops < bandwidth / bytes ? "flops" : "memory";
            Table.Row(
                $"{order}", $"{flops:F0}", $"{bytes:F0}", $"{bandwidth / 1e9:F0}",
                Table.Rate(bound), limit, Table.Rate(rate), $"{100 * rate / bound:F0}%");
        }
    }

    private static Func<double>[] RateAndBandwidth(Discretization discretization) =>
    [
        () => Cavity.Step(discretization).Rate,
        () => Machine.Bandwidth(
            (long)discretization.System.Mesh.CellCount * (FieldBytes(discretization.Element) + GeometryBytes)),
    ];

    private static int FieldBytes(IElement element) => sizeof(double) * (element.Electric.Size + element.Magnetic.Size);

    private static double Flops(int p)
    {
        int members = (p + 1) * (p + 2) / 2, pairs = p * (p + 1) / 2;
        int curls = 4 * members * (5 * pairs + 1), symmetryAndMetric = 65 * members,
            tracesAndFans = 133 * p + 97, scalar = 2 * (4 * pairs + 1);
        return curls + symmetryAndMetric + tracesAndFans + scalar;
    }
}
