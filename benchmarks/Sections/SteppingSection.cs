using KiteVerify.Algebra.Dense;
using KiteVerify.Backends.Managed;
using KiteVerify.CellMethod.Assembly;

namespace KiteVerify.Benchmarks;

/// <summary>One core's rate beside Meep's and beside the same step through sparse matrices.</summary>
internal static class SteppingSection
{
    public static void Run()
    {
        int side = (int)Math.Sqrt(Cavity.StandardSize / 3);
        (string Name, Discretization Problem)[] ours =
        [
            ("kite, order 2", Cavity.Discretize(Cavity.StandardSize, 2)),
            ("kite, order 4", Cavity.Discretize(Cavity.StandardSize, 4)),
            ("kite, order 6, the paper's timing case", Cavity.Discretize(18_000, 6)),
        ];
        double Meep(string script) => Outside.Meep(script, side, 100).Number("dofs_per_second");
        double[] rates = Timing.InTurns(
            [() => Meep("meep_best_rate.py"), () =>
                Meep("meep_rate.py"), .. ours.Select(one => (Func<double>)(() => Cavity.Step(one.Problem).Rate))]);

        Table.Head(
            "One core", "Unknowns", "Unknowns/s", "Over Meep in vacuum", "Over Meep with ε", "State, bytes/unknown");
        void Row(string name, double unknowns, double rate, string bytes = "") =>
            Table.Row(
                name, $"{unknowns:N0}", Table.Rate(rate), $"{rate / rates[0]:F2}", $"{rate / rates[1]:F2}", bytes);

        Row("Meep, vacuum, best of three tilings", 3.0 * side * side, rates[0]);
        Row("Meep, ε = 2", 3.0 * side * side, rates[1]);
        foreach (var ((name, problem), rate) in ours.Zip(rates[2..]))
        {
            Row(name, problem.Unknowns(), rate, $"{Cavity.Step(problem).Bytes:F0}");
        }

        // The matrices take hundreds of bytes for each unknown, so a tenth of the size is already far out of cache.
        foreach (int order in (int[])[2, 4])
        {
            Discretization discretization = Cavity.Discretize(Cavity.StandardSize / 10, order);
            var (rate, bytes) = ThroughMatrices(discretization);
            Row($"CSR matrices, order {order}", discretization.Unknowns(), rate, $"{bytes:F0}");
        }
    }

    // The scalar mass is diagonal and left out, in the matrices' favour.
    private static (double Rate, double Bytes) ThroughMatrices(Discretization discretization)
    {
        using var backend = new ManagedBackend(1);
        SparseRows curlRows = discretization.AssembleCurl(),
            inverseRows = discretization.AssembleInverseMass(FieldKind.Electric);
        using IOperator curl = backend.CreateMatrix(curlRows), inverse = backend.CreateMatrix(inverseRows);
        double[] f = [.. Enumerable.Repeat(1.0, curl.Rows.Count)], fChange = new double[f.Length];
        double[] u = new double[curl.Columns.Count], load = new double[u.Length], uChange = new double[u.Length];
        double seconds = Timing.PerRepetition(steps =>
        {
            for (; steps > 0; steps--)
            {
                curl.ApplyTransposed(f, load);
                inverse.Apply(load, uChange);
                VectorMath.AddScaled(u, 1e-6, uChange);
                curl.Apply(u, fChange);
                VectorMath.AddScaled(f, -1e-6, fChange);
            }
        });
        return (discretization.Unknowns() / seconds,
            12.0 * (curlRows.Values.Length + inverseRows.Values.Length) / discretization.Unknowns());
    }
}
