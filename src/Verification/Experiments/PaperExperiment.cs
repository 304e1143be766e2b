using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Report;

namespace KiteVerify.Verification.Experiments;

/// <summary>
/// A numerical experiment that <c>kite verify --full</c> redoes for its report. Most come from the method's paper
/// (arXiv 2001.07544). <c>Perform</c> takes the subject (the backend and element under test) and the title, and returns
/// a section of the report.
/// </summary>
internal sealed record PaperExperiment(string Title, Func<Subject, string, Section> Perform) : ISuiteEntry
{
    /// <summary>The experiments in the paper's order, followed by those that go beyond the paper.</summary>
    public static IReadOnlyList<PaperExperiment> All { get; } =
    [
        new("The three complexes", (_, title) => StructureExperiments.Complexes(title)),
        new("Sparsity of the masses", StructureExperiments.Sparsity),
        new("The waveguide", WaveguideExperiment.Run),
        new("The square cavity", CavityExperiments.Square),
        new("The cavity of two materials", CavityExperiments.TwoMaterials),
        new("The L-shaped cavity", CavityExperiments.LShape),
        new("No spurious modes", CavityExperiments.SpuriousModes),
        new("The monomial basis as a witness", WitnessExperiment.Run),
        new("Rates on tetrahedra", SolidExperiment.Run),
    ];

    public string Name => Title;

    public string Group => "experiments";

    /// <summary>
    /// Performs the experiment and adds the backend's name to its checks. An exception becomes a failed check, so that
    /// the report is still written.
    /// </summary>
    public Section Run(Subject subject)
    {
        try
        {
            Section section = Perform(subject, Title);
            CheckResult WithBackend(CheckResult check) =>
                check with { Name = $"{check.Name} [{subject.Backend.Name}]" };
            return section with { Checks = [.. section.Checks.Select(WithBackend)] };
        }
        catch (Exception error) when (Claim.IsFault(error))
        {
            return new(Title, "This experiment failed.")
            {
                Checks = [CheckResult.AtMost(Title, double.NaN, 0) with { Detail = error.Message }],
            };
        }
    }
}
