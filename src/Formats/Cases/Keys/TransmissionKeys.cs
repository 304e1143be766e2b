using KiteVerify.Problems;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// Declares and reads the [transmission] table of a case file. A transmission spectrum takes two runs: one with the
/// device, and a reference run without it that gives the incident power. The table names the device, and the curves
/// before and behind it through which power is measured.
/// </summary>
internal static class TransmissionKeys
{
    public static Key<string> Input { get; } =
        new("input", CurveKeys.Curve,
            "The curve between the source and the device, for the incident and the reflected power.")
        {
            Required = true,
        };

    public static Key<string> Output { get; } =
        new("output", CurveKeys.Curve, "The curve behind the device, for the transmitted power.") { Required = true };

    public static Key<string[]> Device { get; } = new(
        "device",
        Kinds.List("a list of names", Kinds.Group),
        "The entries of [materials] and [boundaries], and the regions of [[shapes]], "
        + "that the reference run leaves out.")
    {
        Required = true,
    };

    public static Key<CaseTable> Table { get; } =
        new("transmission", Tables.Single(Input, Output, Device),
            "`kite transmission` needs it, and the frequencies of [monitors].");

    public static Ports? Read(CaseTable root) =>
        root.Find(Table) is { } table
            ? new(table.Get(Input), table.Get(Output), table.Get(Device), table.Origin)
            : null;
}
