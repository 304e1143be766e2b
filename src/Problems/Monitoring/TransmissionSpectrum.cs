namespace KiteVerify.Problems.Monitoring;

/// <summary>
/// The shares of the incident power that a device transmits and reflects at each frequency. They come from two runs in
/// time: one with the device, and a reference run without it.
/// </summary>
/// <param name="Frequencies">The frequencies, in the user's units.</param>
/// <param name="Transmission">The transmitted share T.</param>
/// <param name="Reflection">The reflected share R.</param>
/// <param name="Incident">The reference run's flux through the input curve, toward the device.</param>
internal sealed record TransmissionSpectrum(
    IReadOnlyList<double> Frequencies, double[] Transmission, double[] Reflection, double[] Incident)
{
    /// <summary>The share 1 − T − R, which is absorbed or leaves by other ways.</summary>
    public IEnumerable<double> Loss => Transmission.Zip(Reflection, (passed, returned) => 1 - passed - returned);

    /// <summary>
    /// Compares the two runs on the curves before and behind the device. The reflected field is that of the device's
    /// run minus that of the reference run. Each curve counts in the direction of its net flux.
    /// </summary>
    public static TransmissionSpectrum Of(Transforms reference, Transforms device, string input, string output)
    {
        double[] incident = reference.Flux(input);
        double[] passed = device.Flux(output);
        double[] returned = device.Minus(reference).Flux(input);
        double inward = double.CopySign(1, incident.Sum());
        double outward = double.CopySign(1, passed.Sum());
        return new(
            reference.Frequencies,
            [.. passed.Zip(incident, (flux, whole) => outward * flux / (inward * whole))],
            [.. returned.Zip(incident, (flux, whole) => -flux / whole)],
            [.. incident.Select(flux => inward * flux)]);
    }
}
