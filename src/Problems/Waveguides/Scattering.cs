using System.Numerics;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Problems.Waveguides;

/// <summary>
/// The S-parameters of a problem's waveguide ports, and the waves that enter and leave through them. Each method
/// returns a value for each of the monitors' frequencies, with time as exp(−iωt). A mode is named by its port and its
/// number from 1, as in "out.1". The amplitudes of a mode below its cut-off are zero.
/// </summary>
public sealed class Scattering
{
    private readonly PowerWaves[][] waves;
    private readonly Complex[][]? matrices;

    /// <param name="waves">The waves for each frequency and then each mode, in the solver's units.</param>
    /// <param name="matrices">The matrix S for each frequency, column after column, or null for a run in time.</param>
    internal Scattering(PortSet ports, PowerWaves[][] waves, Complex[][]? matrices)
    {
        Ports = ports;
        this.waves = waves;
        this.matrices = matrices;
        Modes = [.. ports.Channels.Select(channel => channel.Name)];
        Columns = matrices is not null ? Modes : ports.IsOnlyDrive ? [ports.Launched!.Name] : [];
    }

    /// <summary>The names of all modes, port by port.</summary>
    public IReadOnlyList<string> Modes { get; }

    /// <summary>
    /// The names of the modes whose columns of S are known. A steady state knows all columns. A run in time knows that
    /// of the launched mode, if nothing else drives the run.
    /// </summary>
    public IReadOnlyList<string> Columns { get; }

    internal PortSet Ports { get; }

    /// <summary>
    /// Returns an entry of S: the wave that leaves in one mode when a wave of amplitude 1 enters in another. Its
    /// squared magnitude is a ratio of powers.
    /// </summary>
    /// <param name="to">The mode in which the wave leaves, one of <see cref="Modes"/>.</param>
    /// <param name="from">The mode in which the wave enters, one of <see cref="Columns"/>.</param>
    public IReadOnlyList<Complex> S(string to, string from)
    {
        int row = Find(to);
        int column = Find(Columns[Names.IndexOf("launched mode", from, Columns)]);
        return matrices is not null
            ? Array.ConvertAll(matrices, matrix => matrix[column * Modes.Count + row])
            : Array.ConvertAll(waves, all => all[column].Incoming == 0 ? 0 : all[row].Outgoing / all[column].Incoming);
    }

    /// <summary>
    /// Returns a mode's effective index: its propagation constant β over the wave number of the background, which is
    /// vacuum for Maxwell's equations.
    /// </summary>
    public IReadOnlyList<Complex> EffectiveIndex(string mode) =>
        Array.ConvertAll(Ports.Omegas, omega => Ports.Channels[Find(mode)].Mode(omega).Index);

    /// <summary>
    /// Returns the amplitude of a mode's wave toward the device. Its squared magnitude is in the units of
    /// <see cref="Readings.Flux"/>.
    /// </summary>
    public IReadOnlyList<Complex> Incoming(string mode) =>
        Array.ConvertAll(waves, all => Unit * all[Find(mode)].Incoming);

    /// <summary>
    /// Returns the amplitude of a mode's wave away from the device, in the units of <see cref="Incoming"/>.
    /// </summary>
    public IReadOnlyList<Complex> Outgoing(string mode) =>
        Array.ConvertAll(waves, all => Unit * all[Find(mode)].Outgoing);

    /// <summary>
    /// The factor from an amplitude in the solver's units to the user's. It is doubled for a run, since the flux of a
    /// Fourier transform is four times the mean power of the same amplitudes.
    /// </summary>
    private double Unit => Math.Sqrt(Ports.Scales.Power) * (matrices is null ? 2 : 1);

    private int Find(string mode) => Names.IndexOf("mode", mode, Modes);
}
