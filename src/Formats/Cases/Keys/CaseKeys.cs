namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// Lists all that may stand at the top level of a case file, and validates a case against that list. Each table is
/// declared, with the keys inside it, in a class of its own.
/// </summary>
internal static class CaseKeys
{
    public const long FormatVersion = 1;

    public static Key<int> Version { get; } =
        new("version", new("1", ReadVersion), "The version of the case format.") { Default = FormatVersion };

    public static IReadOnlyList<Key> All { get; } =
    [
        Version,
        ParameterKeys.Table,
        MeshKeys.Table,
        GeometryKeys.Table,
        ShapeKeys.Table,
        CurveKeys.Table,
        MethodKeys.Units,
        MethodKeys.Table,
        MaterialKeys.Table,
        BoundaryKeys.Table,
        PeriodicKeys.Table,
        BoundaryKeys.Pml,
        SourceKeys.Table,
        PortKeys.Table,
        BeamKeys.Table,
        MonitorKeys.PlaneWave,
        TimeKeys.Initial,
        TimeKeys.Table,
        OutputKeys.Probes,
        MonitorKeys.Table,
        TransmissionKeys.Table,
        MonitorKeys.RingDown,
        OutputKeys.Table,
        PictureKeys.Table,
        OutputKeys.Snapshots,
        OutputKeys.Checkpoints,
        EigenKeys.Table,
        BandKeys.Table,
    ];

    /// <summary>
    /// Checks every key and value of a case, and moves curves that are given by coordinates into [curves]. It is called
    /// before and after the mesh is read. The first time, it accepts whatever fits either dimension, and skips the
    /// tables that only plane meshes support.
    /// </summary>
    public static void Validate(CaseTable root, bool meshKnown)
    {
        // A newer file is reported as such, not by the first key that is new in it.
        root.Get(Version);
        CurveKeys.NameAll(root);
        var known = new CaseTable(root.Origin);
        foreach (var (name, value) in root.Entries.Where(entry => meshKnown || !PlanarKeys.AwaitsMesh(entry.Key)))
        {
            known.Entries.Add(name, value);
        }

        Tables.Validate(known, All, "the case");
    }

    private static object? ReadVersion(string name, CaseValue value) => value.Data switch
    {
        FormatVersion => (int)FormatVersion,
        long and > FormatVersion =>
            throw value.Origin.Error(
                $"the case has format version {value.Data}, and this kite reads up to {FormatVersion}. Update kite."),
        _ => null,
    };
}
