using KiteVerify.Backends.Managed;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Fields;
using KiteVerify.CellMethod.Integrators;
using KiteVerify.CellMethod.Stepping;
using KiteVerify.Formats.Meshes;
using KiteVerify.Formats.Pictures;
using KiteVerify.Problems.Meshing;

namespace KiteVerify.Benchmarks;

/// <summary>
/// Work against precision: the cavity's mode over 20 periods, with the worst error at a probe during the last.
/// </summary>
internal static class CavitySection
{
    private static readonly double Omega = Math.PI * Math.Sqrt(5);
    private static readonly Point Probe = new(0.45, 0.1);

    public static void Run()
    {
        Mesh coarse = MeshFile.Read("examples/meshes/square.msh");
        Result[] meep = [.. ((int[])[40, 80, 160, 240, 320]).Select(Meep)];
        var chart =
            new Chart("A cavity mode over 20 periods, one core", "seconds", "error") { LogX = true, LogY = true };
        var all = new List<Result>();
        void Series(string label, IEnumerable<Result> results)
        {
            Result[] series = [.. results];
            chart.Add(label, series.Select(result => result.Seconds), series.Select(result => result.Error),
                SeriesStyle.LineAndMarkers);
            all.AddRange(series);
        }

        Series("kite, leapfrog, orders 1–7", Enumerable.Range(1, 7).Select(order => Kite(coarse, order, 2)));
        Series("kite, leapfrog, order 5,\nsmaller steps",
            ((int[])[1, 4, 16, 96]).Select(divisor => Kite(coarse, 5, 2, divisor)));
        Series("kite, time order 4, orders 1–7", Enumerable.Range(1, 7).Select(order => Kite(coarse, order, 4)));
        Series("kite, time order 6, orders 1–7", Enumerable.Range(1, 7).Select(order => Kite(coarse, order, 6)));
        Series("kite, time order 4, order 2,\nfiner meshes",
            Enumerable.Range(0, 3).Select(levels => Kite(Refinement.Uniform(coarse, levels), 2, 4)));

        chart.Add("Meep", meep.Select(result => result.Seconds), meep.Select(result => result.Error),
            SeriesStyle.LineAndMarkers, color: 5);
        chart.Draw().Save($"{Outside.Folder}/work-precision.png");

        Table.Head("Error", "Program", "Its error", "Seconds", "Meep's over these");
        foreach (double target in (double[])[1e-3, 1e-6])
        {
            // There is a ratio only where one of Meep's grids has met the error.
            Result? peer = Array.Find(meep, result => result.Error <= target);
            List<Result> rows = peer is null ? [] : [peer];
            foreach (SplittingScheme scheme in SplittingScheme.All)
            {
                rows.Add(all.Where(result => result.TimeOrder == scheme.Order && result.Error <= target)
                    .MinBy(result => result.Seconds)!);
            }

            foreach (Result row in rows)
            {
                Table.Row(
                    $"{target:0e0}", row.Settings, $"{row.Error:0.0e0}", $"{row.Seconds:G2}",
                    $"{peer?.Seconds / row.Seconds:N0}");
            }
        }

        Console.WriteLine(
            $"\nThe finest grid: {meep[^1].Settings}, error {meep[^1].Error:0.0e0} in {meep[^1].Seconds:G2} s.");
        Console.WriteLine($"The plot is {Outside.Folder}/work-precision.png.");
    }

    private static Result Meep(int side)
    {
        string output = Outside.Meep("meep_cavity.py", side);
        return new($"Meep, {side} × {side} cells", 2, output.Number("seconds"), output.Number("error"));
    }

    private static Result Kite(Mesh mesh, int order, int timeOrder, int stepDivisor = 1)
    {
        double error = 0, seconds = Timing.Best(2, () => error = Error(mesh, order, timeOrder, stepDivisor));
        string step = stepDivisor > 1 ? $", step / {stepDivisor}" : "";
        string settings = $"kite, {mesh.CellCount} triangles, order {order}, time order {timeOrder}{step}";
        return new(settings, timeOrder, seconds, error);
    }

    private static double Error(Mesh mesh, int order, int timeOrder, int stepDivisor)
    {
        using var backend = new ManagedBackend(1);
        Discretization discretization = Cavity.Discretize(mesh, order);
        using ITimeStepper stepper = TimeSteppers.Create(discretization, backend, new() { TimeOrder = timeOrder });
        var sampler = new FieldSampler(discretization, [new PointLocator(mesh).Locate(Probe)]);
        double step = stepper.SafeStep / stepDivisor, period = 2 * Math.PI / Omega, error = 0;
        stepper.Watch(sampler.Cells);
        stepper.Start(step, Cavity.Mode);
        stepper.Advance((long)(19 * period / step));
        Span<FieldValue> value = [default];
        while (stepper.StepIndex * step < 20 * period)
        {
            stepper.Advance(1);
            sampler.SampleShare(stepper, value);
            error = Math.Max(error,
                Math.Abs(value[0].Scalar / Cavity.Mode(Probe).Scalar - Math.Cos(Omega * stepper.StepIndex * step)));
        }

        return error;
    }

    private sealed record Result(string Settings, int TimeOrder, double Seconds, double Error);
}
