using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.Algebra.Sparse;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Spectral.Pencils;

namespace KiteVerify.CellMethod.Harmonic;

/// <summary>
/// A two-dimensional wave system in the frequency domain, with the time factor exp(−iωt), on which steady states and
/// resonances are computed. It is hybridized: the vector field u is free on each cell, and is joined across edges by
/// Lagrange multipliers λ, which are the trace of the scalar field f.
/// Let y = (f, λ) and T = [Ĉᵀ, −Jᵀ], with the reference curl Ĉ and the jumps J of the tangential u. With the masses M
/// and the loads (right-hand sides) a, b and c, each cell has the equations
/// −iω M_ε(ω) u − T y = a and Tᵀ u − (iω M_μ(ω) f, 0) = (b, c), where the rows of λ add up over the cells.
/// This class holds what depends neither on ω nor on the Bloch vector, and <see cref="HarmonicFactor"/> holds the rest.
/// Every MPI rank must make each call.
/// </summary>
internal sealed class HarmonicSystem : IDisposable
{
    private readonly ComplexMasses[] masses;
    private readonly IThreadTeam threads;

    /// <summary>Divides the mesh among the ranks, numbers the multipliers and analyzes their sparse system.</summary>
    /// <param name="sweeps">
    /// Whether a sweep over several frequencies is to come, so that it pays to keep what they share.
    /// </param>
    public HarmonicSystem(WaveSystem system, IElement element, Backend backend, bool sweeps = false)
    {
        Validate(element);
        system = system with { StretchedMesh = null };
        Backend = backend;
        threads = backend.Threads;
        Discretization = new(system, element, backend.Partition(system.Mesh));
        masses = [.. Fields.Select(field => new ComplexMasses(system, element, field) { AreReused = sweeps })];
        Template = new(element.Electric.Size, CellMatrices.SizeOf(element));
        Template.Add(1, element.Curl.Transposed());
        Template.Add(-1, Multipliers.Jumps(element.Electric, element.Shape), 0, element.Magnetic.Size);
        Transposed = Template.Transposed();
        var (range, unknowns) = Multipliers.Number(Discretization);
        Pattern = new(range, Template.Columns - element.Magnetic.Size, unknowns);
        Solver = backend.AnalyzeGeneral(Pattern) ?? throw new InputException(
            $"the backend '{backend.Name}' factors no complex matrices without symmetry, which the frequency "
            + "domain needs. Override AnalyzeGeneral, or use the managed backend.");
        Gather = backend.CreateComplexMatrix(Pattern.Gather(backend.Communicator));
    }

    public static FieldKind[] Fields { get; } = [FieldKind.Electric, FieldKind.Magnetic];

    public Discretization Discretization { get; }

    public WaveSystem System => Discretization.System;

    public Backend Backend { get; }

    /// <summary>The cells that this rank owns, ascending. A cell's "position" is its index in this list.</summary>
    public int[] Cells => Discretization.Partition.OwnedCells;

    /// <summary>The matrix T, which is the same for all cells.</summary>
    public DenseMatrix Template { get; }

    /// <summary>The matrix Tᵀ.</summary>
    public DenseMatrix Transposed { get; }

    /// <summary>The global numbers of each cell's multipliers, which fix the pattern of their sparse system.</summary>
    public CliquePattern Pattern { get; }

    public ISparseSolver<Complex> Solver { get; }

    /// <summary>
    /// The matrix that copies the multipliers to the cells. Its transpose adds up the cells' contributions.
    /// </summary>
    public IOperator<Complex> Gather { get; }

    public static void Validate(IElement element)
    {
        if (CellMatrices.PrivateOf(element) == 0)
        {
            throw new InputException(
                "the frequency domain needs scalars that live on the cells. Use the standard spaces.");
        }
    }

    /// <summary>
    /// Estimates the peak memory of one factorization with so many vectors beside it, on all ranks together.
    /// </summary>
    public static double EstimateBytes(Mesh mesh, IElement element, double vectors)
    {
        double size = CellMatrices.SizeOf(element), vector = element.Electric.Size;
        double edges = mesh.CellCount * element.Shape.Corners / 2.0, perEdge = 2.0 * (element.Order + 1);
        double factor = 2 * edges * perEdge * perEdge * Math.Max(2, 2.2 * Math.Log2(edges) - 12);
        double curved = mesh.CurvedCells?.Count(cell => cell is not null) ?? 0;
        return 16 * (mesh.CellCount * (1.5 * size * size + vectors * (size + vector)) + curved * vector * vector
            + factor);
    }

    public ComplexMasses Masses(FieldKind field) => masses[(int)field];

    /// <summary>
    /// Returns the position of a cell among this rank's, or a negative number if another rank owns it.
    /// </summary>
    public int PositionOf(int cell) => Array.BinarySearch(Cells, cell);

    /// <summary>
    /// Returns the Bloch phase of each multiplier of each cell, in the pattern's order. The cell's multiplier is the
    /// shared unknown times that phase.
    /// </summary>
    public Complex[] Phases(Point bloch) =>
        Array.ConvertAll(Multipliers.Steps(Discretization), step => step == default ? 1 : step.Phase(bloch));

    /// <summary>Calls the job with each cell's position, on all threads.</summary>
    public void ForEach(Action<int> job)
    {
        int workers = Math.Clamp(Cells.Length / 8, 1, threads.Count);
        threads.Run(workers, worker =>
        {
            for (int position = worker; position < Cells.Length; position += workers)
            {
                job(position);
            }
        });
    }

    /// <summary>Sums a term over the cells of all ranks, in an order that does not depend on the threads.</summary>
    public Complex Sum(Func<int, Complex> ofPosition)
    {
        var terms = new Complex[Cells.Length];
        ForEach(position => terms[position] = ofPosition(position));
        Span<Complex> sum = [terms.Aggregate(Complex.Zero, Complex.Add)];
        Backend.Communicator.Sum(Scalars.Parts(sum));
        return sum[0];
    }

    public void Dispose() => Gather.Dispose();
}
