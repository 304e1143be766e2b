using KiteVerify.Formats.Formulas;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>The signal of a source or of a driven boundary.</summary>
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
    /// A table's value times its signal. A value without t stays whole, as a steady state's amplitude.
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

    /// <summary>Of each signal table within a table: where a pulse's spectrum has fallen to 2% of its peak.</summary>
    public static IEnumerable<double> HighestFrequencies(CaseTable table) => table.Entries.SelectMany(entry =>
        entry is { Key: "signal", Value.Data: CaseTable signal } && signal.Has(Frequency)
            ? [signal.Get(Frequency) + (signal.Get(Type) == Gaussian ? 2 / Math.PI * Bandwidth(signal) : 0)]
            : (entry.Value.Data as List<CaseValue> ?? [entry.Value])
                .Select(item => item.Data).OfType<CaseTable>().SelectMany(HighestFrequencies));

    /// <summary>The frequency of a table's signal, if it names a positive one.</summary>
    public static double? Carrier(CaseTable table) =>
        (table.Entries.GetValueOrDefault(Signal.Name)?.Data as CaseTable)?.Get(Frequency) is > 0 and var value
            ? value
            : null;

    /// <summary>A table's signal, if it has one, where nothing but a pulse with a carrier will do.</summary>
    public static Pulse? ReadPulse(CaseTable table) => table.Entries.GetValueOrDefault(Signal.Name)?.Data switch
    {
        null => null,
        CaseTable pulse when pulse.Get(Type) == Gaussian && pulse.Get(Frequency) > 0 =>
            new(pulse.Get(Frequency), 1 / Bandwidth(pulse), pulse.Number(Delay)),
        _ => throw table.OriginOf(Signal).Error(
            "this signal must be a pulse, as in { type = \"gaussian\", frequency = 1 }. Without one, it spans "
                + "the monitors' band."),
    };

    private static double Bandwidth(CaseTable pulse) => 1 / pulse.Number(Width) ?? pulse.Get(Frequency);

    private static Formula? Read(string name, CaseValue value) => value.Data is CaseTable table
        ? new Formula.Unary(Named(Tables.Validate(table, Keys, "a signal")), FormulaWords.Values["t"])
        : Kinds.Formula(value, Variables.T);

    private static Func<double, double> Named(CaseTable table)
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
