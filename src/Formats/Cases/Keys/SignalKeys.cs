using KiteVerify.Formats.Formulas;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// Declares and reads the key <c>signal</c> of a case file: the dependence on time of a source, a driven boundary, a
/// port or an incident wave. A signal is a formula in t, or a table that describes a Gaussian pulse or a sine that is
/// switched on smoothly.
/// </summary>
internal static class SignalKeys
{
    private const string Gaussian = "gaussian";
    private const double RampPeriods = 5;

    private static readonly Key<string> Type =
        new("type", Kinds.Word(Gaussian, "ramped-sine"), "A pulse, or a sine that is switched on smoothly.")
        {
            Required = true,
        };

    private static readonly Key<double> Frequency =
        new("frequency", Kinds.NotNegative, "Of the sine. A pulse with 0 is its envelope alone.") { Required = true };

    private static readonly Key<double> Width =
        new("width", Kinds.Positive, "The time in which a pulse's envelope falls to 1/e. Absent: one period.");

    private static readonly Key<double> Delay =
        new("delay", Kinds.Number, "The time of a pulse's peak. Absent: five widths.");

    private static readonly Key<double> Ramp =
        new("ramp", Kinds.Positive, "The time at which a ramped sine is fully on. Absent: five periods.");

    private static readonly Key[] Keys = [Type, Frequency, Width, Delay, Ramp];

    public static Key<Formula> Signal { get; } =
        new("signal", new("a formula in t, or a signal table", Read) { Keys = Keys },
            "A factor in time on this table's values.");

    /// <summary>
    /// Multiplies a value by its table's signal, and returns the product as a sum of shapes in space times signals in
    /// time. A value without t stays whole, because a steady state takes it as its amplitude.
    /// </summary>
    public static Excitation Excitation(Formula value, CaseTable table)
    {
        Formula signal = table.Find(Signal) ?? Formula.One;
        if (!value.Uses.HasFlag(Variables.T))
        {
            return new([new(at => value.At(at), signal.At)], null);
        }

        Excitation split = Separation.Split(value * signal);
        return new(split.Products, split.Remainder) { HidesSignal = true };
    }

    /// <summary>
    /// Returns the highest frequency of each signal table at any depth within a table. For a pulse, that is where its
    /// spectrum has fallen to 2% of its peak.
    /// </summary>
    public static IEnumerable<double> HighestFrequencies(CaseTable table) => table.Entries.SelectMany(entry =>
        entry is { Key: "signal", Value.Data: CaseTable signal } && signal.Has(Frequency)
            ? [signal.Get(Frequency) + (signal.Get(Type) == Gaussian ? 2 / Math.PI * Bandwidth(signal) : 0)]
            : (entry.Value.Data as List<CaseValue> ?? [entry.Value])
                .Select(item => item.Data).OfType<CaseTable>().SelectMany(HighestFrequencies));

    /// <summary>Returns the frequency of a table's signal, or null unless the signal names a positive one.</summary>
    public static double? Carrier(CaseTable table)
    {
        var signal = table.Entries.GetValueOrDefault(Signal.Name)?.Data as CaseTable;
        double? frequency = signal?.Get(Frequency);
        return frequency > 0 ? frequency : null;
    }

    /// <summary>
    /// Reads a signal that must be a Gaussian pulse with a positive frequency. Returns null if the table has no signal.
    /// </summary>
    public static Pulse? ReadPulse(CaseTable table) => table.Entries.GetValueOrDefault(Signal.Name)?.Data switch
    {
        null => null,
        CaseTable pulse when pulse.Get(Type) == Gaussian && pulse.Get(Frequency) > 0 =>
            new(pulse.Get(Frequency), 1 / Bandwidth(pulse), pulse.Number(Delay)),
        _ => throw table.OriginOf(Signal).Error(
            "this signal must be a pulse, as in { type = \"gaussian\", frequency = 1 }. Without one, it spans "
                + "the monitors' band."),
    };

    /// <summary>
    /// Returns 1 / width of a pulse. Without a width, which is then one period, that is its frequency.
    /// </summary>
    private static double Bandwidth(CaseTable pulse) => 1 / pulse.Number(Width) ?? pulse.Get(Frequency);

    private static Formula? Read(string name, CaseValue value) => value.Data is CaseTable table
        ? new Formula.Unary(FunctionOfTime(Tables.Validate(table, Keys, "a signal")), FormulaWords.Values["t"])
        : Kinds.Formula(value, Variables.T);

    /// <summary>Returns the function of time that a signal table describes.</summary>
    private static Func<double, double> FunctionOfTime(CaseTable table)
    {
        bool isPulse = table.Get(Type) == Gaussian;
        double frequency = table.Get(Frequency);
        if (Array.Find<Key>(isPulse ? [Ramp] : [Width, Delay], table.Has) is { } stray)
        {
            throw table.OriginOf(stray).Error($"a {table.Get(Type)} signal has no {stray.Name}. Remove it.");
        }

        if (frequency == 0 && !table.Has(Width))
        {
            throw table.OriginOf(Frequency)
                .Error(isPulse ? "a pulse with frequency 0 needs a width." : "a sine needs a positive frequency.");
        }

        return isPulse
            ? Signals.GaussianPulse(frequency, table.Number(Width) ?? 1 / frequency, table.Number(Delay))
            : Signals.RampedSine(frequency, table.Number(Ramp) ?? RampPeriods / frequency);
    }
}
