using KiteVerify.CellMethod.Harmonic;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Problems.Review;

/// <summary>
/// Gives the warnings of the analyses in the frequency domain: the search for resonances with a quality factor Q, and
/// steady states.
/// </summary>
/// <remarks>
/// These analyses fit the perfectly matched layer (PML) to each frequency, so it is never too thin for a wavelength.
/// That is why every <see cref="Band"/> here has the low frequency 0.
/// </remarks>
internal static class HarmonicAdvice
{
    /// <summary>A residual, or the last correction of a solve, counts as inexact from this size on.</summary>
    private const double Inexact = 1e-6;

    /// <summary>Returns the warnings that are known before a search for resonances near this frequency.</summary>
    public static IEnumerable<string> ForResonances(Model model, double frequency) =>
        Advice.For(model, new Band(0, frequency, Sought.Resonances, "the frequency to search near"))
            .Concat(FitQuality.Find(model));

    /// <summary>Returns all warnings for a finished search, which must have found at least one mode.</summary>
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
        List<string> doubts = [];
        if (modes.Count < search.Count || search.IsCutShort)
        {
            string lack = modes.Count < search.Count
                ? $"only {modes.Count} of {search.Count} modes were found"
                : "nearer modes may be missing";
            doubts.Add($"{lack}: {Obstacle(search)}. Ask for fewer, or search near another frequency.");
        }

        if (Which(mode => !(mode.Residual < Inexact)) is { } inexact)
        {
            doubts.Add(
                $"the residual of {inexact} is large, so the last digits are lost. Search nearer to that frequency.");
        }

        if (Which(Moves) is { } moving)
        {
            double shift = modes.Where(Moves).Max(mode => mode.Sensitivity / mode.Omega.Real);
            doubts.Add($"the Q of {moving} depends on the PML, by a per cent or far more, and the frequency by up to "
                + $"{Wording.Down(shift)} of itself. Raise the order, thicken the layer, or move it away from the "
                + "mode's tail. A bound mode has no Q.");
        }

        return [.. advice, .. doubts];
    }

    /// <summary>Returns the message for a search that found nothing.</summary>
    public static string NoResonance(Model model, double frequency, ResonanceSearch search) =>
        $"no resonance was found near {Wording.Frequency(frequency, model)}: {Obstacle(search)}. "
        + $"The mesh resolves frequencies up to {Wording.Frequency(Resolution.HighestFrequency(model), model)}"
        + (model.Problem.Units.IsSI ? ", and the frequency is in Hz." : ", and Hz need a [units] table.");

    /// <summary>Returns the warnings that are known before any steady state is solved for.</summary>
    public static IEnumerable<string> ForSteadyStates(Model model, Monitors monitors) =>
    [
        .. Advice.For(
            model.Steady,
            new Band(0, monitors.Frequencies.Max(), Sought.Fields, "the monitors' highest frequency", monitors.Origin)),
        .. from drive in model.Problem.Excitations
           where drive.Value.HidesSignal
           select drive.Origin.Locate("this value depends on t, and all its factors that do not depend on x or y are "
               + "taken for its signal and left out. Give the amplitude as the value, and the rest as `signal`."),
    ];

    /// <summary>Returns the warnings that the solved steady states show.</summary>
    /// <param name="errors">For each frequency, the last correction of its solve.</param>
    /// <param name="gains">
    /// For each frequency, its size divided by its distance from the nearest resonance that is excited.
    /// </param>
    /// <param name="pinnedDepth">
    /// How deep into the PML, from 0 to 1, the cells reach that were left out of it; see
    /// <see cref="ComplexMesh.PinnedDepth"/>.
    /// </param>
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

    /// <summary>Tells whether a mode's complex frequency depends on the PML by enough to put its Q in doubt.</summary>
    private static bool Moves(ComplexMode mode) =>
        mode.Sensitivity > Math.Max(0.1 * Math.Abs(mode.Omega.Imaginary), 1e-10 * mode.Omega.Real);

    /// <summary>Says in words why a search found no further modes.</summary>
    private static string Obstacle(ResonanceSearch search) =>
        search.LayerModes > 0 ? $"the search ended among {search.LayerModes} modes of the PML itself"
        : search.IsCutShort ? "the search ended where eigenvalues crowd, as they do at a pole or a zero of a material"
        : "there are no more between an eighth of the frequency and a thousand times it";
}
