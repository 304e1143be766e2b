using KiteVerify.CellMethod;

namespace KiteVerify.Benchmarks;

/// <summary>What output, losses and a matched layer cost, as a share of the plain rate that is kept.</summary>
internal static class ExtrasSection
{
    private const string Probe = "probes = [{ name = 'a', at = [0.3, 0.4] }, { name = 'b', at = [0.7, 0.2] }]";
    private const string NoOutput = "output = { energy_interval = 1e9, pictures = false }\nsnapshots.enabled = false";

    public static void Run()
    {
        Table.Head("With", "Rate kept");
        foreach (var (size, steps) in new[] { (Cavity.StandardSize, 2000), (Cavity.StandardSize, 10_000), (2e4, 1_000_000) })
        {
            double kept = WholeRun(size, steps, NoOutput) / WholeRun(size, steps, Probe);
            Table.Row($"two probes, energy and snapshots at their defaults: whole process, {size:N0} unknowns, {steps:N0} steps", $"{100 * kept:F0}%");
        }

        foreach (int order in (int[])[2, 4, 6])
        {
            // One side, so that the layer and the cells that touch it are a tenth of the square.
            Discretization cavity = Cavity.Discretize(Cavity.StandardSize, order);
            double kept = Cavity.Step(cavity, options: new() { Layer = new(0.1, BoxSides.Top) }).Rate / Cavity.Step(cavity).Rate;
            Table.Row($"a PML on a tenth of the area, order {order}", $"{100 * kept:F0}%");
        }

        Discretization plain = Cavity.Discretize(Cavity.StandardSize, 4);
        double plainRate = Cavity.Step(plain).Rate;
        foreach (var (name, wall, medium) in new[]
        {
            ("absorbing walls all round", Wall.Absorbing, Medium.Vacuum),
            ("conductivity everywhere", Wall.VectorZero, Medium.Vacuum with { VectorLoss = 0.1 }),
            ("a formula for ε everywhere", Wall.VectorZero, Medium.Vacuum with { VectorMass = new(at => Matrix2.Isotropic(2 + at.X)) }),
        })
        {
            double rate = Cavity.Step(new Discretization(WaveSystem.Uniform(plain.System.Mesh, wall, medium), plain.Element)).Rate;
            Table.Row($"{name}, order 4", $"{100 * rate / plainRate:F0}%");
        }
    }

    private static double WholeRun(double size, int steps, string keys)
    {
        string[] command = [Outside.Kite, .. Cavity.RunArguments(size, steps, keys), "--threads", "1"];
        return Timing.Best(2, () => Outside.Run(command));
    }
}
