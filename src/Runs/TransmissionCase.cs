using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Runs;

/// <summary>A case with a [transmission] table, as two ordinary cases: without its device and with it.</summary>
internal sealed class TransmissionCase
{
    private static readonly Key[] Removable = [MaterialKeys.Table, BoundaryKeys.Table];

    private readonly CaseFile whole;
    private readonly string[] device;

    /// <summary>Refuses a table that does not fit its case.</summary>
    public TransmissionCase(CaseFile whole)
    {
        this.whole = whole;
        CaseTable table = whole.Root.Find(TransmissionKeys.Table) ?? throw new InputException(
            $"{whole.Source}: this needs a case with a [transmission] table, "
            + "which names the curves input and output, and the device.");
        (Input, Output, device) =
            (table.Get(TransmissionKeys.Input), table.Get(TransmissionKeys.Output), table.Get(TransmissionKeys.Device));
        Problem problem = whole.Problem;
        if (problem.Monitors is null || problem.PlaneWave is not null)
        {
            throw table.Origin.Error(problem.Monitors is null
                ? "transmission is taken at the frequencies of [monitors]. "
                    + "Add that table, with frequencies = { from = …, to = …, count = … }."
                : "transmission needs the whole field, and [plane_wave] gives the scattered one. "
                    + "Use a source on a curve.");
        }

        problem.PlainCurve(Input, table.OriginOf(TransmissionKeys.Input));
        problem.PlainCurve(Output, table.OriginOf(TransmissionKeys.Output));
        string[] entries = [.. Removable.SelectMany(key => TableOf(key).Entries.Keys)
            .Union(Shapes.Select(ShapeKeys.RegionOf).OfType<string>())];
        foreach (string name in device)
        {
            Names.IndexOf(
                "entry of [materials] or [boundaries]", name, entries, table.OriginOf(TransmissionKeys.Device));
        }
    }

    public string Input { get; }

    public string Output { get; }

    private CaseTable[] Shapes => whole.Root.Find(ShapeKeys.Table) ?? [];

    /// <param name="withDevice">False for the reference run.</param>
    /// <param name="step">Null keeps the case's.</param>
    public CaseFile Run(bool withDevice, double? step = null)
    {
        Monitors monitors = whole.Problem.Monitors!;
        CaseValue Value(object data) => new(data, monitors.Origin);
        List<CaseOverride> changes =
        [
            .. whole.Root.Entries.Select(entry =>
                new CaseOverride([entry.Key], entry.Value.Data is CaseTable table
                    ? entry.Value with { Data = Copy(table) }
                    : entry.Value)),
            new([TransmissionKeys.Table.Name], null),
            new([MonitorKeys.Table.Name, MonitorKeys.Flux.Name], Value(monitors.Flux.Select(Value).ToList())),
            new([MonitorKeys.Table.Name, MonitorKeys.CorrectDispersion.Name], Value(monitors.CorrectDispersion)),
        ];
        changes.AddRange(step is null
            ? []
            : [new([TimeKeys.Table.Name, TimeKeys.Step.Name], new(step, whole.RequireTime().StepOrigin))]);
        changes.AddRange(
            from key in withDevice ? [] : Removable
            from name in device
            select new CaseOverride([key.Name, name], null));
        if (!withDevice && Shapes.Length > 0)
        {
            List<CaseValue> kept =
                [.. Shapes.Where(shape => !device.Contains(ShapeKeys.RegionOf(shape))).Select(Value)];
            changes.Add(new([ShapeKeys.Table.Name], Value(kept)));
        }

        return whole.OnSameMesh(changes, withDevice);
    }

    private static CaseTable Copy(CaseTable table)
    {
        var copy = new CaseTable(table.Origin);
        foreach (var (name, value) in table.Entries)
        {
            copy.Entries[name] = value;
        }

        return copy;
    }

    private CaseTable TableOf(Key key) =>
        whole.Root.Entries.GetValueOrDefault(key.Name)?.Data as CaseTable ?? new(default);
}
