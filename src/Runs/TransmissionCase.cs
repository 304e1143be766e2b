using KiteVerify.Formats.Cases;
using KiteVerify.Formats.Cases.Keys;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Runs;

/// <summary>
/// Turns a case with a [transmission] table into two ordinary cases on the same mesh, for
/// <see cref="TransmissionRuns"/>. The table names the device: the materials, boundaries and shapes whose transmission
/// is wanted. One case has the device, and the reference case leaves it out.
/// </summary>
internal sealed class TransmissionCase
{
    /// <summary>The tables from which the reference case drops the device's entries.</summary>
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
        Input = table.Get(TransmissionKeys.Input);
        Output = table.Get(TransmissionKeys.Output);
        device = table.Get(TransmissionKeys.Device);
        Problem problem = whole.Problem;
        if (problem.Monitors is null || problem.PlaneWave is not null)
        {
            throw table.Origin.Error(problem.Monitors is null
                ? "transmission is taken at the frequencies of [monitors]. "
                    + "Add that table, with frequencies = { from = …, to = …, count = … }."
                : "transmission needs the whole field, and [plane_wave] gives the scattered one. "
                    + "Use a source on a curve.");
        }

        // The results of these look-ups are not needed. Each throws if a name in the table does not fit the case.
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

    /// <summary>The name of the curve through which the power enters.</summary>
    public string Input { get; }

    /// <summary>The name of the curve through which the transmitted power leaves.</summary>
    public string Output { get; }

    private CaseTable[] Shapes => whole.Root.Find(ShapeKeys.Table) ?? [];

    /// <summary>Returns the case of one of the two runs. It does not carry the run out.</summary>
    /// <param name="withDevice">True for the run with the device, and false for the reference run.</param>
    /// <param name="step">The time step to impose, or null to keep the case's own.</param>
    public CaseFile Run(bool withDevice, double? step = null)
    {
        Monitors monitors = whole.Problem.Monitors!;
        CaseValue Value(object data) => new(data, monitors.Origin);

        // The new case copies all entries and drops [transmission]. It spells out the settings of [monitors] that
        // the whole case has resolved to, so that they stay the same without that table.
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
        if (step is not null)
        {
            changes.Add(new([TimeKeys.Table.Name, TimeKeys.Step.Name], new(step, whole.RequireTime().StepOrigin)));
        }

        if (!withDevice)
        {
            // An override whose value is null removes the entry.
            changes.AddRange(
                from key in Removable
                from name in device
                select new CaseOverride([key.Name, name], null));
        }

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

    /// <summary>Returns a top-level table of the case, or an empty table if the case has none.</summary>
    private CaseTable TableOf(Key key) =>
        whole.Root.Entries.GetValueOrDefault(key.Name)?.Data as CaseTable ?? new(default);
}
