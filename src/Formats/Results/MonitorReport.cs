using System.Numerics;
using System.Text.Json;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Monitoring;

namespace KiteVerify.Formats.Results;

/// <summary>
/// Reports what a problem's monitors measured, as CSV files, charts, JSON and lines of the summary: the complex fields
/// at probes and along curves, the flux and the cross section of curves, and the far field. It serves both the Fourier
/// transforms of <c>kite run</c> and the steady states of <c>kite solve</c>.
/// </summary>
internal sealed class MonitorReport(Transforms transforms, ResultFolder folder, bool draws)
{
    private static readonly string[] PositionColumns = ["distance", "x", "y"];

    private readonly Model model = transforms.Plan.Model;
    private readonly SpectraWriter writer = new(folder, transforms.Plan.Model, transforms.Frequencies);
    private readonly FarFieldReport? far = transforms.FarField is null ? null : new(transforms, transforms.FarField);

    /// <summary>The monitored frequencies in words, for the summary.</summary>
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

    /// <summary>Writes the members of the object "monitors", which the caller has opened.</summary>
    public void WriteJson(Utf8JsonWriter json)
    {
        json.Numbers("frequencies", Monitors.Frequencies);
        far?.WriteJson(json);
        json.Object("units", () => WriteUnits(json));
        WriteObject(json, "probes", Probes.Select(probe => probe.Name), (name, point) =>
            json.Object(name, () => WriteProbe(json, point)));
        WriteObject(json, "fields", Monitors.Fields, (name, index) => json.WriteString(name, CurveFile(index)));
        WriteObject(json, "flux", Monitors.Flux, (name, _) => json.Numbers(name, transforms.Flux(name)));
        WriteObject(json, "direction", Monitors.Flux, (name, _) =>
            json.WriteString(name, transforms.Plan.Curves[name].Direction));
        if (model.Incident is not null)
        {
            WriteObject(json, "cross_section", Monitors.Flux, (name, _) =>
                json.Numbers(name, transforms.CrossSection(name)));
        }
    }

    public void WriteSummary(TextTable summary)
    {
        far?.WriteSummary(summary, this);
        foreach (string name in Monitors.Flux)
        {
            summary.Add(
                $"flux {name}",
                $"counted {transforms.Plan.Curves[name].Direction}; {Greatest(transforms.Flux(name), FluxUnit)}");
        }
    }

    /// <summary>
    /// Takes a value for each frequency, and says in words which is greatest in magnitude, and at which frequency.
    /// </summary>
    public string Greatest(double[] values, string unit)
    {
        var (value, frequency) = values.Zip(Monitors.Frequencies).MaxBy(entry => Math.Abs(entry.First));
        return $"greatest at {Show(frequency)}: {TextTable.Quantity(value, unit)}";
    }

    private static string CurveFile(int index) => $"fourier-curve-{index + 1}.csv";

    /// <summary>Writes a JSON object, and calls an action with the name and the index of each member.</summary>
    private static void WriteObject(Utf8JsonWriter json, string name, IEnumerable<string> members,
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

    /// <summary>Returns the real and the imaginary part of each field component at a monitored point.</summary>
    private IEnumerable<double> FieldParts(int point, int frequency) =>
        model.Fields.Select(field => transforms.Field(field, point, frequency)).SelectMany(value =>
            (double[])[value.Real, value.Imaginary]);

    /// <summary>Writes the fields along a curve, with a row for each frequency and each point.</summary>
    private void WriteAlong(MonitoredCurve curve, string file)
    {
        string[] columns =
        [
            writer.FrequencyLabel,
            .. PositionColumns.Select(name => Scales.Label(name, model.Scales.LengthUnit)),
            .. FieldColumns($"{curve.Name}."),
        ];
        IEnumerable<double[]> rows =
            from frequency in Monitors.Frequencies.Index()
            from point in curve.Points.Index()
            let at = point.Item
            let parts = FieldParts(curve.First + point.Index, frequency.Index)
            select (double[])[frequency.Item, at.Distance, at.Position.X, at.Position.Y, .. parts];
        Csv.Write(folder, file, columns, rows);
    }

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
            string fluxLabel = Scales.Label(IsSteady ? "mean power" : "energy per unit frequency", FluxUnit);
            writer.Draw("flux.png", "Flux", fluxLabel, flux);
            string widthLabel = Scales.Label("flux over incident intensity", writer.WidthUnit);
            writer.Draw("cross-section.png", "Cross section", widthLabel, widths);
        }
    }

    private void WriteUnits(Utf8JsonWriter json)
    {
        (string Name, string Unit)[] units =
        [
            ("flux", FluxUnit),
            ("cross_section", writer.WidthUnit),
            .. model.Fields.Select(field => (field.Name, UnitOf(field))),
        ];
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
