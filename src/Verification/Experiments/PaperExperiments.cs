namespace KiteVerify.Verification;

/// <summary>The experiments that <c>kite verify --full</c> redoes, in the paper's order.</summary>
internal static class PaperExperiments
{
    private static readonly (string Title, Func<Subject, string, Section> Run)[] All =
    [
        ("The three complexes", (_, title) => StructureExperiments.Complexes(title)),
        ("Sparsity of the masses", StructureExperiments.Sparsity),
        ("The waveguide", WaveguideExperiment.Run),
        ("The square cavity", CavityExperiments.Square),
        ("The cavity of two materials", CavityExperiments.TwoMaterials),
        ("The L-shaped cavity", CavityExperiments.LShape),
        ("No spurious modes", CavityExperiments.SpuriousModes),
        ("The monomial basis as a witness", WitnessExperiment.Run),
    ];

    /// <summary>Each section as soon as it is done. One that throws becomes a failed check, so that the report is still written.</summary>
    public static IEnumerable<Section> Run(Subject subject) => All.Select(experiment =>
    {
        try
        {
            Section section = experiment.Run(subject, experiment.Title);
            return section with { Checks = [.. section.Checks.Select(check => check with { Name = $"{check.Name} [{subject.Backend.Name}]" })] };
        }
        catch (Exception error) when (error is ComputationException or InputException)
        {
            return new Section(experiment.Title, "This experiment failed.") { Checks = [CheckResult.AtMost(experiment.Title, double.NaN, 0) with { Detail = error.Message }] };
        }
    });
}
