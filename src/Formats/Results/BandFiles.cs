using System.Text.Json;
using KiteVerify.Formats.Pictures;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Lattices;

namespace KiteVerify.Formats.Results;

/// <summary>
/// Writes the results of <c>kite bands</c> as tables, a diagram and JSON. The parameter <c>all</c> holds one band
/// diagram, or one for each polarization along the same path of Bloch vectors.
/// </summary>
internal static class BandFiles
{
    /// <summary>
    /// The files that the command may write, with wildcards. They identify earlier results in a folder.
    /// </summary>
    public static IReadOnlyList<string> Patterns { get; } =
        ["bands.csv", "velocities.csv", "bands.png", "indicator*.vtu", "result.json"];

    public static void Write(ResultFolder folder, Bands[] all, bool pictures)
    {
        Scales scales = all[0].Model.Scales;
        string speed = all[0].Model.Problem.Units.IsSI ? "m/s" : "";
        WriteTable(folder, "bands.csv", all, [("", scales.FrequencyUnit)], (one, at) => one.Frequencies[at]);
        WriteTable(folder, "velocities.csv", all, [(" vx", speed), (" vy", speed)], (one, at) =>
            one.GroupVelocities[at].SelectMany(velocity => new[] { velocity.X, velocity.Y }));
        if (folder.IsWriter && pictures)
        {
            BandDiagram.Draw(all).Save(folder.PathOf("bands.png"));
        }
    }

    /// <summary>
    /// Adds the path and the bands to a JSON object. With both polarizations, the frequencies and gaps at the top level
    /// are those of both together, and each polarization has its own under "polarizations".
    /// </summary>
    public static void WriteJson(Utf8JsonWriter json, Bands[] all)
    {
        BandPath path = all[0].Path;
        json.WriteString("lattice", path.Zone.Kind);
        WriteRows(json, "vectors", path.Lattice.Vectors.Select(vector => new[] { vector.X, vector.Y }));
        json.Strings("path", path.Corners.Select(corner => corner.Label));
        WriteRows(json, "k", all[0].K.Select(k => new[] { k.K1, k.K2 }));
        WriteBands(json, all);
        if (all.Length > 1)
        {
            json.Object("polarizations", () =>
            {
                foreach (Bands one in all)
                {
                    json.Object(one.Model.Problem.Physics.Name, () => WriteBands(json, [one]));
                }
            });
        }
    }

    /// <summary>Adds the estimated errors, capped at 1, in the same order as the member "frequencies".</summary>
    /// <param name="errors">For each polarization, the errors of all its frequencies, point after point.</param>
    public static void WriteErrors(Utf8JsonWriter json, Bands[] all, IEnumerable<IReadOnlyList<double>> errors)
    {
        double[] ErrorsAt(int point)
        {
            // Each pair holds a frequency and its error.
            var pairs = all
                .Zip(errors, (one, own) => one.Frequencies[point].Zip(own.Skip(point * one.Frequencies[point].Count)))
                .SelectMany(bands => bands);
            return pairs.OrderBy(pair => pair.First).Select(pair => Math.Min(pair.Second, 1)).ToArray();
        }

        WriteRows(json, "errors", all[0].K.Select((_, point) => ErrorsAt(point)));
    }

    private static void WriteBands(Utf8JsonWriter json, Bands[] all)
    {
        WriteRows(json, "frequencies", Bands.Merged(all));
        json.WriteStartArray("group_velocities");
        for (int at = 0; at < all[0].K.Count; at++)
        {
            WriteRows(json, null, all.SelectMany(one => one.Frequencies[at].Zip(one.GroupVelocities[at]))
                .OrderBy(band => band.First).Select(band => new[] { band.Second.X, band.Second.Y }));
        }

        json.WriteEndArray();
        json.WriteStartArray("gaps");
        foreach (BandGap gap in Bands.CommonGaps(all))
        {
            json.WriteStartObject();
            json.WriteNumber("above_band", gap.AboveBand);
            json.Number("low", gap.Low);
            json.Number("high", gap.High);
            json.Number("ratio", gap.Ratio);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void WriteRows(Utf8JsonWriter json, string? name, IEnumerable<double[]> rows)
    {
        if (name is not null)
        {
            json.WritePropertyName(name);
        }

        json.WriteStartArray();
        foreach (double[] row in rows)
        {
            json.WriteStartArray();
            foreach (double value in row)
            {
                // Adding 0 turns −0 into 0.
                json.WriteNumberValue(value + 0.0);
            }

            json.WriteEndArray();
        }

        json.WriteEndArray();
    }

    /// <summary>
    /// Writes a CSV file with a row for each point of the path, and a column for each band and each of
    /// <paramref name="parts"/>, such as the two components of a velocity.
    /// </summary>
    private static void WriteTable(
        ResultFolder folder, string file, Bands[] all, (string Name, string Unit)[] parts,
        Func<Bands, int, IEnumerable<double>> values)
    {
        BandPath path = all[0].Path;
        IEnumerable<string> columns =
            from one in all
            from band in Enumerable.Range(1, one.Frequencies[0].Count)
            from part in parts
            let prefix = all.Length > 1 ? one.Model.Problem.Physics.Name : "band"
            select Scales.Label($"{prefix} {band}{part.Name}", part.Unit);
        Csv.Write(folder, file, ["k1", "k2", "kx", "ky", "distance", .. columns], path.Points.Select(Row));

        double[] Row(BandPoint point, int at)
        {
            var (kx, ky) = path.Lattice.WaveVector(point.Bloch);
            return [point.Bloch.X, point.Bloch.Y, kx, ky, path.Distances[at],
                .. all.SelectMany(one => values(one, at))];
        }
    }
}
