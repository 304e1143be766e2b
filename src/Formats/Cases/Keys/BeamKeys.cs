using KiteVerify.Formats.Formulas;
using KiteVerify.Problems;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// Declares and reads the [[beams]] tables of a case file. Each launches a Gaussian beam from a straight curve.
/// </summary>
internal static class BeamKeys
{
    private static readonly Key<string> Curve =
        new("curve", CurveKeys.Curve, "A straight one across the beam, from which it starts.") { Required = true };

    private static readonly Key<double> Waist =
        new("waist", Kinds.Positive,
            "The distance from the axis at which the amplitude is 1/e, at the focus.")
        { Required = true };

    private static readonly Key<Point> Focus = new("focus", Kinds.Position, "Absent: the middle of the curve.");

    private static readonly Key<double> Angle =
        new("angle", Kinds.Number, "Its direction of travel, in degrees from +x toward +y.") { Default = 0L };

    private static readonly Key<double> Frequency = new(
        "frequency", Kinds.Positive,
            "At which a run has the beam exactly. Absent: the signal's, or the middle of the monitors'.");

    public static Key<CaseTable[]> Table { get; } = new(
        "beams",
        Tables.Repeated(Curve, Waist, Focus, Angle, Frequency, SignalKeys.Signal),
        "Gaussian beams whose Hz, Ez or p is 1 at the focus. See [scattering](scattering.md#gaussian-beams).");

    public static GaussianBeam Read(CaseTable table)
    {
        // A missing signal is reported only when it is evaluated: a steady state needs none, and a time-domain run
        // evaluates it before its first step.
        Formula? signal = table.Find(SignalKeys.Signal);
        return new(table.Get(Curve), table.Get(Waist), time => (signal ?? table.Get(SignalKeys.Signal)).At(time))
        {
            Focus = table.Number(Focus),
            Angle = table.Get(Angle),
            Frequency = table.Number(Frequency) ?? SignalKeys.Carrier(table),
            Origin = table.Origin,
        };
    }
}
