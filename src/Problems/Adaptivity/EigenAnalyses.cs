using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Search;
using KiteVerify.CellMethod.Fields;
using KiteVerify.CellMethod.Spectral;
using KiteVerify.CellMethod.Spectral.Pencils;
using KiteVerify.Problems.Lattices;
using KiteVerify.Problems.Models;
using KiteVerify.Problems.Resonances;
using KiteVerify.Problems.Review;
using KiteVerify.Problems.Sampling;

namespace KiteVerify.Problems.Adaptivity;

/// <summary>
/// Lets the search for accuracy refine the eigenvalues of a closed problem, at any Bloch vector. All modes of a
/// frequency above zero guide the refinement.
/// </summary>
internal sealed class SpectrumAnalysis(EigenRequest request, Backend backend) : Analysis<Spectrum>
{
    /// <summary>Returns the bound under which an eigenvalue counts as zero.</summary>
    public static double Zero(Model model) => 1e-11 * SpectralScale.Of(model.Closed()).Lowest;

    public override Spectrum Solve(Model model) => Spectrum.Solve(model, request, backend);

    public override IEnumerable<Quantity> Values(Spectrum result)
    {
        double zero = Zero(result.Model);
        return result.Eigenvalues.Select(value => new Quantity("eigenvalue", value > zero ? value : 0, value));
    }

    public override IEnumerable<LeadingField> Fields(Spectrum result)
    {
        using var fields = new ModeFields(result.Discretization, backend);
        foreach (var (index, _) in Values(result).Index().Where(value => value.Item.Scale > 0))
        {
            if (request.Form == FieldKind.Electric)
            {
                var mode = result.Mode(index, fields);
                yield return new(mode.Real, mode.Imaginary);
            }
            else
            {
                yield return Scalar(result, index);
            }
        }
    }

    /// <summary>
    /// Returns a mode with its scalar field alone. The discrete vector field would take an assembled inverse mass
    /// matrix, which at high orders costs more than the eigenvalues do.
    /// </summary>
    private LeadingField Scalar(Spectrum result, int index)
    {
        var space = result.Discretization;
        var vector = result.Solution.Vectors[index];
        int unused = space.Dofs(FieldKind.Electric).Range.Count;
        (ICellFields real, ICellFields? imaginary) = space.System.HasPhases
            ? CellFields.FromUnknowns(
                space, backend.Communicator, new Complex[unused], Scalars.FromParts<Complex>(vector.AsSpan()).ToArray())
            : (CellFields.FromUnknowns(space, backend.Communicator, new double[unused], vector), null!);
        FieldSnapshot Part(ICellFields cells) => new(result.Model, cells, backend.Communicator);
        return new(Part(real), imaginary is null ? null : Part(imaginary)) { Eigenvalue = result.Eigenvalues[index] };
    }
}

/// <summary>
/// Lets the search for accuracy refine the complex eigenvalues ω² near a frequency. All their modes guide the
/// refinement.
/// </summary>
internal sealed class ResonanceAnalysis(int count, double frequency, Backend backend) : Analysis<ResonantModes>
{
    public override bool IsOrdered => false;

    public override ResonantModes Solve(Model model) => ResonantModes.Solve(model, count, frequency, backend);

    public override IEnumerable<Quantity> Values(ResonantModes result) =>
        result.Found.Select(mode => mode.Omega * mode.Omega).Select(value =>
            new Quantity("eigenvalue", value.Magnitude, value));

    public override IEnumerable<LeadingField> Fields(ResonantModes result) =>
        Enumerable.Range(0, result.Found.Count).Select(result.Mode).Select(mode =>
            new LeadingField(mode.Real, mode.Imaginary));
}

/// <summary>
/// Lets the search for accuracy refine all frequencies of a band diagram, listed point by point. The mesh is refined
/// using the modes at three points of the path.
/// </summary>
internal sealed class BandAnalysis(BandSettings settings, Backend backend, Action<double>? progress = null)
    : Analysis<Bands>
{
    public override Bands Solve(Model model) => Bands.Solve(model, settings, backend, progress);

    public override IEnumerable<Quantity> Values(Bands result)
    {
        double zero = EigenAdvice.Frequency(result.Model, SpectrumAnalysis.Zero(result.Model));
        return result.Frequencies.SelectMany(point => point).Select(value =>
            new Quantity("frequency", value > zero ? value : 0, value));
    }

    public override IEnumerable<LeadingField> Fields(Bands result)
    {
        var modes = new SpectrumAnalysis(new LowestEigenvalues(settings.Count), backend);
        Problem problem = result.Model.Problem;

        // These are the middles of the path's three thirds.
        var blochVectors = Enumerable.Range(0, 3).Select(i => result.K[(2 * i + 1) * result.K.Count / 6]).Distinct();
        return blochVectors.SelectMany(k =>
            modes.Fields(modes.Solve(Model.Create(problem with { Periodic = problem.Periodic! with { K = k } }))));
    }
}
