using System.Text.Json;

namespace KiteVerify.Benchmarks;

/// <summary>
/// Devices by whole processes beside Meep. The times on one core include Gmsh; the last is of a repeated run,
/// which finds its mesh kept. kite takes the lowest order that meets the error, and draws only where that is said.
/// Errors in f and Q are relative and the worst of the modes; that in T is the largest over the largest T.
/// </summary>
internal static class DeviceSection
{
    // The coarsest grids found on which Meep meets each error, but for the holey cavity's at 1e-4.
    private static readonly (string Device, double Target, int Resolution)[] Rows =
    [
        ("ring", 1e-3, 18), ("ring", 1e-4, 56), ("coated", 1e-3, 35), ("coated", 1e-4, 50),
        ("holey", 1e-3, 30), ("holey", 1e-4, 60), ("bend", 1e-2, 17),
    ];

    public static void Run()
    {
        Table.Head(
            "Device", "Asked", "Program", "Error in f or T", "Error in Q", "Seconds on one core", "Meep's over these",
            "With pictures", "Repeated, on all cores");
        foreach (var rows in Rows.GroupBy(row => row.Device))
        {
            var ways = new List<Way> { new(rows.Key, rows.Key == "bend" ? "transmission" : "run") };
            foreach (var (device, target, resolution) in rows)
            {
                ways.ForEach(way => way.Reach(target));

                // All take turns, so that a slow spell of the machine does not fall on one program alone.
                Errors errors = default;
                double[] seconds = Timing.OfJobs(
                    [() => errors = Meep(device, resolution), .. ways.SelectMany(way => way.Jobs)]);
                double meep = seconds[0];
                string program = $"Meep, resolution {resolution}{(errors.Main > target ? ", which misses it" : "")}";
                Table.Row([device, $"{target:0e0}", program, .. errors.Cells, $"{meep:F2}", "", "", ""]);
                foreach (var (way, times) in ways.Zip(seconds[1..].Chunk(ways[0].Jobs.Length)))
                {
                    Table.Row([device, $"{target:0e0}", .. way.Cells(times, meep)]);
                }

                // The tighter row also shows the frequency domain.
                ways.Add(new(device, "eigen"));
            }
        }
    }

    private static Errors Meep(string device, int resolution)
    {
        if (device == "bend")
        {
            string values = Outside.Meep("meep_bend.py", resolution).After("transmission");
            return OfTransmission(JsonElement.Parse($"[{values}]"));
        }

        string output = Outside.Meep("meep_devices.py", device, resolution);
        return new(output.Number("frequency_error"), output.Number("q_error"));
    }

    private static Errors OfTransmission(JsonElement found)
    {
        double[] exact = Numbers(Reference("benchmarks/cases/bend.json", "transmission"));
        return new(Numbers(found).Zip(exact, (value, truth) => Math.Abs(value - truth)).Max() / exact.Max(), null);
    }

    private static Errors OfModes(string device, (double F, double Q)[] found)
    {
        var pairs = Modes(Reference("tests/reference/devices.json", device))
            .Select(exact => (exact, found: found.DefaultIfEmpty().MinBy(mode => Math.Abs(mode.F - exact.F))))
            .ToList();
        return new(
            pairs.Max(pair => Math.Abs(pair.found.F / pair.exact.F - 1)),
            pairs.Max(pair => Math.Abs(pair.found.Q / pair.exact.Q - 1)));
    }

    private static (double F, double Q)[] Modes(JsonElement json) => json.TryGetProperty("ringdown", out var fit)
        ? [.. fit.GetProperty("resonances").EnumerateArray()
            .Select(line => (line.Number("frequency"), Value(line.GetProperty("q"))))]
        : [.. Numbers(json.GetProperty("frequencies")).Zip(Numbers(json.GetProperty("q")))];

    private static JsonElement Reference(string path, string key) =>
        JsonElement.Parse(File.ReadAllText(path)).GetProperty(key);

    private static double[] Numbers(JsonElement list) => [.. list.EnumerateArray().Select(Value)];

    // A Q too high to measure is null.
    private static double Value(JsonElement number) =>
        number.ValueKind == JsonValueKind.Null ? double.PositiveInfinity : number.GetDouble();

    private readonly record struct Errors(double Main, double? Q)
    {
        public string[] Cells => [$"{Main:0.0e0}", $"{Q:0.0e0}"];
    }

    /// <summary>One command on one device. Its order only rises.</summary>
    private sealed class Way(string device, string command)
    {
        private int order = 1;
        private Errors errors = new(double.PositiveInfinity, null);

        private string[] Arguments =>
        [
            command,
            command == "eigen" ? $"tests/reference/cases/{device}-modes.toml" : $"benchmarks/cases/{device}.toml",
            "--order", $"{order}", "--json", "--out", $"{Outside.Folder}/device", "--overwrite",
        ];

        /// <summary>From scratch on one core, the same with pictures, and repeated on all cores.</summary>
        public Action[] Jobs =>
        [
            () => Outside.Run([.. Outside.Remeshing, .. Outside.OneCore, Outside.Kite, .. Arguments, "--no-pictures"]),
            () => Outside.Run([.. Outside.Remeshing, .. Outside.OneCore, Outside.Kite, .. Arguments]),
            () => Outside.Run([Outside.Kite, .. Arguments, "--no-pictures"]),
        ];

        /// <summary>Raises the order until the error is at most the target.</summary>
        public void Reach(double target)
        {
            while (errors.Main > target)
            {
                order++;
                var result = JsonElement.Parse(Outside.Run([Outside.Kite, .. Arguments, "--no-pictures"]));
                errors = device == "bend"
                    ? OfTransmission(result.GetProperty("transmission"))
                    : OfModes(device, Modes(result));
            }
        }

        /// <param name="seconds">The times of its <see cref="Jobs"/>.</param>
        public string[] Cells(double[] seconds, double meep) =>
        [
            $"`./kite {command}`, order {order}", .. errors.Cells, $"{seconds[0]:F2}", $"{meep / seconds[0]:F1}",
            .. seconds[1..].Select(time => $"{time:F2} s: {meep / time:F1}"),
        ];
    }
}
