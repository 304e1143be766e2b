using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Monitoring;

namespace KiteVerify.Problems.Review;

/// <summary>
/// Reviews the spectra of a finished run. It warns of results that no passive device can give, and of results that are
/// noise, each with its likely cause.
/// </summary>
internal static class Plausibility
{
    // Under this share of the greatest incident power, what a run leaves out outweighs what it measures.
    private const double Weak = 1e-6;

    // The errors of a sound run can add this much to a share of the power.
    private const double Slack = 5e-3;

    /// <summary>
    /// Checks that the reflection R, the transmission T and the loss are possible shares of the incident power.
    /// </summary>
    /// <param name="energyLeft">
    /// The share of its peak energy that was left at the end, in the run with the device or in the reference run
    /// without it, whichever is greater.
    /// </param>
    public static IEnumerable<string> Of(TransmissionSpectrum spectrum, Model model, double energyLeft)
    {
        double greatest = spectrum.Incident.Max(Math.Abs);

        // A row is one frequency. This estimates the error that comes from ending the run before the fields are gone.
        double Truncation(int row) =>
            Math.Min(2 * Math.Sqrt(energyLeft * greatest / Math.Abs(spectrum.Incident[row])), 0.1);
        double[] loss = [.. spectrum.Loss];
        var faults =
            from row in Enumerable.Range(0, loss.Length)
            where Math.Abs(spectrum.Incident[row]) > Weak * greatest
            let passed = spectrum.Transmission[row]
            from share in new (string Name, double Value, double Excess)[]
            {
                ("R", spectrum.Reflection[row], -spectrum.Reflection[row]),
                ("T", passed, Math.Max(-passed, passed - 1)),
                ("loss", loss[row], -loss[row]),
            }
            where share.Excess > Slack + Truncation(row)
            orderby share.Name == "loss", share.Excess descending
            select $"{share.Name} = {Wording.Number(share.Value)} "
                + $"at {Wording.Frequency(spectrum.Frequencies[row], model)}";
        return
        [
            .. Unlit(spectrum.Incident, model),
            .. faults.Take(1).Select(fault =>
                $"{fault} is impossible in a passive device. The likely cause: {PortFault(model, energyLeft)}."),
        ];
    }

    /// <summary>
    /// Checks a run's S-parameters, and that no closed curve has a negative scattering cross section.
    /// </summary>
    public static IEnumerable<string> Of(Transforms transforms)
    {
        Model model = transforms.Plan.Model;
        Monitors monitors = transforms.Plan.Monitors;
        foreach (string warning in GuideAdvice.Of(transforms.Scattering, model, isRun: true))
        {
            yield return warning;
        }

        if (model.Incident is null || (monitors.Flux.Count == 0 && monitors.FarField is null))
        {
            yield break;
        }

        double[] intensity = transforms.Intensity();
        foreach (string warning in Unlit(intensity, model))
        {
            yield return warning;
        }

        double faintest = Weak * intensity.Max();
        foreach (string curve in monitors.Flux.Where(curve => transforms.Plan.Curves[curve].Direction == "outward"))
        {
            double[] widths =
                [.. transforms.CrossSection(curve).Select((width, row) => intensity[row] > faintest ? width : 0)];
            if (widths.Min() < -Slack * widths.Max(Math.Abs))
            {
                string cause = CrossSectionFault(model, curve);
                double frequency = monitors.Frequencies[Array.IndexOf(widths, widths.Min())];
                yield return $"the cross section of {Names.Quote(curve)} is {Wording.Number(widths.Min())} at "
                    + $"{Wording.Frequency(frequency, model)}, and a negative one is impossible. "
                    + $"The likely cause: {cause}.";
            }
        }
    }

    /// <summary>Returns a warning if the incident power is negligible at some of the monitors' frequencies.</summary>
    private static IEnumerable<string> Unlit(double[] incident, Model model)
    {
        double faintest = Weak * incident.Max(Math.Abs);
        double[] weak =
            [.. model.Problem.Monitors!.Frequencies.Where((_, row) => !(Math.Abs(incident[row]) > faintest))];
        return weak.Length == 0 ? [] :
        [
            $"almost no power comes in at {weak.Length} of the frequencies, "
            + $"first at {Wording.Frequency(weak[0], model)}: "
            + "the results there are noise. Centre the pulse on the frequencies, or shorten it.",
        ];
    }

    /// <summary>Names the likely cause of a negative cross section.</summary>
    private static string CrossSectionFault(Model model, string curve)
    {
        if (LayerContents.Holds(model, curve))
        {
            return "the curve lies in the PML";
        }

        return ScattererEnclosure.LeftOut(model, curve) is not null
            ? "the curve leaves out a part of the scatterer"
            : "the mesh is too coarse, or the run ended before the fields had left";
    }

    /// <summary>Names the likely cause of an impossible reflection, transmission or loss.</summary>
    private static string PortFault(Model model, double energyLeft)
    {
        Monitors monitors = model.Problem.Monitors!;
        string[] curves = monitors.Ports?.Curves ?? [];
        if (PortPlacement.Fault(model) is { } misplaced)
        {
            return misplaced;
        }

        if (Array.Find(curves, curve => LayerContents.Holds(model, curve)) is { } buried)
        {
            return $"curve {Names.Quote(buried)} lies in the PML";
        }

        if (Resolution.Shortfall(model, monitors.Frequencies.Max(), Sought.Fields) is not null)
        {
            return "the mesh is too coarse";
        }

        if (energyLeft > 1e-4)
        {
            return "the runs ended before the fields had decayed";
        }

        if (model.Problem.IsSolid && model.System.Walls.Contains(Wall.Absorbing))
        {
            return "an absorbing wall returns a part of what meets it obliquely, as a guide's mode does";
        }

        return $"the input {model.Mesh.CurveWord} is not between the source and the device, "
            + "or it misses a part of the incident wave";
    }
}
