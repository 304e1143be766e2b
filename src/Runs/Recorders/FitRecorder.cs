using System.Text.Json;
using KiteVerify.Formats.Results;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Review;

namespace KiteVerify.Runs.Recorders;

/// <summary>
/// Reports the material fits of a run in time. A material that is given by a refractive index or a table is stepped as
/// Drude and Lorentz poles that were fitted to it. The report gives those poles and the error of each fit.
/// </summary>
internal sealed class FitRecorder(Model model) : IRecorder
{
    private readonly FittedMaterial[] fits = [.. FittedMaterial.All(model.Problem)];

    public void WriteFiles()
    {
    }

    public void WriteJson(Utf8JsonWriter json)
    {
        if (fits.Length > 0)
        {
            json.Object("fits", () =>
            {
                foreach (FittedMaterial fit in fits)
                {
                    json.Object(fit.Material.Region, () => Write(json, fit));
                }
            });
        }
    }

    public void WriteSummary(TextTable summary)
    {
        foreach (FittedMaterial fit in fits)
        {
            summary.Add($"fit of {fit.Material.Region}", FitQuality.Describe(fit, model));
        }
    }

    private void Write(Utf8JsonWriter json, FittedMaterial fitted)
    {
        var used = FittedMaterial.Resolve(fitted.Material, model.Problem);
        json.Numbers("band", [fitted.Low, fitted.High]);
        json.Number("error", fitted.Fit.Error);
        json.Number("loss_error", fitted.Fit.LossError);
        json.Number("epsilon", fitted.Fit.Epsilon);
        json.Object("drude", () =>
        {
            json.Numbers("frequency", used.Drude!.Select(pole => pole.Frequency));
            json.Numbers("damping", used.Drude!.Select(pole => pole.Damping));
        });
        json.Object("lorentz", () =>
        {
            json.Numbers("strength", used.Lorentz!.Select(pole => pole.Strength));
            json.Numbers("frequency", used.Lorentz!.Select(pole => pole.Frequency));
            json.Numbers("damping", used.Lorentz!.Select(pole => pole.Damping));
        });
    }
}
