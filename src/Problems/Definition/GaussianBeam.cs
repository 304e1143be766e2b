using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems;

/// <summary>
/// A Gaussian beam, launched in one direction by currents on a straight curve. At the distance s from the axis in the
/// focal plane, the scalar field (Hz, Ez or p) is exp(−s² / waist²). List it in <see cref="Problem.Beams"/>.
/// </summary>
/// <param name="curve">The name or number of the curve that launches the beam.</param>
/// <param name="waist">The distance from the axis at which the amplitude in the focus is 1/e, in mesh units.</param>
/// <param name="signal">
/// The factor in time, at the place where the beam first crosses the curve. A steady state ignores it.
/// </param>
public sealed class GaussianBeam(string curve, double waist, Func<double, double> signal)
{
    /// <summary>The position of the focus, in mesh units. If null, it is the middle of the curve.</summary>
    public Point? Focus { get; init; }

    /// <summary>The direction of travel, in degrees from +x toward +y.</summary>
    public double Angle { get; init; }

    /// <summary>
    /// The frequency at which a run in time produces the beam exactly. If null, it is midway between the lowest and the
    /// highest frequency of <see cref="Problem.Monitors"/>.
    /// </summary>
    public double? Frequency { get; init; }

    internal string Curve => curve;

    internal double Waist => waist;

    internal Func<double, double> Signal => signal;

    internal Origin Origin { get; init; }
}
