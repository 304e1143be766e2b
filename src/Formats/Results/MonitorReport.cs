using System.Numerics;
using System.Text.Json;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Monitoring;

namespace KiteVerify.Formats.Results;

/// <summary>
/// The transformed or steady fields at probes and along curves, and the flux and the cross sections of curves.
/// </summary>
internal sealed class MonitorReport(Transforms transforms, ResultFolder folder, bool draws)
{
    private static readonly string[] Places = ["distance", "x", "y"];

    private readonly Model model = transforms.Plan.Model;
    private readonly SpectraWriter writer = new(folder, transforms.Plan.Model, transforms.Frequencies);
    private readonly FarFieldReport? far = transforms.FarField is null ? null : new(transforms, transforms.FarField);

    public string Range => Monitors.Frequencies is [var only]
        ? Show(only)
        : $"{Monitors.Frequencies.Count} frequencies from {Show(Monitors.Frequencies.Min())} to "
            + $"{Show(Monitors.Frequencies.Max())}";

    private Monitors Monitors => transforms.Plan.Monitors;

    private IReadOnlyList<Probe> Probes => model.Problem.Probes;

    private bool IsSteady => transforms.Plan.AreSteady;

    private string FluxUnit => IsSteady ? model.Scales.PowerUnit : writer.FluxUnit;

    public void WriteFiles()
    {
        far?.WriteFiles(folder, writer, draws);
        if (Probes.Count > 0)
        {
            Csv.Write(
                folder,
                "fourier-probes.csv",
                [writer.FrequencyLabel, .. Probes.SelectMany(probe => FieldColumns($"{probe.Name}."))],
                Monitors.Frequencies.Select((frequency, k) =>
                    (double[])[frequency, .. Probes.SelectMany((_, point) => FieldParts(point, k))]));
        }

        foreach (var (index, name) in Monitors.Fields.Index())
        {
            WriteAlong(transforms.Plan.Curves[name], CurveFile(index));
        }

        if (Monitors.Flux.Count > 0)
        {
            WriteFlux();
        }
    }

    /// <summary>The members of "monitors".</summary>
    public void WriteJson(Utf8JsonWriter json)
    {
        json.Numbers("frequencies", Monitors.Frequencies);
        far?.WriteJson(json);
        json.Object("units", () => WriteUnits(json));
        Each(json, "probes", Probes.Select(probe => probe.Name), (name, point) =>
            json.Object(name, () => WriteProbe(json, point)));
        Each(json, "fields", Monitors.Fields, (name, index) => json.WriteString(name, CurveFile(index)));
        Each(json, "flux", Monitors.Flux, (name, _) => json.Numbers(name, transforms.Flux(name)));
        Each(json, "direction", Monitors.Flux, (name, _) =>
            json.WriteString(name, transforms.Plan.Curves[name].Direction));
        if (model.Incident is not null)
        {
            Each(json, "cross_section", Monitors.Flux, (name, _) => json.Numbers(name, transforms.CrossSection(name)));
        }
    }

    public void WriteSummary(TextTable summary)
    {
        far?.WriteSummary(summary, this);
        foreach (string name in Monitors.Flux)
        {
            summary.Add("flux "
                + $"{name}",
                $"counted {transforms.Plan.Curves[name].Direction}; {Greatest(transforms.Flux(name), FluxUnit)}");
        }
    }

    /// <summary>Of values by frequency.</summary>
    public string Greatest(double[] values, string unit) =>
        values.Zip(Monitors.Frequencies).MaxBy(entry => Math.Abs(entry.First)) is var (value, frequency)
            ? $"greatest at {Show(frequency)}: {TextTable.Quantity(value, unit)}"
            : "";

    private static string CurveFile(int index) => $"fourier-curve-{index + 1}.csv";

    private static void Each(Utf8JsonWriter json, string name, IEnumerable<string> members,
        Action<string, int> write) => json.Object(name, () =>
        {
            foreach (var (index, member) in members.Index())
            {
                write(member, index);
            }
        });

    private string Show(double frequency) => TextTable.Quantity(frequency, model.Scales.FrequencyUnit);

    private string UnitOf(ScaledField field) => field.Unit.Length == 0 || IsSteady ? field.Unit : $"{field.Unit}/Hz";

    private IEnumerable<string> FieldColumns(string prefix) =>
        from field in model.Fields
        from part in (string[])["re", "im"]
        select Scales.Label(
            $"{prefix}{field.Name}.{part}", UnitOf(field));

    private IEnumerable<double> FieldParts(int point, int frequency) =>
        model.Fields.Select(field => transforms.Field(field, point, frequency)).SelectMany(value =>
            (double[])[value.Real, value.Imaginary]);

    private void WriteAlong(MonitoredCurve curve, string file) => Csv.Write(
        folder,
        file,
        [writer.FrequencyLabel, .. Places.Select(name =>
            Scales.Label(name, model.Scales.LengthUnit)), .. FieldColumns($"{curve.Name}.")],
        from frequency in Monitors.Frequencies.Index()
        from point in curve.Points.Index()
        let at = point.Item
        select (double[])[frequency.Item, at.Distance, at.Position.X, at.Position.Y, .. FieldParts(curve.First
            + point.Index, frequency.Index)]);

    private void WriteFlux()
    {
        (string Name, double[] Values)[] flux = [.. Monitors.Flux.Select(name => (name, transforms.Flux(name)))];
        (string Name, double[] Values)[] widths =
            model.Incident is null ? [] : [.. Monitors.Flux.Select(name => (name, transforms.CrossSection(name)))];
        writer.WriteCsv("flux.csv", [
            .. flux.Select(curve => (Scales.Label($"{curve.Name}.flux", FluxUnit), curve.Values)),
            .. widths.Select(curve => (Scales.Label($"{curve.Name}.cross_section", writer.WidthUnit), curve.Values))]);
        if (draws && folder.IsWriter)
        {
            writer.Draw("flux.png", "Flux", Scales.Label(IsSteady
                ? "mean power" : "energy per unit frequency", FluxUnit), flux);
            writer.Draw("cross-section.png", "Cross section", Scales.Label(
                "flux over incident intensity", writer.WidthUnit), widths);
        }
    }

    private void WriteUnits(Utf8JsonWriter json)
    {
        (string Name, string Unit)[] units =
            [("flux", FluxUnit), ("cross_section", writer.WidthUnit), .. model.Fields.Select(field =>
                (field.Name, UnitOf(field)))];
        foreach (var (name, unit) in units.Where(entry => entry.Unit.Length > 0))
        {
            json.WriteString(name, unit);
        }
    }

    private void WriteProbe(Utf8JsonWriter json, int point)
    {
        foreach (ScaledField field in model.Fields)
        {
            Complex[] values = [.. Monitors.Frequencies.Select((_, frequency) =>
                transforms.Field(field, point, frequency))];
            json.Object(field.Name, () =>
            {
                json.Numbers("re", values.Select(value => value.Real));
                json.Numbers("im", values.Select(value => value.Imaginary));
            });
        }
    }
}
