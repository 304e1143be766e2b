using KiteVerify.Formats.Formulas;
using KiteVerify.Problems;
using KiteVerify.Problems.Monitoring;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// Declares and reads three tables of a case file. [monitors] asks for Fourier transforms of the fields and for fluxes,
/// [ringdown] fits resonances to the decaying signal of a probe, and [plane_wave] lights the device with an incident
/// wave. Each reader returns null if its table is absent.
/// </summary>
internal static class MonitorKeys
{
    private static readonly Key<double> From =
        new("from", Kinds.NotNegative, "The first frequency of a range.") { Required = true };

    private static readonly Key<double> To = new("to", Kinds.Positive, "The last.") { Required = true };

    private static readonly Key<int> Count =
        new("count", Kinds.Whole(2, FourierPlan.MostFrequencies), "How many, evenly spaced.") { Required = true };

    private static readonly Key[] RangeKeys = [From, To, Count];

    private static readonly Key<double[]> Frequencies = new(
        "frequencies",
        new("a list of numbers, or a table of from, to and count", ReadFrequencies) { Keys = RangeKeys },
        "At which the fields are transformed.")
    { Required = true };

    private static readonly Key<string[]> Fields =
        new("fields", CurveKeys.Curves, "The curves along which the transformed fields are written.");

    private static readonly Key<string> FarField = new(
        "far_field", CurveKeys.Curve, "A closed curve around the device. See [scattering](scattering.md#far-fields).");

    private static readonly Key<int> FarFieldAngles =
        new("far_field_angles", Kinds.Whole(4, 100_000), "In how many directions.") { Default = 360L };

    private static readonly Key<double[]> WholeField = new(
        "whole_field",
        Kinds.List("a list of at least one frequency", Kinds.NotNegative),
        "At which a run writes the transformed field over the whole mesh.");

    private static readonly Key<Point> Band =
        new("band", Kinds.Pair("[low, high]", Kinds.NotNegative), "The frequencies to search.") { Required = true };

    private static readonly Key<string> Probe =
        new("probe", Kinds.Text, "The probe whose signal is fitted. Absent: the first.");

    private static readonly Key<string> Field =
        new("field", Kinds.Text, "Which of its fields. Absent: Hz, Ez or p; in 3D the driven one.");

    private static readonly Key<double> Start =
        new("start", Kinds.NotNegative, "The time from which it is fitted. Absent: when the sources are off.");

    private static readonly Key<double> Angle =
        new("angle", Kinds.Number, "Its direction of travel, in degrees from +x toward +y.") { Default = 0L };

    public static Key<string[]> Flux { get; } =
        new("flux", CurveKeys.Curves, "The curves, or in 3D the surfaces, through which the flux is taken.");

    public static Key<bool> CorrectDispersion { get; } = new(
        "correct_dispersion",
        Kinds.Flag,
        "Takes leapfrog's error in frequency out of the spectra. Absent: "
        + "true in a case with [transmission] or [plane_wave].");

    public static Key<CaseTable> Table { get; } = new(
        "monitors",
        Tables.Single(Frequencies, Flux, Fields, FarField, FarFieldAngles, WholeField, CorrectDispersion),
        "Fourier transforms at all probes and along curves, and the flux through curves.");

    public static Key<CaseTable> RingDown { get; } =
        new("ringdown", Tables.Single(Band, Probe, Field, Start), "Resonance frequencies and Q from a probe's signal.");

    public static Key<CaseTable> PlaneWave { get; } = new(
        "plane_wave",
        Tables.Single(Angle, SignalKeys.Signal),
        "A wave whose Hz, Ez or p is the signal falls on all that differs from the surrounding medium. "
        + "The run holds the scattered field.");

    public static Monitors? Read(CaseTable root) =>
        root.Find(Table) is not { } table ? null : new(table.Get(Frequencies))
        {
            Flux = [.. (table.Find(Flux) ?? []).Union(TransmissionKeys.Read(root)?.Curves ?? [])],
            Ports = TransmissionKeys.Read(root),
            Fields = [.. (table.Find(Fields) ?? []).Distinct()],
            FarField = table.Find(FarField),
            FarFieldAngles = table.Get(FarFieldAngles),
            WholeField = table.Find(WholeField) ?? [],
            CorrectDispersion = table.Number(CorrectDispersion)
                ?? (root.Has(TransmissionKeys.Table) || root.Has(PlaneWave)),
            Origin = table.Origin,
        };

    public static RingDown? ReadRingDown(CaseTable root) =>
        root.Find(RingDown) is not { } table ? null : new(table.Get(Band).X, table.Get(Band).Y)
        {
            Probe = table.Find(Probe),
            Field = table.Find(Field),
            Start = table.Number(Start),
            Origin = table.Origin,
        };

    public static PlaneWave? ReadPlaneWave(CaseTable root)
    {
        if (root.Find(PlaneWave) is not { } table)
        {
            return null;
        }

        // A missing signal is reported only when it is evaluated: a steady state needs none, and a time-domain run
        // evaluates it before its first step.
        Formula? signal = table.Find(SignalKeys.Signal);
        return new(time => (signal ?? table.Get(SignalKeys.Signal)).At(time))
        {
            Angle = table.Get(Angle),
            Origin = table.Origin,
        };
    }

    private static double[]? ReadFrequencies(string name, CaseValue value)
    {
        if (value.Data is not CaseTable range)
        {
            return value.Data is List<CaseValue>
                ? Kinds.List("a list of at least one number", Kinds.NotNegative).Read(name, value)
                : null;
        }

        Tables.Validate(range, RangeKeys, "a range of frequencies");
        double first = range.Get(From), last = range.Get(To);
        int count = range.Get(Count);
        return first < last
            ? ParameterKeys.Range(first, last, count)
            : throw range.OriginOf(To).Error("a range of frequencies must have to above from.");
    }
}
