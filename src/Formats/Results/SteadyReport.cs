using System.Text.Json;
using KiteVerify.Formats.Pictures;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Steady;

namespace KiteVerify.Formats.Results;

/// <summary>
/// Reports the steady (time-harmonic) states of <c>kite solve</c> as files, JSON and lines of the summary. It writes
/// the powers and the fields itself, and leaves monitors, ports and diffraction orders to their own reports.
/// </summary>
internal sealed class SteadyReport(SteadyState state, ResultFolder folder, bool draws)
{
    private readonly Model model = state.Plan.Model;
    private readonly MonitorReport monitors = new(state.Readings.Transforms, folder, draws);
    private readonly OrdersReport? orders = state.Orders is null ? null : new(state.Orders);
    private readonly PortReport? ports =
        state.Readings.Ports is { } result ? new(result, state.Plan.Model, folder, draws) : null;

    /// <summary>
    /// The files that the command may write, with wildcards. They identify earlier results in a folder.
    /// </summary>
    public static IReadOnlyList<string> Patterns { get; } =
    [
        "fourier-*.csv", "flux.csv", "flux.png", "cross-section.png", "power.csv", "power.png",
        "field-*.*vtu", "field-*.png", "result.json", .. PortReport.Patterns, .. OrdersReport.Patterns,
        .. FarFieldReport.Patterns,
    ];

    private IReadOnlyList<double> Frequencies => state.Plan.Frequencies;

    /// <summary>
    /// The indices of the frequencies whose fields are written: all if they are few, and otherwise the one with the
    /// most energy.
    /// </summary>
    private int[] Shown =>
        Frequencies.Count <= SteadyState.MostKept ? [.. Enumerable.Range(0, Frequencies.Count)] : [state.Strongest];

    /// <summary>The power that each lossy region absorbs, at each frequency.</summary>
    private (string Name, double[] Values)[] Absorbed =>
        [.. state.Plan.Absorbers.Select(region => (region.Label, state.Absorbed(region.Label).ToArray()))];

    /// <summary>The supplied, radiated and absorbed power of the whole problem, at each frequency.</summary>
    private (string Name, double[] Values)[] Totals =>
    [
        .. model.Incident is null ? [("supplied", state.Supplied.ToArray())] : Array.Empty<(string, double[])>(),
        ("radiated", [.. state.Radiated]),
        ("absorbed", [.. state.Absorbed()]),
    ];

    /// <summary>Writes all tables, charts and fields. Every MPI rank must call this.</summary>
    public void WriteFiles()
    {
        monitors.WriteFiles();
        ports?.WriteFiles();
        var writer = new SpectraWriter(folder, model, Frequencies);
        orders?.WriteFiles(writer, draws && folder.IsWriter);
        (string Name, double[] Values)[] powers = [.. Totals, .. Absorbed.Select(part =>
            ($"{part.Name}.absorbed", part.Values))];
        writer.WriteCsv("power.csv", [
            .. powers.Select(power => (Scales.Label(power.Name, model.Scales.PowerUnit), power.Values)),
            .. Widths().Select(width =>
                (Scales.Label($"{width.Name}_cross_section", writer.WidthUnit), width.Values))]);
        if (draws && folder.IsWriter && Frequencies.Count > 1)
        {
            var curves = Absorbed.Length > 1 ? powers : Totals;
            writer.Draw("power.png", "Power", Scales.Label("mean power", model.Scales.PowerUnit), curves);
        }

        foreach (int index in Shown)
        {
            WriteField(index);
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        void Lists(string name, (string Name, double[] Values)[] lists) => json.Object(name, () =>
        {
            foreach (var list in lists)
            {
                json.Numbers(list.Name, list.Values);
            }
        });

        json.Object("monitors", () => monitors.WriteJson(json));
        orders?.WriteJson(json);
        ports?.WriteJson(json);
        Lists("power", Totals);
        Lists("absorbed", Absorbed);
        if (model.Incident is not null)
        {
            Lists("cross_sections", Widths());
        }

        json.Numbers("residuals", state.Errors);
        json.Strings("field_files", Shown.Select(FieldName));
    }

    public void WriteSummary(TextTable summary)
    {
        summary.Add("frequencies", monitors.Range);
        monitors.WriteSummary(summary);
        ports?.WriteSummary(summary);
        orders?.WriteSummary(summary, monitors);
        var powers = Totals.Concat(Absorbed.Select(part => ($"absorbed in {part.Name}", part.Values)));
        foreach (var (name, values) in powers)
        {
            if (values.Any(value => value != 0))
            {
                summary.Add(name, monitors.Greatest(values, model.Scales.PowerUnit));
            }
        }

        foreach (var (name, values) in Widths())
        {
            summary.Add($"{name} width", monitors.Greatest(values, model.Problem.Units.IsSI ? "m" : ""));
        }

        summary.Add("fields", Shown.Length == Frequencies.Count
            ? "at every frequency"
            : $"at {Show(Shown[0])}, where they are strongest; at all of up to {SteadyState.MostKept} frequencies");
    }

    private static string FieldName(int index) => $"field-{index + 1:D3}";

    private string Show(int index) => TextTable.Quantity(Frequencies[index], model.Scales.FrequencyUnit);

    /// <summary>
    /// Returns the scattered and the absorbed power over the plane wave's intensity. These are the cross sections,
    /// which in the plane are widths. There are none without a plane wave.
    /// </summary>
    private (string Name, double[] Values)[] Widths()
    {
        double[] Width(IEnumerable<double> power) =>
            [.. power.Zip(state.Readings.Transforms.Intensity(), (part, whole) => part / whole)];
        return model.Incident is null
            ? [] : [("scattering", Width(state.Radiated)), ("absorption", Width(state.Absorbed()))];
    }

    /// <summary>
    /// Writes the fields at one frequency. If the ranks divided the frequencies among them, each rank holds the whole
    /// field, and only rank 0 writes it.
    /// </summary>
    private void WriteField(int index)
    {
        var (real, imaginary) = state.Parts(index, 1);
        if (real.Communicator.Size > 1 || folder.IsWriter)
        {
            FieldFiles.WriteVtk(folder, $"{FieldName(index)}-re", real.Cells, model);
            FieldFiles.WriteVtk(folder, $"{FieldName(index)}-im", imaginary.Cells, model);
            if (draws)
            {
                string title = $"{(model.Incident is null ? "Field" : "Scattered field")} at frequency {Show(index)}"
                    + (FieldPicture.IsSigned(model) ? ", real part" : "");
                FieldFiles.WritePng(folder, FieldName(index), title, real, imaginary);
            }
        }
    }
}
