using System.Numerics;
using System.Text.Json;
using KiteVerify.Formats.Pictures;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Waveguides;

namespace KiteVerify.Formats.Results;

/// <summary>
/// Reports the results of waveguide ports, for a run or for steady states: the modes' profiles and effective indices,
/// the waves that enter and leave, and the S-parameters. It writes CSV files, a Touchstone file if all of S is known,
/// charts, JSON and lines of the summary.
/// </summary>
internal sealed class PortReport(Scattering result, Model model, ResultFolder folder, bool draws)
{
    private const int ProfilePoints = 400;
    private const int MostPrinted = 16;

    private readonly SpectraWriter writer = new(folder, model, result.Ports.Frequencies);

    // These are the known entries of S, column after column. Each is named "to,from" and has a value for each
    // frequency.
    private readonly (string Name, IReadOnlyList<Complex> Values)[] entries =
        [.. from column in result.Columns from row in result.Modes select ($"{row},{column}", result.S(row, column))];

    /// <summary>The files that this report may write, with wildcards.</summary>
    public static IReadOnlyList<string> Patterns { get; } =
        ["s-parameters.*", "s-phase.png", "ports.csv", "port-*.csv", "port-*.png"];

    private PortSet Ports => result.Ports;

    /// <summary>The index of the frequency at which modes are shown.</summary>
    private int Middle => Ports.Omegas.Length / 2;

    private string AtMiddle => $"at {TextTable.Quantity(Ports.Frequencies[Middle], model.Scales.FrequencyUnit)}";

    public void WriteFiles()
    {
        writer.WriteCsv("ports.csv", [.. result.Modes.SelectMany(mode =>
            Series(mode).SelectMany(part => Parts($"{mode}.{part.Name}", part.Values)))]);
        foreach (var (index, guide) in Ports.Guides.Index())
        {
            WriteProfiles(guide, $"port-{index + 1}");
        }

        if (entries.Length == 0)
        {
            return;
        }

        writer.WriteCsv("s-parameters.csv",
            [.. entries.SelectMany(entry => Parts($"S({entry.Name.Replace(",", " from ")})", entry.Values))]);
        if (result.Columns.Count == result.Modes.Count)
        {
            folder.WriteText(Touchstone.FileName(result), Touchstone.Text(result));
        }

        if (draws && folder.IsWriter)
        {
            // Of a large matrix, only the column of the launched mode is drawn.
            (string, double[])[] Curves(Func<Complex, double> part) =>
            [
                .. from entry in entries
                   where entries.Length <= 4 || entry.Name.EndsWith(
                       $",{(Ports.Launched ?? Ports.Channels[0]).Name}", StringComparison.Ordinal)
                   select (entry.Name, entry.Values.Select(value => value == 0 ? double.NaN : part(value)).ToArray()),
            ];
            writer.Draw("s-parameters.png", "S-parameters", "magnitude [dB]", Curves(Decibels));
            writer.Draw("s-phase.png", "S-parameters", "phase [degrees]", Curves(value =>
                double.RadiansToDegrees(value.Phase)));
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        json.Object("s", () => WriteComplex(json, entries));
        json.Object("ports", () =>
        {
            foreach (Channel channel in Ports.Channels)
            {
                json.Object(channel.Name, () =>
                {
                    json.Numbers("direction", [channel.Guide.Planes.Inward.X, channel.Guide.Planes.Inward.Y]);
                    WriteComplex(json, Series(channel.Name));
                });
            }
        });
    }

    public void WriteSummary(TextTable summary)
    {
        foreach (Channel channel in Ports.Channels)
        {
            GuidedMode mode = channel.Mode(Ports.Omegas[Middle]);
            var (x, y) = channel.Guide.Planes.Inward;
            string loss =
                Math.Abs(mode.Index.Imaginary) > 1e-13 ? $" + {TextTable.Quantity(mode.Index.Imaginary)}i" : "";
            string state = mode.Propagates
                ? $"effective index {TextTable.Quantity(mode.Index.Real, format: "G10")}{loss}"
                : "below cut-off";
            int guided = channel.Guide.Propagating(Ports.Omegas[Middle]);
            var inward = new Point(Math.Round(x, 4) + 0.0, Math.Round(y, 4) + 0.0);
            string launched = channel == Ports.Launched ? "; launched" : "";
            summary.Add(
                $"mode {channel.Name}", $"{state} {AtMiddle}, of {guided} guided; enters toward {inward}{launched}");
        }

        foreach (var (name, values) in entries.Take(MostPrinted).Where(entry => entry.Values[Middle] != 0))
        {
            summary.Add($"S {name}", $"{TextTable.Quantity(Decibels(values[Middle]), "dB", "F4")}, "
                + $"{TextTable.Quantity(double.RadiansToDegrees(values[Middle].Phase), "degrees", "F2")} {AtMiddle}");
        }
    }

    /// <summary>Writes each list of complex numbers as a JSON object with the arrays "re" and "im".</summary>
    private static void WriteComplex(Utf8JsonWriter json, (string Name, IReadOnlyList<Complex> Values)[] lists)
    {
        foreach (var (name, values) in lists)
        {
            json.Object(name, () =>
            {
                json.Numbers("re", values.Select(value => value.Real));
                json.Numbers("im", values.Select(value => value.Imaginary));
            });
        }
    }

    private static double Decibels(Complex value) => 20 * Math.Log10(value.Magnitude);

    /// <summary>Splits complex values into the two columns NAME.re and NAME.im.</summary>
    private static (string, double[])[] Parts(string name, IEnumerable<Complex> values) =>
        [($"{name}.re", [.. values.Select(value => value.Real)]),
            ($"{name}.im", [.. values.Select(value => value.Imaginary)])];

    private (string Name, IReadOnlyList<Complex> Values)[] Series(string mode) =>
        [("effective_index", result.EffectiveIndex(mode)), ("incoming", result.Incoming(mode)),
            ("outgoing", result.Outgoing(mode))];

    /// <summary>
    /// Writes and draws the scalar field across a port for each mode that propagates at the middle frequency, scaled to
    /// unit mean power.
    /// </summary>
    private void WriteProfiles(Guide guide, string file)
    {
        double[] along =
            [.. Enumerable.Range(0, ProfilePoints + 1).Select(i => guide.Section.Length * i / ProfilePoints)];
        ScaledField scalar = model.Fields[2];
        (string Name, Complex[] Values)[] profiles =
        [
            .. from channel in Ports.Channels
               let mode = channel.Mode(Ports.Omegas[Middle])
               where channel.Guide == guide && mode.Propagates
               let unit = mode.UnitPower * scalar.Scale / Math.Sqrt(model.Scales.Power)
               select (channel.Name, Array.ConvertAll(along, s => unit * mode.Profile(s).Phi)),
        ];
        (string Name, double[] Values)[] columns =
            [.. profiles.SelectMany(mode => Parts($"{mode.Name}.{scalar.Name}", mode.Values))];
        Csv.Write(
            folder,
            $"{file}.csv",
            ["distance", "x", "y", .. columns.Select(column => column.Name)],
            along.Select((s, i) => (double[])[s, guide.Section.At(s).X, guide.Section.At(s).Y,
                .. columns.Select(column => column.Values[i])]));
        if (draws && folder.IsWriter && profiles.Length > 0)
        {
            var chart = new Chart(
                $"Modes of port {Names.Quote(guide.Port.Name)} {AtMiddle}",
                Scales.Label("distance along the port", model.Scales.LengthUnit),
                scalar.Label);
            foreach (var profile in profiles)
            {
                chart.Add(Names.Printable(profile.Name), along, profile.Values.Select(value => value.Real));
            }

            chart.Draw().Save(folder.PathOf($"{file}.png"));
        }
    }
}
