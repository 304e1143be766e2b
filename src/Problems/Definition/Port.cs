using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems;

/// <summary>
/// A straight cut through a waveguide, at which the fields are split into the guide's modes to give S-parameters. List
/// it in <see cref="Problem.Ports"/>.
/// </summary>
/// <param name="Name">The port's name. Its modes are called "name.1", "name.2" and so on.</param>
/// <param name="Curve">
/// The curve of the cut, which is the reference plane. It lies on the boundary, or inside the mesh in front of a
/// perfectly matched layer.
/// </param>
public sealed record Port(string Name, string Curve)
{
    internal const int MostModes = 100;

    /// <summary>The number of modes, which are taken in order of falling effective index. The default is 1.</summary>
    public int Modes { get; init; } = 1;

    /// <summary>
    /// The number of the mode that this port sends in, counted from 1. If nothing drives the problem, the first port
    /// sends its first mode.
    /// </summary>
    public int? Launch { get; init; }

    /// <summary>
    /// A vector that points toward the device. If null, it follows from the side on which the guide leads out of the
    /// mesh.
    /// </summary>
    internal Point? Direction { get; init; }

    /// <summary>
    /// The pulse that a run in time sends in. If null, one is chosen that spans the monitors' frequencies.
    /// </summary>
    internal Pulse? Pulse { get; init; }

    internal Origin Origin { get; init; }
}

/// <summary>The arguments of a <see cref="Signals.GaussianPulse"/>.</summary>
internal sealed record Pulse(double Frequency, double Width, double? Delay = null);
