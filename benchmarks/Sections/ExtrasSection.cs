using KiteVerify.Backends.Managed;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Pml;
using KiteVerify.CellMethod.Stepping;
using KiteVerify.Formats.Cases;
using KiteVerify.Problems.Models;

namespace KiteVerify.Benchmarks;

/// <summary>
/// What output, losses, curved cells and a matched layer cost, as a share of the plain rate that is kept.
/// </summary>
internal static class ExtrasSection
{
    private const string Probes = "probes = [{ name = 'a', at = [0.3, 0.4] }, { name = 'b', at = [0.7, 0.2] }]";
    private const string NoOutput = "output = { energy_interval = 1e9, pictures = false }\nsnapshots.enabled = false";

    public static void Run()
    {
        Table.Head("With", "Rate kept");
        foreach (var (size, steps) in new[] { (Cavity.StandardSize, 6000), (2e4, 200_000) })
        {
            double[] rates = Timing.InTurns(
                () => 1 / WholeRun(size, steps, NoOutput),
                () => 1 / WholeRun(size, steps, Probes, "--no-pictures"), () => 1 / WholeRun(size, steps, Probes));
            Table.Row(
                "two probes, energy and snapshots at their defaults: "
                + $"whole process, {size:N0} unknowns, {steps:N0} steps",
                $"{100 * rates[1] / rates[0]:F0}%; with PNGs {100 * rates[2] / rates[0]:F0}%");
        }

        foreach (int order in (int[])[2, 4, 6])
        {
            Discretization cavity = Cavity.Discretize(Cavity.StandardSize, order);
            WaveSystem open = cavity.System.WithLayer(InATenth(cavity.System.Mesh), order);
            Kept($"a PML in a tenth of the cells, order {order}", cavity, new(open, cavity.Element), new());
        }

        Discretization plain = Cavity.Discretize(Cavity.StandardSize, 4);
        foreach (var (name, wall, medium) in new[]
        {
            ("absorbing walls all round", Wall.Absorbing, Medium.Vacuum),
            ("conductivity everywhere", Wall.Electric, Medium.Vacuum with { Conductivity = 0.1 }),
            ("a Drude medium everywhere", Wall.Electric,
                Medium.Vacuum with { ElectricDispersion = new([new(40, 0, 0.1)]) }),
        })
        {
            Kept($"{name}, order 4", plain,
                new(WaveSystem.Uniform(plain.System.Mesh, wall, medium), plain.Element), new());
        }
    }

    public static void Cells()
    {
        Table.Head("With", "Rate kept");
        Holey();
        Discretization plain = Cavity.Discretize(Cavity.StandardSize, 4);
        Medium graded = Medium.Vacuum with { Permittivity = new(at => Matrix3.Isotropic(2 + at.X)) };
        WaveSystem system = WaveSystem.Uniform(plain.System.Mesh, Wall.Electric, graded);
        Kept("a formula for ε everywhere, order 4", plain, new(system, plain.Element), new());
    }

    // The plain problem is the same mesh with straight edges, closed by walls.
    private static void Holey()
    {
        var model = Model.Create(CaseFile.Read("benchmarks/cases/holey.toml").Problem);
        WaveSystem open = model.System, closed = new(open.Mesh, open.Media, open.Walls);
        WaveSystem plain = closed with { Mesh = new(open.Mesh.Shape, open.Mesh.Vertices, open.Mesh.CellVertices) };
        WaveSystem straight = plain.WithLayer(open.Layer! with { RealStretch = default }, model.Element.Order);
        var options = new SteppingOptions { Sources = model.Sources };
        double[] rates = Timing.InTurns([.. new[] { plain, closed, straight, open }.Select(system =>
            (Func<double>)(() => Cavity.Step(new Discretization(system, model.Element), options: options).Rate))]);
        Table.Row("the holey guide, straight and closed", $"100%, {rates[0]:0.00e0} unknowns/s");
        foreach (var (name, rate) in rates.Skip(1)
            .Zip(["its curved cells", "its PML", "both"], (rate, name) => (name, rate)))
        {
            Table.Row($"the holey guide with {name}", $"{100 * rate / rates[0]:F0}%");
        }

        Table.Row(
            "its stable step with the PML, of that without", $"{100 * StableStep(open) / StableStep(closed):F0}%");

        double StableStep(WaveSystem system)
        {
            using var backend = new ManagedBackend(1);
            using ITimeStepper stepper =
                TimeSteppers.Create(new Discretization(system, model.Element), backend, options);
            return stepper.StableStep;
        }
    }

    private static void Kept(string name, Discretization plain, Discretization with, SteppingOptions options)
    {
        double[] rates = Timing.InTurns(() => Cavity.Step(plain).Rate, () => Cavity.Step(with, options: options).Rate);
        Table.Row(name, $"{100 * rates[1] / rates[0]:F0}%");
    }

    // The layer along the top that a tenth of the cells reach into.
    private static BoxLayer InATenth(Mesh mesh) => new(
        1 - Enumerable.Range(0, mesh.CellCount)
            .Select(cell => Enumerable.Range(0, 3).Max(corner => mesh.Vertex(cell, corner).Y))
            .OrderDescending()
            .ElementAt(mesh.CellCount / 10),
        BoxSides.Top,
        mesh.BoundingBox());

    private static double WholeRun(double size, int steps, string keys, params string[] flags)
    {
        string[] command = [Outside.Kite, .. Cavity.RunArguments(size, steps, keys), "--threads", "1", .. flags];
        return Timing.Seconds(() => Outside.Run(command));
    }
}
