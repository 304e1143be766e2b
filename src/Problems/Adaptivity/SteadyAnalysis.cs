using System.Numerics;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Steady;

namespace KiteVerify.Problems.Adaptivity;

/// <summary>
/// Lets the search for accuracy refine steady states. The tolerance applies to the fields at the probes and to the
/// powers, and to any S-parameters, diffraction orders and far field. Since a single probe or power may vanish, its
/// error is relative to the largest value of its kind at that frequency.
/// </summary>
/// <param name="made">A plan that already exists, and is reused if its own problem is solved.</param>
internal sealed class SteadyAnalysis(Backend backend, SteadyPlan? made = null) : Analysis<SteadyState>
{
    public override double Power => 0.5;

    public override SteadyState Solve(Model model) => new(
        ReferenceEquals(made?.Model.Problem, model.Problem) ? made! : new(model, backend.Communicator.Size), backend);

    public override void Validate(Model model)
    {
        if (model.System.IsClosed && model.Problem is { Probes.Count: 0, Ports.Count: 0, Monitors.Flux.Count: 0 })
        {
            throw new InputException("this case has no value for a tolerance to apply to. Add [[probes]].");
        }
    }

    public override IEnumerable<Point> Poles(Model model) =>
        model.Sources.Select(source => source.Support).OfType<PointSupport>().Select(point => point.At);

    public override IEnumerable<Quantity> Values(SteadyState result)
    {
        Model model = result.Plan.Model;
        (string Name, IReadOnlyList<double> Values)[] powers = Powers(result);
        for (int index = 0; index < result.Plan.Frequencies.Count; index++)
        {
            Complex[][] probes = [.. model.Problem.Probes.Select((_, point) => Sample(result, point, index))];
            double field = probes.SelectMany(parts => parts).Select(part => part.Magnitude).DefaultIfEmpty().Max();
            foreach (var (probe, parts) in model.Problem.Probes.Zip(probes))
            {
                yield return new($"probe {probe.Name}", field, parts);
            }

            double power = result.Plan.System.IsClosed
                ? Reactive(result, index)
                : powers.Max(one => Math.Abs(one.Values[index]));
            foreach (var (name, values) in powers)
            {
                yield return new(name, power, values[index]);
            }

            if (result.Readings.Ports is { } ports)
            {
                yield return new(
                    "s", 1, [.. from to in ports.Modes from lit in ports.Columns select ports.S(to, lit)[index]]);
            }

            if (result.Orders is { } orders)
            {
                yield return new("orders", 1, [.. orders.Reflected.OrderBy(order => order.Key)
                    .Concat(orders.Transmitted.OrderBy(order => order.Key))
                    .Select(order => order.Value.Efficiency[index])]);
            }

            if (result.Readings.FarField?.Amplitude(index) is { } far)
            {
                yield return new("far field", Math.Sqrt(far.Sum(value => Math.Pow(value.Magnitude, 2))), [.. far]);
            }
        }
    }

    /// <summary>
    /// Returns the fields at all frequencies if those are few. Otherwise it returns the fields at the highest frequency
    /// and at the frequency with the most energy.
    /// </summary>
    public override IEnumerable<LeadingField> Fields(SteadyState result)
    {
        var (frequencies, scales) = (result.Plan.Frequencies, result.Plan.Model.Scales);
        int[] leading = frequencies.Count <= SteadyState.MostKept
            ? [.. Enumerable.Range(0, frequencies.Count)]
            : [frequencies.Index().MaxBy(frequency => frequency.Item).Index, result.Strongest];
        foreach (int index in leading.Distinct())
        {
            // A resonance that moves by δω changes the response by Q δω / ω, where Q is its quality factor. Without
            // losses, Q has to be guessed.
            double omega = Math.Tau * frequencies[index] / scales.Frequency;
            double lost = Math.Abs(result.Radiated[index] + result.Absorbed()[index]) / scales.Power;
            var (real, imaginary) = result.Parts(index, 1);
            yield return new(real, imaginary) { Gain = energy => lost > 0 ? 1 + omega * energy / (4 * lost) : 30 };
        }
    }

    /// <summary>
    /// Returns ½ ∫ |f| |u| ds over all monitored curves, for the scalar f and the vector u. Where nothing lets energy
    /// out, all fluxes may vanish, so their errors are taken relative to this.
    /// </summary>
    private static double Reactive(SteadyState state, int index)
    {
        double Term(int point, double length)
        {
            Complex[] fields = Sample(state, point, index);
            double vector = fields[0].Magnitude + fields[1].Magnitude;
            return fields[2].Magnitude * vector * length * state.Plan.Model.Scales.Power / 2;
        }

        return state.Plan.Points.Curves.Values.Sum(curve =>
            curve.Points.Index().Sum(entry => Term(curve.First + entry.Index, entry.Item.Element.Length)));
    }

    /// <summary>Returns all field components at a monitored point and a frequency, in the solver's units.</summary>
    private static Complex[] Sample(SteadyState state, int point, int index) =>
        [.. state.Plan.Model.Fields.Select(field =>
            state.Readings.Transforms.Field(field, point, index) / field.Scale)];

    private static (string, IReadOnlyList<double>)[] Powers(SteadyState state) =>
    [
        .. state.Plan.Points.Monitors.Flux.Select(curve => ($"flux {curve}", state.Readings.Flux(curve))),
        .. state.Plan.Model.Incident is null
            ? [("supplied", state.Supplied)] : Array.Empty<(string, IReadOnlyList<double>)>(),
        ("radiated", state.Radiated),
        ("absorbed", state.Absorbed()),
        .. state.Plan.Absorbers.Select(region => ($"absorbed in {region.Label}", state.Absorbed(region.Label))),
    ];
}
