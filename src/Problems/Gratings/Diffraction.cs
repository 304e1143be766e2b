using KiteVerify.Problems.Models;
using KiteVerify.Problems.Review;

namespace KiteVerify.Problems.Gratings;

/// <summary>
/// The diffraction orders into which a grating (a cell that is periodic in one direction) sends a plane wave. Along the
/// lattice vector, order m has the incident wave number plus 2πm / period. Orders that propagate at none of the
/// frequencies are left out. <c>SteadyState.Orders</c> gives this result.
/// </summary>
public sealed class Diffraction
{
    private const double MostImbalance = 1e-6;

    internal Diffraction(Model model, OrderReading[] readings)
    {
        SortedDictionary<int, DiffractionOrder> Side(bool transmitted) => new(readings
            .SelectMany((reading, index) => reading.Orders.Select(order => (Index: index, Order: order)))
            .Where(entry => entry.Order.IsTransmitted == transmitted)
            .GroupBy(entry => entry.Order.Order)
            .ToDictionary(same => same.Key, same => new DiffractionOrder(readings.Length, same)));
        Reflected = Side(transmitted: false);
        Transmitted = Side(transmitted: true);
        Warnings = [.. Doubts(model, readings)];
    }

    /// <summary>The reflected orders, by their number m.</summary>
    public IReadOnlyDictionary<int, DiffractionOrder> Reflected { get; }

    /// <summary>
    /// The transmitted orders, by their number m. There are none if a mirror or a metal lies behind the grating.
    /// </summary>
    public IReadOnlyDictionary<int, DiffractionOrder> Transmitted { get; }

    internal IReadOnlyList<string> Warnings { get; }

    /// <summary>Warns if the power does not balance, or if the medium behind the grating is lossy.</summary>
    private static IEnumerable<string> Doubts(Model model, OrderReading[] readings)
    {
        IReadOnlyList<double> frequencies = model.Problem.Monitors!.Frequencies;
        var (index, worst) = readings.Select(reading => Math.Abs(reading.Imbalance)).Index().MaxBy(entry => entry.Item);
        if (!(worst < MostImbalance))
        {
            yield return $"at {Wording.Frequency(frequencies[index], model)} the orders and the absorption miss the "
                + $"incident power by {Wording.Down(worst)} of it: the cells of an open side do not resolve the field "
                + "there. Move that side away from the grating, or refine the mesh.";
        }

        if (model.Grating!.Sides is [_, var exit] && frequencies
            .Select(frequency => model.Grating.Beyond(exit, Math.Tau * frequency / model.Scales.Frequency))
            .Any(medium => !medium.IsTransparent && (medium.Epsilon * medium.Mu).Real > 0))
        {
            yield return "the medium behind the grating is lossy, so the transmitted orders depend on where they are "
                + $"taken: at the edge of the cell, {Wording.Position((exit.Level - exit.Layer) * exit.Normal)}. "
                + "What is lost before that, and an order that fades to 1e-4 within the PML, count as absorbed.";
        }
    }
}

/// <summary>
/// One diffraction order of a grating. Each list has a value for each of the monitors' frequencies. Where the order
/// does not propagate, its efficiency is 0 and its phase and angle are NaN.
/// </summary>
public sealed class DiffractionOrder
{
    internal DiffractionOrder(int count, IEnumerable<(int Index, LeavingOrder Order)> entries)
    {
        var known = entries.ToDictionary();
        double[] Each(Func<LeavingOrder, double> value, double absent) =>
            [.. Enumerable.Range(0, count)
                .Select(index => known.TryGetValue(index, out var order) ? value(order) : absent)];
        Efficiency = Each(order => order.Efficiency, 0);
        Phase = Each(order => double.RadiansToDegrees(order.Phase), double.NaN);
        Angle = Each(order => double.RadiansToDegrees(order.Direction), double.NaN);
    }

    /// <summary>The share of the incident power that the order carries.</summary>
    public IReadOnlyList<double> Efficiency { get; }

    /// <summary>
    /// The phase of the order's scalar field (Hz, Ez or p) relative to that of the incident wave, in degrees. Both
    /// waves are continued to the origin for this.
    /// </summary>
    public IReadOnlyList<double> Phase { get; }

    /// <summary>The order's direction of travel, in degrees from +x toward +y.</summary>
    public IReadOnlyList<double> Angle { get; }
}
