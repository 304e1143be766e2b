using System.Globalization;
using System.Text.Json;
using KiteVerify.Problems.Gratings;

namespace KiteVerify.Formats.Results;

/// <summary>
/// Reports a grating's diffraction orders for <c>kite solve</c>, as orders.csv, charts, JSON and lines of the summary.
/// R(m) names the reflected order m, and T(m) the transmitted one.
/// </summary>
internal sealed class OrdersReport(Diffraction diffraction)
{
    private const int MostShown = 10;

    /// <summary>The files that this report may write.</summary>
    public static IReadOnlyList<string> Patterns { get; } = ["orders.csv", "orders.png", "order-phases.png"];

    private (string Name, DiffractionOrder Order)[] All =>
    [
        .. diffraction.Reflected.Select(entry => ($"R({Name(entry.Key)})", entry.Value)),
        .. diffraction.Transmitted.Select(entry => ($"T({Name(entry.Key)})", entry.Value)),
    ];

    /// <summary>
    /// The orders with the highest efficiencies, which the charts and the summary show, in their usual sequence.
    /// </summary>
    private (string Name, DiffractionOrder Order)[] Strongest =>
        [.. All.Intersect(All.OrderByDescending(entry => entry.Order.Efficiency.Max()).Take(MostShown))];

    public void WriteFiles(SpectraWriter writer, bool draws)
    {
        writer.WriteCsv("orders.csv", [.. All.SelectMany(entry => new (string, double[])[]
        {
            ($"{entry.Name}.efficiency", [.. entry.Order.Efficiency]),
            ($"{entry.Name}.phase [deg]", [.. entry.Order.Phase]),
            ($"{entry.Name}.angle [deg]", [.. entry.Order.Angle]),
        })]);
        if (draws)
        {
            (string, double[])[] Curves(Func<DiffractionOrder, IEnumerable<double>> values) =>
                [.. Strongest.Select(entry => (entry.Name, values(entry.Order).ToArray()))];
            writer.Draw("orders.png", "Diffraction orders", "share of the incident power",
                Curves(order => order.Efficiency));
            writer.Draw("order-phases.png", "Phases of the orders", "phase at the origin [deg]",
                Curves(order => order.Phase));
        }
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        WriteQuantity(json, "orders", order => order.Efficiency);
        WriteQuantity(json, "order_phases", order => order.Phase);
        WriteQuantity(json, "order_angles", order => order.Angle);
    }

    public void WriteSummary(TextTable summary, MonitorReport monitors)
    {
        summary.Add("plane wave", "the fields are the total ones, and the orders are shares of its power");
        foreach (var (name, order) in Strongest)
        {
            summary.Add($"order {name}", monitors.Greatest([.. order.Efficiency], ""));
        }
    }

    private static string Name(int order) => order.ToString(CultureInfo.InvariantCulture);

    /// <summary>Writes one quantity of all reflected and all transmitted orders as a JSON object.</summary>
    private void WriteQuantity(Utf8JsonWriter json, string name, Func<DiffractionOrder, IEnumerable<double>> values)
    {
        void WriteSide(string side, IReadOnlyDictionary<int, DiffractionOrder> orders) => json.Object(side, () =>
        {
            foreach (var (number, order) in orders)
            {
                json.Numbers(Name(number), values(order));
            }
        });

        json.Object(name, () =>
        {
            WriteSide("reflected", diffraction.Reflected);
            WriteSide("transmitted", diffraction.Transmitted);
        });
    }
}
