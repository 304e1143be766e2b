using KiteVerify.Backends.Managed;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.Formats.Cases;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Runs;

namespace KiteVerify.Benchmarks;

/// <summary>What a second thread adds to the rate of stepping, in the empty box and on devices.</summary>
internal static class ThreadSection
{
    public static void Run()
    {
        Table.Head("Problem", "Unknowns", "1 thread", "2 threads", "Ratio");
        foreach (var (device, refine) in new[] { ("holey", 0), ("ring", 1), ("holey", 1), ("bend", 0) })
        {
            CaseFile input = CaseFile.Read($"benchmarks/cases/{device}.toml");
            Model model = Model.Create(input.Problem with { Refine = refine });
            Row(refine == 0 ? device : $"{device}, refined", threads => Step(model, input, threads));
        }

        foreach (double size in (double[])[1e4, 4e4, 1e5, 2e6, 2e7])
        {
            Discretization box = Cavity.Discretize(size, 4);
            Row("the box, order 4", threads => (box.Unknowns(), Cavity.Step(box, threads).Rate));
        }
    }

    private static void Row(string name, Func<int, (double Unknowns, double Rate)> step)
    {
        double unknowns = 0;
        double Rate(int threads) => ((unknowns, _) = step(threads)).Item2;
        double[] rates = Timing.InTurns(() => Rate(1), () => Rate(2));
        Table.Row(name, $"{unknowns:N0}", Table.Rate(rates[0]), Table.Rate(rates[1]), $"{rates[1] / rates[0]:F2}");
    }

    private static (double Unknowns, double Rate) Step(Model model, CaseFile input, int threads)
    {
        using var backend = new ManagedBackend(threads);
        using var run = new Simulation(model, input.RequireTime(), backend);
        run.Start();
        return (run.Unknowns, run.Unknowns / Timing.PerRepetition(steps => run.Stepper.Advance(steps)));
    }
}
