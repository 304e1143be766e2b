using KiteVerify.CellMethod;

namespace KiteVerify.Benchmarks;

/// <summary>Each order's rate against the lesser of peak / flops and bandwidth / bytes. docs/performance.md derives the counts.</summary>
internal static class RooflineSection
{
    public static void Run()
    {
        double peak = Machine.PeakFlops();
        Console.WriteLine($"FMA peak {peak / 1e9:F0} Gflop/s; main memory {Machine.Bandwidth(1L << 30) / 1e9:F0} GB/s.\n");
        Table.Head("Order", "Flops/unknown", "Bytes/unknown", "GB/s at this size", "Bound", "Set by", "Unknowns/s", "Share");
        for (int order = 0; order <= 8; order++)
        {
            Discretization discretization = Cavity.Discretize(Cavity.StandardSize, order);
            int triangles = discretization.System.Mesh.CellCount;
            double perTriangle = discretization.Unknowns() / triangles, flops = Flops(order) / perTriangle;
            int fields = sizeof(double) * (discretization.Element.Vector.Size + discretization.Element.Scalar.Size), geometry = 32 + 60;
            double bytes = (2 * fields + geometry) / perTriangle, bandwidth = Machine.Bandwidth((long)triangles * (fields + geometry));
            double bound = Math.Min(peak / flops, bandwidth / bytes), rate = Timing.InTurns(() => Cavity.Step(discretization).Rate)[0];
            string limit = peak / flops < bandwidth / bytes ? "flops" : "memory";
            Table.Row(
                $"{order}", $"{flops:F0}", $"{bytes:F0}", $"{bandwidth / 1e9:F0}",
                Table.Rate(bound), limit, Table.Rate(rate), $"{100 * rate / bound:F0}%");
        }
    }

    private static double Flops(int p)
    {
        int members = (p + 1) * (p + 2) / 2, pairs = p * (p + 1) / 2;
        int curls = 4 * members * (5 * pairs + 1), symmetryAndMetric = 65 * members, tracesAndFans = 133 * p + 97, scalar = 2 * (4 * pairs + 1);
        return curls + symmetryAndMetric + tracesAndFans + scalar;
    }
}
