using KiteVerify.CellMethod.Harmonic;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Review;

/// <summary>What is doubtful in resonances with a Q, and in steady states.</summary>
/// <remarks>The layer is fitted to each frequency here, so no band says that it is too thin.</remarks>
internal static class HarmonicAdvice
{
    /// <summary>Of a residual, and of the last correction of a solve.</summary>
    private const double Inexact = 1e-6;

    /// <summary>What holds before the search.</summary>
    public static IEnumerable<string> ForResonances(Model model, double frequency) =>
        Advice.For(model, new Band(0, frequency, Sought.Resonances, "the frequency to search near"))
            .Concat(FitQuality.Find(model));

    public static IEnumerable<string> ForResonances(Model model, double frequency, ResonanceSearch search)
    {
        IReadOnlyList<ComplexMode> modes = search.Modes;
        double highest = modes[^1].Omega.Real / Math.Tau * model.Scales.Frequency;
        string? Which(Func<ComplexMode, bool> test) =>
            modes.Index().Where(mode => test(mode.Item)).Select(mode => $"{mode.Index + 1}").ToArray() switch
            {
                [] => null,
                [var only] => $"mode {only}",
                var several => $"modes {Names.List(several)}",
            };
        IEnumerable<string> advice = Resolution.Shortfall(model, frequency, Sought.Resonances) is null
            ? Advice.For(model, new Band(0, highest, Sought.Resonances, $"mode {modes.Count}"))
            : ForResonances(model, frequency);
        string?[] doubts =
        [
            modes.Count < search.Count || search.IsCutShort
                ? (modes.Count < search.Count
                    ? $"only {modes.Count} of {search.Count} modes were found" : "nearer modes may be missing")
                    + $": {Obstacle(search)}. Ask for fewer, or search near another frequency."
                : null,
            Which(mode => !(mode.Residual < Inexact)) is { } inexact
                ? $"the residual of {inexact} is large, so the last digits are lost. Search nearer to that frequency."
                : null,
            Which(Moves) is { } moving
                ? $"the Q of {moving} depends on the PML, by a per cent or far more, and the frequency by up to "
                    + $"{Wording.Down(modes.Where(Moves).Max(mode => mode.Sensitivity / mode.Omega.Real))} "
                    + "of itself. Raise "
                    + "the order, thicken the layer, or move it away from the mode's tail. A bound mode has no Q."
                : null,
        ];
        return [.. advice, .. doubts.OfType<string>()];
    }

    public static string NoResonance(Model model, double frequency, ResonanceSearch search) =>
        $"no resonance was found near {Wording.Frequency(frequency, model)}: {Obstacle(search)}. "
        + $"The mesh resolves frequencies up to {Wording.Frequency(Resolution.HighestFrequency(model), model)}"
        + (model.Problem.Units.IsSI ? ", and the frequency is in Hz." : ", and Hz need a [units] table.");

    /// <summary>What holds before any steady state is solved for.</summary>
    public static IEnumerable<string> ForSteadyStates(Model model, Monitors monitors) =>
    [
        .. Advice.For(
            model.Steady, new Band(
                0, monitors.Frequencies.Max(), Sought.Fields, "the monitors' highest frequency", monitors.Origin)),
        .. from drive in model.Problem.Excitations
           where drive.Value.HidesSignal
           select drive.Origin.Locate("this value depends on t, and all its factors that do not depend on x or y are "
               + "taken for its signal and left out. Give the amplitude as the value, and the rest as `signal`."),
    ];

    /// <param name="errors">By frequency: the last correction of its solve.</param>
    /// <param name="gains">The frequency over its distance from the nearest resonance that is excited.</param>
    /// <param name="pinnedDepth">See <see cref="ComplexMesh.PinnedDepth"/>.</param>
    public static IEnumerable<string> OfSteadyStates(Model model, double[] errors, double[] gains, double pinnedDepth)
    {
        string At(double[] values) =>
            Wording.Frequency(model.Problem.Monitors!.Frequencies[Array.IndexOf(values, values.Max())], model);
        if (gains.Max() > (model.System.IsClosed ? 1e4 : 1e7))
        {
            yield return $"{At(gains)} lies within {Wording.Down(2 / gains.Max())} of its size from a resonance with "
                + "little or no loss. There the system is nearly singular, and the mesh's error in "
                + "that resonance sets the "
                + "size of the field. Move the frequency, or add a loss; `kite eigen --frequency` finds the resonance.";
        }
        else if (!errors.All(error => error < Inexact))
        {
            yield return $"the solve at {At(errors)} is good to {Wording.Down(errors.Max())} only: the system is "
                + "ill-conditioned. Check the units of the frequency, and the contrast of the materials.";
        }

        if (pinnedDepth > 0.5)
        {
            yield return "a probe, a port, a point source or a curve of `fields` lies in a cell that reaches "
                + "deep into the PML. "
                + "That cell is left out of the layer, which may then reflect. Let the mesh follow "
                + "the layer's face, or refine it.";
        }
    }

    private static bool Moves(ComplexMode mode) =>
        mode.Sensitivity > Math.Max(0.1 * Math.Abs(mode.Omega.Imaginary), 1e-10 * mode.Omega.Real);

    private static string Obstacle(ResonanceSearch search) =>
        search.LayerModes > 0 ? $"the search ended among {search.LayerModes} modes of the PML itself"
        : search.IsCutShort ? "the search ended where eigenvalues crowd, as they do at a pole or a zero of a material"
        : "there are no more between an eighth of the frequency and a thousand times it";
}
