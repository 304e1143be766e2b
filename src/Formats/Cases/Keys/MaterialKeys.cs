using System.Globalization;
using System.Text.RegularExpressions;
using KiteVerify.Problems;
using KiteVerify.Problems.Definition;

namespace KiteVerify.Formats.Cases.Keys;

/// <summary>
/// Declares and reads the [materials.NAME] tables of a case file. Each gives one region its material: constants or
/// formulas, Drude and Lorentz poles (terms that make the permittivity depend on frequency), or a refractive index,
/// which may come from a file of measurements.
/// </summary>
internal static partial class MaterialKeys
{
    private static readonly Key<double> Plasma =
        new("frequency", Kinds.Positive, "The plasma frequency.") { Required = true };

    private static readonly Key<double> Resonance =
        new("frequency", Kinds.Positive, "Of the resonance.") { Required = true };

    private static readonly Key<double> Strength =
        new("strength", Kinds.Number, "What it adds far below its resonance.") { Required = true };

    private static readonly Key<double> Damping =
        new("damping", Kinds.Number, "A frequency, not an angular one.") { Default = 0L };

    private static readonly Key<CaseTable[]> Drude = new(
        "drude", Poles(Plasma, Damping), "Each adds −frequency² / (f² + i f damping) to epsilon.");

    private static readonly Key<CaseTable[]> Lorentz = new(
        "lorentz",
        Poles(Strength, Resonance, Damping),
        "Each adds strength × frequency² / (frequency² − f² − i f damping) to epsilon.");

    private static readonly Key<double> LossTangent =
        new("loss_tangent", Kinds.Number, "Multiplies epsilon by 1 + i loss_tangent. Not for `kite run`.");

    private static readonly Key<RefractiveIndex> Index = new(
        "index",
        new("a number, [n, k], or text such as \"0.05 + 3.1i\"", ReadIndex),
        "The refractive index n + ik, in place of epsilon and poles.");

    private static readonly Key<string> TableUnit =
        new("table_unit", Kinds.Text, "Of the table's wavelengths or frequencies, if its header names none.");

    private static readonly Key<Point> Fit = new(
        "fit",
        Kinds.Pair("[low, high]", Kinds.Positive),
        "The band in which poles are fitted to an index or a table. Absent: the case's own frequencies.");

    public static Key<string> Measured { get; } =
        new("table", Kinds.Text, "A CSV file of n and k, relative to the case. See [materials](materials.md).");

    public static Key<MaterialValue> Epsilon { get; } =
        new("epsilon", Kinds.TensorProperty, "Relative permittivity; a tensor for Hz and in 3D. Absent: 1.");

    public static Key<MaterialValue> Mu { get; } =
        new("mu", Kinds.TensorProperty, "Relative permeability; a tensor for Ez and in 3D. Absent: 1.");

    public static Key<MaterialValue> Sigma { get; } = new("sigma", Kinds.Property, "Electric conductivity. Absent: 0.");

    public static Key<MaterialValue> Density { get; } =
        new("density", Kinds.Property, "For acoustics. Absent: 1, or 1.204 kg/m³ in SI.");

    public static Key<MaterialValue> SoundSpeed { get; } =
        new("sound_speed", Kinds.Property, "For acoustics. Absent: 1, or 343 m/s in SI.");

    public static Key<(string Name, CaseTable Table)[]> Table { get; } = new(
        "materials",
        Tables.Named(
            null, Epsilon, Mu, Sigma, Drude, Lorentz, LossTangent, Index, Measured, TableUnit, Fit,
            Density, SoundSpeed),
        "NAME is a region's name or number, or `default` for all cells. "
        + "Named regions win over `default`, and later ones over earlier ones.");

    /// <summary>
    /// Checks that each file of measured n and k exists, and replaces its path in the case by the full path.
    /// </summary>
    public static void Locate(CaseTable root, string folder)
    {
        foreach (var (_, table) in (root.Find(Table) ?? []).Where(entry => entry.Table.Has(Measured)))
        {
            string path = Path.Combine(folder, table.Get(Measured));
            Origin origin = table.OriginOf(Measured);
            if (!File.Exists(path))
            {
                throw origin.Error(
                    $"there is no table {Names.Printable(path, 400)}. Its path is relative to the case file.");
            }

            table.Entries[Measured.Name] = new(Path.GetFullPath(path), origin);
        }
    }

    public static Material[] Read(CaseTable root, Units units, Physics physics) =>
    [
        .. from entry in root.Find(Table) ?? []
           select Read(entry) with { Index = IndexOf(entry.Table, units, physics), Focus = Focus(root) },
    ];

    /// <summary>
    /// Returns a material's refractive index, from its file or its key <c>index</c>, or null if it has neither.
    /// </summary>
    private static RefractiveIndex? IndexOf(CaseTable table, Units units, Physics physics)
    {
        Key[] withoutEffect = table.Has(Measured) ? [Index] : table.Has(Index) ? [TableUnit] : [TableUnit, Fit];
        if (Array.Find<Key>(withoutEffect, table.Has) is { } stray)
        {
            throw table.OriginOf(stray)
                .Error($"{stray.Name} has no effect {(stray == Index ? "beside" : "without")} a table. Remove it.");
        }

        if (table.Find(TableUnit) is { } unit)
        {
            // This call refuses a bad unit at its line in the case, even if the file names a unit of its own.
            _ = SpectralUnits.ToFrequency(unit, units, physics, table.OriginOf(TableUnit));
        }

        return table.Find(Measured) is { } path
            ? new IndexTable(path, table.Find(TableUnit), units, physics).Read()
            : table.Find(Index);
    }

    /// <summary>
    /// Returns frequencies at which poles fitted to an index must be accurate: 5% below and above the frequency of
    /// [eigen], or, if neither that nor [monitors] nor [ringdown] names any, those of the signals.
    /// </summary>
    private static double[] Focus(CaseTable root)
    {
        static IEnumerable<double> FrequenciesIn(CaseValue value) => value.Data switch
        {
            List<CaseValue> items => items.SelectMany(FrequenciesIn),
            CaseTable table => table.Entries.SelectMany(entry =>
                entry.Key == "frequency" ? [Kinds.Number.Read(entry.Key, entry.Value)] : FrequenciesIn(entry.Value)),
            _ => [],
        };
        double[] Under(params Key[] keys) =>
            [.. keys.Where(root.Has).SelectMany(key => FrequenciesIn(root.Entries[key.Name]))
                .Where(frequency => frequency > 0)];
        double[] named = Under(EigenKeys.Table) is [_, ..] sought ? sought
            : root.Has(MonitorKeys.Table) || root.Has(MonitorKeys.RingDown) ? []
            : Under(SourceKeys.Table, BoundaryKeys.Table, MonitorKeys.PlaneWave);
        return [.. named.SelectMany(frequency => new[] { 0.95 * frequency, 1.05 * frequency })];
    }

    private static RefractiveIndex? ReadIndex(string name, CaseValue value) => value.Data switch
    {
        List<CaseValue> when Kinds.Pair("[n, k]", Kinds.Number).Read(name, value) is var (n, k) => new(n, k),
        string text when ComplexNumber().Match(text.Replace(" ", "")) is { Success: true, Groups: var parts } => new(
            double.Parse(parts[1].Value, CultureInfo.InvariantCulture),
            double.Parse(parts[2].Value + parts[3].Value, CultureInfo.InvariantCulture)),
        string text when Path.GetExtension(text).ToUpperInvariant() is ".CSV" or ".TXT" =>
            throw value.Origin.Error($"a file of n and k goes under the key {Measured.Name}, not {name}."),
        _ => Kinds.Formula(value, Formulas.Variables.None) is Formulas.Formula.Constant n ? new(n.Value) : null,
    };

    /// <summary>
    /// Matches text such as 0.05+3.1i or 2-j*0.1. The groups are the real part, the sign and the imaginary part.
    /// </summary>
    [GeneratedRegex(@"^([0-9]+\.?[0-9]*(?:[eE][-+]?[0-9]+)?)([-+])(?=.*[ij])"
        + @"(?:[ij]\*?)?([0-9]+\.?[0-9]*(?:[eE][-+]?[0-9]+)?)(?:\*?[ij])?$")]
    private static partial Regex ComplexNumber();

    private static Material Read((string Name, CaseTable Table) entry) => new(entry.Name)
    {
        FitBand = entry.Table.Number(Fit) is { } band ? (band.X, band.Y) : null,
        Epsilon = entry.Table.Find(Epsilon),
        Mu = entry.Table.Find(Mu),
        Sigma = entry.Table.Find(Sigma),
        Drude = entry.Table.Find(Drude)?.Select(pole => new DrudePole(pole.Get(Plasma), pole.Get(Damping))).ToArray(),
        Lorentz = entry.Table.Find(Lorentz)
            ?.Select(pole => new LorentzPole(pole.Get(Strength), pole.Get(Resonance), pole.Get(Damping))).ToArray(),
        LossTangent = entry.Table.Number(LossTangent),
        Density = entry.Table.Find(Density),
        SoundSpeed = entry.Table.Find(SoundSpeed),
        Origin = entry.Table.Origin,
    };

    /// <summary>
    /// Makes the kind of a list of poles, each a table of the given keys. One pole needs no list around it.
    /// </summary>
    private static Kind<CaseTable[]> Poles(params Key[] keys) => new(
        "a list of poles, each a table",
        (name, value) =>
        {
            List<CaseValue> items = value.Data as List<CaseValue> ?? [value];
            return items.TrueForAll(item => item.Data is CaseTable)
                ? items.Select(item => Tables.Validate((CaseTable)item.Data, keys, $"a {name} pole")).ToArray()
                : null;
        })
    { Keys = keys };
}
