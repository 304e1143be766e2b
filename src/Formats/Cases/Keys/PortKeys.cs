using KiteVerify.Problems;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// Declares and reads the [[ports]] tables of a case file. A port is a straight cut through a waveguide, at which
/// guided modes are launched and measured to give S-parameters.
/// </summary>
internal static class PortKeys
{
    private static readonly Key<string> Name =
        new("name", Kinds.Text, "Its modes are NAME.1, NAME.2 and so on.") { Required = true };

    private static readonly Key<string> Curve =
        new("curve", CurveKeys.Curve, "The reference plane: straight, on the boundary or in front of a PML.")
        { Required = true };

    private static readonly Key<int> Modes =
        new("modes", Kinds.Whole(1, Port.MostModes), "How many, by falling effective index.") { Default = 1L };

    private static readonly Key<int> Launch = new(
        "launch", Kinds.Whole(1, Port.MostModes),
            "The mode that is sent in. If nothing drives the case, the first port sends its first.");

    private static readonly Key<Point> Direction =
        new("direction", Kinds.Position,
            "A vector toward the device. Absent: away from where the guide runs into the PML.");

    public static Key<CaseTable[]> Table { get; } = new(
        "ports",
        Tables.Repeated(Name, Curve, Modes, Launch, Direction, SignalKeys.Signal),
        "Cuts through waveguides, for [S-parameters](ports.md) at the frequencies of `[monitors]`. A signal "
            + "must be a gaussian.");

    public static IEnumerable<Port> Read(CaseTable root) => (root.Find(Table) ?? []).Select(ReadPort);

    private static Port ReadPort(CaseTable table) => new(table.Get(Name), table.Get(Curve))
    {
        Modes = table.Get(Modes),
        Launch = table.Number(Launch) ?? (table.Has(SignalKeys.Signal) ? 1 : null),
        Direction = table.Number(Direction),
        Pulse = SignalKeys.ReadPulse(table),
        Origin = table.Origin,
    };
}
