using System.Numerics;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Waveguides;

namespace KiteVerify.Problems.Review;

/// <summary>
/// Warns of waveguide ports whose modes do not describe their guides, and of scattering parameters S that cannot be
/// right. A channel is one mode of one port, and a mode's tail is its evanescent part outside the guide's core.
/// </summary>
internal static class GuideAdvice
{
    /// <summary>The largest share of a mode's power that may pass beside its port. S errs by about as much.</summary>
    private const double Tail = 1e-4;

    /// <summary>
    /// The tolerance for the power that leaves the ports beyond what entered, as a share of that. A tenth of it is the
    /// tolerance for an incoming amplitude that should be zero.
    /// </summary>
    private const double Stray = 1e-2;

    /// <summary>Returns the warnings about the ports themselves, which are known before anything is solved.</summary>
    public static IEnumerable<string> Find(Model model) => model.Ports is not { } ports ? [] :
        from guide in ports.Guides
        from fault in Faults(model, ports, guide)
        select guide.Port.Origin.Locate($"port {Names.Quote(guide.Port.Name)} {fault}");

    /// <summary>
    /// Returns the warnings that the results show: a gain in power, waves that come in unasked, and a pulse that is too
    /// weak.
    /// </summary>
    /// <param name="isRun">Whether the results come from a run in time rather than from steady states.</param>
    public static IEnumerable<string> Of(Scattering? result, Model model, bool isRun)
    {
        if (result is not { Columns.Count: > 0 })
        {
            yield break;
        }

        // Names the frequency at which the values are greatest.
        string At(double[] values) =>
            Wording.Frequency(result.Ports.Frequencies[Array.IndexOf(values, values.Max())], model);

        // Sums the squared amplitudes of these modes at each frequency.
        double[] Powers(Func<string, IReadOnlyList<Complex>> wave, IEnumerable<string> modes) =>
            modes.Select(wave).Aggregate(
                new double[result.Ports.Omegas.Length],
                (sums, values) => [.. sums.Zip(values, (sum, z) => sum + z.Magnitude * z.Magnitude)]);
        double[] total =
            result.Columns.Select(from => Powers(to => result.S(to, from), result.Modes)).MaxBy(sums => sums.Max())!;
        if (!(total.Max() < 1 + Stray))
        {
            yield return $"at {At(total)}, {Wording.Number(total.Max())} times the power that enters leaves the ports. "
                + (isRun ? "Let the run decay further, or keep the band clear of a cut-off."
                    : "Lengthen the ports, or raise the order.");
        }

        double[] sent = Powers(result.Incoming, result.Columns);
        double[] returned = [.. Powers(result.Incoming, result.Modes.Except(result.Columns))
            .Zip(sent, (other, own) => own > 0 ? Math.Sqrt(other / own) : 0)];
        if (returned.Max() > Stray / 10)
        {
            yield return $"at {At(returned)}, modes that were not launched enter with "
                + $"{Wording.Down(returned.Max())} of the "
                + "launched amplitude, and S may err by as much. Thicken the PML, let the guides meet it "
                + "squarely, let the run "
                + "decay further, or use `kite solve`.";
        }

        double[] weakness = [.. sent.Select(power => power > 0 ? sent.Max() / power : 0)];
        if (isRun && weakness.Max() > 1e6)
        {
            yield return $"the pulse has next to no power at {At(weakness)}, so S is noise there. Shorten it, "
                + "or leave out its signal.";
        }
    }

    /// <summary>
    /// Returns the faults of one port, each as the rest of a sentence that starts with the port's name.
    /// </summary>
    private static IEnumerable<string> Faults(Model model, PortSet ports, Guide guide)
    {
        string Show(double omega) => Wording.Frequency(omega / Math.Tau * model.Scales.Frequency, model);
        Channel[] channels = Array.FindAll(ports.Channels, channel => channel.Guide == guide);
        foreach (Channel channel in channels)
        {
            double[] closed = Array.FindAll(ports.Omegas, omega => !channel.Mode(omega).Propagates);
            if (closed.Length > 0)
            {
                yield return $"has mode {channel.Number} below cut-off "
                    + (closed.Length == 1 ? $"at {Show(closed[0])}"
                        : $"from {Show(closed.Min())} to {Show(closed.Max())}")
                    + ". It carries no power there, so its S-parameters are given as 0. "
                    + (guide.Section.IsOpen && channel.Number == 1
                        ? "Let the port reach from wall to wall, or well into the cladding on both sides."
                        : "Raise the frequency, or ask for fewer modes.");
            }
        }

        var modes = (from channel in channels
                     from omega in ports.Omegas
                     where channel.Mode(omega).Propagates
                     select (channel.Number, Omega: omega, Mode: channel.Mode(omega))).ToArray();
        double Lost(GuidedMode mode) => (1 - guide.Coverage(mode)).Magnitude;
        if (modes.Length > 0)
        {
            var widest = modes.MaxBy(each => Lost(each.Mode));
            if (Lost(widest.Mode) > Tail)
            {
                yield return $"is too short for the tail of mode {widest.Number}: at {Show(widest.Omega)}, "
                    + $"{Wording.Down(Lost(widest.Mode))} of its power passes beside it or in the PML, and S may "
                    + "err by as much. Lengthen the port, and the mesh if need be.";
            }
        }

        // A change of the guide near the port matters only where some mode carries power.
        double Share(Point at) => modes.Select(each => each.Mode.Profile(guide.Section.Coordinate(at)))
            .Select(value => (value.Phi * value.Chi).Magnitude * guide.Section.Length).DefaultIfEmpty(1).Max();
        Point[] changes = [.. guide.Planes.Changes.Where(at => Share(at) > Tail).Take(1)];
        if (changes.Length > 0 || !guide.Planes.IsSquare)
        {
            yield return "cuts a guide that is not uniform: "
                + (changes is [var at] ? $"it changes at {Wording.Position(at)}" : "a wall meets the port obliquely")
                + ". Put the port at right angles across a straight stretch that is a few cells long.";
        }

        if (guide.Planes.IsOnBoundary && guide.Section.IsOpen)
        {
            yield return "lies on the boundary but does not reach from wall to wall, so it reflects a part of "
                + "any radiation. "
                + "Put the port of an open guide inside, in front of a PML.";
        }
    }
}
