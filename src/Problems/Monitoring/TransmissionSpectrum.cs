namespace KiteVerify.Problems.Monitoring;

/// <summary>The shares of the incident power that a device passes and returns, by frequency.</summary>
/// <param name="Frequencies">In the user's units.</param>
/// <param name="Transmission">T.</param>
/// <param name="Reflection">R.</param>
/// <param name="Incident">The reference run's flux through the input curve, toward the device.</param>
internal sealed record TransmissionSpectrum(
    IReadOnlyList<double> Frequencies, double[] Transmission, double[] Reflection, double[] Incident)
{
    /// <summary>What is absorbed, or leaves by other ways.</summary>
    public IEnumerable<double> Loss => Transmission.Zip(Reflection, (passed, returned) => 1 - passed - returned);

    /// <summary>
    /// The reflected field is the device's less the reference's. Each curve counts in the direction of its net flux.
    /// </summary>
    public static TransmissionSpectrum Of(Transforms reference, Transforms device, string input, string output)
    {
        double[] incident = reference.Flux(input), passed = device.Flux(output),
            returned = device.Minus(reference).Flux(input);
        double inward = double.CopySign(1, incident.Sum()), outward = double.CopySign(1, passed.Sum());
        return new(
            reference.Frequencies,
            [.. passed.Zip(incident, (flux, whole) => outward * flux / (inward * whole))],
            [.. returned.Zip(incident, (flux, whole) => -flux / whole)],
            [.. incident.Select(flux => inward * flux)]);
    }
}
