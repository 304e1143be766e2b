using System.Diagnostics.CodeAnalysis;
using KiteVerify.CellMethod.Integrators;
using KiteVerify.CellMethod.Planar;
using KiteVerify.CellMethod.Stepping;
using KiteVerify.Problems;
using KiteVerify.Problems.Models;
using KiteVerify.Verification.Comparison;
using KiteVerify.Verification.Framework;

namespace KiteVerify.Verification;

/// <summary>
/// The library's way to run the checks of <c>kite verify</c> and <c>kite compare</c>. A user can apply them to a
/// backend, an element or a time integrator of their own.
/// </summary>
/// <param name="Backend">
/// The backend to check, which does the linear algebra. The suite needs it in one process.
/// </param>
public sealed record Verifier(Backend Backend)
{
    /// <summary>The names of the suite's checks.</summary>
    public static IReadOnlyList<string> CheckNames { get; } = [.. Suite.Claims.Select(claim => claim.Name)];

    /// <summary>A backend with which this one must agree as well.</summary>
    public Backend? Peer { get; init; }

    /// <summary>Whether the costly checks run on all their cases, and not just on the first few.</summary>
    public bool Thorough { get; init; }

    /// <summary>
    /// Returns the element of each order from 0 on, which is then checked in place of the built-in ones.
    /// </summary>
    [Experimental(Provisional.Id)]
    public Func<int, IElement>? Element { get; init; }

    /// <summary>The highest order of <see cref="Element"/>. Trials above it are left out.</summary>
    [Experimental(Provisional.Id)]
    public int HighestOrder { get; init; } = Elements.HighestOrder;

    /// <summary>
    /// The built-in spaces of which <see cref="Element"/> is another basis, if any.
    /// It must then give their dimensions and their tabulated spectra too.
    /// </summary>
    [Experimental(Provisional.Id)]
    public Spaces? Spans { get; init; }

    /// <summary>An integrator in place of the built-in ones.</summary>
    [Experimental(Provisional.Id)]
    public IIntegrator? Integrator { get; init; }

    /// <summary>
    /// Runs the suite, and yields each result as soon as it is known. A check that does not apply to the given backend,
    /// element or integrator has no result. A check in which an exception is thrown fails.
    /// </summary>
    /// <param name="only">
    /// Selects the checks whose names contain this text, and the group of this name, in any letter case.
    /// </param>
    /// <exception cref="InputException">The text matches no check.</exception>
    public IEnumerable<CheckResult> Run(string only = "")
    {
        var selection = Selection.Of([only], skip: [], withExperiments: false);
        if (Backend.Communicator.Size > 1)
        {
            throw new InputException("the suite runs in one process, without mpiexec.");
        }

        var scope = new TestScope(Backend) { Peer = Peer, Thorough = Thorough };
        if (Element is not null)
        {
            scope = scope with { Variants = [Variant.Own(Element, HighestOrder, Spans)] };
        }

        if (Integrator is not null)
        {
            scope = scope with
            {
                Integrators =
                    [new("own integrator", SplittingScheme.Of(Integrator).Order, new() { Integrator = Integrator })],
            };
        }

        return new SuiteRun(selection, [scope]).Results();
    }

    /// <summary>
    /// Compares <see cref="Backend"/> with <see cref="Peer"/> on one problem: its operators, a short run and, if it is
    /// closed and lossless, its lowest eigenpairs. Under MPI the results are on the first rank.
    /// </summary>
    public IReadOnlyList<CheckResult> Compare(Problem problem, int eigenvalues = 6)
    {
        Backend peer = Peer ?? throw new InputException("a comparison needs two backends. Set Peer.");
        Model model = Model.Create(Element is null ? problem : problem with { Element = Element });
        SteppingOptions stepping = model.Stepping(new(End: 1) { Integrator = Integrator });
        var comparison = new BackendComparison(model, peer, Backend);
        MemoryLimit.Require(
            comparison.Whole, TimeSteppers.EstimateBytes(comparison.Whole, stepping with { Assembled = true }));
        comparison.CompareOperators();
        if (model.System.IsClosed)
        {
            var request = new LowestEigenvalues(eigenvalues);
            Spectrum.RequireMemory(comparison.Whole, request);
            comparison.CompareSpectra(request);
        }

        comparison.CompareRuns(stepping);
        return comparison.Checks;
    }
}
