using System.Text.Json;
using KiteVerify.Formats.Vtk;
using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Resonances;
using KiteVerify.Problems.Sampling;

namespace KiteVerify.Formats.Results;

/// <summary>
/// Reports the resonances of an open or lossy problem for <c>kite eigen --frequency</c>, as a text table, JSON and
/// files. The files are among <see cref="SpectrumFiles.Patterns"/>.
/// </summary>
internal static class ResonanceFiles
{
    private const int MostShares = 4;

    public static TextTable Table(ResonantModes modes)
    {
        var table = new TextTable([.. Columns(modes), "energy", "loss"]);
        foreach (var (mode, frequency) in modes.Frequencies.Index())
        {
            table.Add(
                $"{mode + 1}",
                TextTable.Quantity(frequency, format: "G12"),
                Q(modes, mode, "G9"),
                TextTable.Quantity(modes.Residuals[mode], format: "0.0e+00"),
                Shares(modes.EnergyShares(mode)),
                Shares(modes.LossShares(mode)));
        }

        return table;
    }

    public static void WriteJson(Utf8JsonWriter json, ResonantModes modes)
    {
        // Writes an object with an array for each region or cause of loss, which holds its share in each mode.
        void ByMode(string name, Func<int, IReadOnlyDictionary<string, double>> shares) => json.Object(name, () =>
        {
            var all = modes.Frequencies.Select((_, mode) => shares(mode)).ToList();
            foreach (string key in all.SelectMany(one => one.Keys).Distinct())
            {
                json.Numbers(key, all.Select(one => one.GetValueOrDefault(key)));
            }
        });
        json.Numbers("eigenvalues", modes.Found.Select(mode => (mode.Omega * mode.Omega).Real));
        json.Numbers("frequencies", modes.Frequencies);
        json.Numbers("q", modes.Q);
        json.Numbers("residuals", modes.Residuals);
        json.Numbers("pml_sensitivities", modes.Found.Select(mode => mode.Sensitivity / mode.Omega.Magnitude));
        ByMode("energy_shares", modes.EnergyShares);
        ByMode("loss_shares", modes.LossShares);
        json.WriteNumber("pml_modes_left_out", modes.LayerModes);
        json.WriteBoolean("count_proved", false);
    }

    /// <summary>
    /// Writes eigenvalues.csv, each mode's real and imaginary part for ParaView, and the pictures. Every MPI rank must
    /// call this.
    /// </summary>
    public static void Write(ResultFolder folder, ResonantModes modes, bool pictures)
    {
        Csv.Write(
            folder,
            "eigenvalues.csv",
            Columns(modes),
            modes.Frequencies.Select((frequency, i) => new[] { i + 1, frequency, modes.Q[i], modes.Residuals[i] }));
        List<(double, string)> files = [];
        foreach (var (index, frequency) in modes.Frequencies.Index())
        {
            Mode mode = modes.Mode(index);
            string name = $"mode-{index + 1:D3}";
            string unit = modes.Model.Scales.FrequencyUnit;
            files.Add((index + 1, FieldFiles.WriteVtk(folder, name, mode.Real.Cells, modes.Model)));
            FieldFiles.WriteVtk(folder, $"{name}-im", mode.Imaginary!.Cells, modes.Model);
            if (pictures)
            {
                string title =
                    $"Mode {index + 1}: frequency {TextTable.Quantity(frequency, unit)}, Q {Q(modes, index, "G4")}";
                FieldFiles.WritePng(folder, name, title, mode.Real, mode.Imaginary);
            }
        }

        if (folder.IsWriter)
        {
            PvdFile.Write(folder.PathOf("modes.pvd"), [.. files]);
        }
    }

    private static string[] Columns(ResonantModes modes) =>
        ["mode", Scales.Label("frequency", modes.Model.Scales.FrequencyUnit), "Q", "residual"];

    private static string Q(ResonantModes modes, int mode, string format) =>
        double.IsFinite(modes.Q[mode]) ? TextTable.Quantity(modes.Q[mode], format: format) : "infinite";

    /// <summary>Lists the largest shares as percentages.</summary>
    private static string Shares(IReadOnlyDictionary<string, double> shares) => string.Join(", ", shares
        .OrderByDescending(share => share.Value)
        .Take(MostShares)
        .Select(share => $"{share.Key} {TextTable.Quantity(100 * share.Value, format: "G3")}%"));
}
