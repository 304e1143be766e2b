using KiteVerify.CellMethod;

namespace KiteVerify.Benchmarks;

internal static class ThreadSection
{
    public static void Run()
    {
        Table.Head("Unknowns, order 4", "1 thread", "2 threads", "Ratio");
        foreach (double size in (double[])[1e4, 1e5, 2e5, 2e6, 2e7])
        {
            Discretization discretization = Cavity.Discretize(size, 4);
            double one = Cavity.Step(discretization).Rate, two = Cavity.Step(discretization, threads: 2).Rate;
            Table.Row($"{discretization.Unknowns():N0}", Table.Rate(one), Table.Rate(two), $"{two / one:F2}");
        }
    }
}
