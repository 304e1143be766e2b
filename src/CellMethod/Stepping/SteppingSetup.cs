using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Fields;
using KiteVerify.CellMethod.Implicit;
using KiteVerify.CellMethod.Integrators;
using KiteVerify.CellMethod.Loads;
using KiteVerify.CellMethod.Planar.Kernel;
using KiteVerify.CellMethod.Pml;
using KiteVerify.CellMethod.Solid.Kernel;

namespace KiteVerify.CellMethod.Stepping;

/// <summary>
/// The options of a time-domain run, resolved on a mesh before the stepper is built: the time integrator, the choice
/// between the fast kernel and assembled matrices, the sources, the matched layer, and which cells need what. It
/// refuses combinations that cannot be stepped. It is the same on every MPI rank, and so are its refusals.
/// </summary>
internal sealed class SteppingSetup
{
    public SteppingSetup(IDiscretization discretization, SteppingOptions options)
    {
        WaveSystem system = discretization.System;
        Scheme = options.Integrator is { } own ? SplittingScheme.Of(own) : SplittingScheme.OfOrder(options.TimeOrder);
        IsMatrixFree = !options.Assembled && discretization.FollowsFromElement
            && (TriangleKernel.Implements(discretization.Element)
                || TetrahedronKernel.Implements(discretization.Element));
        Kinds = CellKinds.Classify(system, discretization.Element);
        IsLossy = !system.IsLossless;
        if (!Scheme.IsLeapfrog && !system.IsClosed)
        {
            throw new InputException(
                (options.Integrator is null ? $"Time order {Scheme.Order}" : "This integrator")
                + " has several stages, "
                + "which conductivity, poles, absorbing boundaries and the PML do not allow. Use time order 2.");
        }

        Walls =
            [.. options.Sources.Where(source => source is { Support: DrivenWallSupport, Field: FieldKind.Electric })];
        if (!IsMatrixFree && (system.HasPhases || Walls.Length > 0))
        {
            bool inSpace = system.Mesh.Dimension == 3;
            string wall = inSpace ? "A wall with a given E" : "A plane wave on a wall that holds the tangential vector";
            string cause = system.HasPhases ? "A Bloch vector" : wall;
            string remedy = inSpace
                ? "Use the kernel, or give H there."
                : "Use triangles, the standard spaces and the mirror basis, or `kite solve`.";
            throw new InputException($"{cause} cannot be stepped through assembled matrices. {remedy}");
        }

        var locator = new Lazy<PointLocator>(() => new(system.Mesh));
        Layer = system.Layer is null ? null : new(system, system.Layer, discretization.Element.Order);
        Discretization = Layer is null ? discretization : PlasmonDamping.Apply(discretization, Layer);
        Sources = [.. options.Sources.Where(source => !Walls.Contains(source))
            .Select(source => new SourcePoints(system, discretization.Element, source, locator, Layer))];
        Mark(Layer?.Cells ?? [], CellKind.Layer);
        Mark(Layer?.Neighbours ?? [], CellKind.NearLayer);
        foreach (SourcePoints points in Sources)
        {
            Mark(points.Cells, CellKinds.Sourced(points.Equation));
        }

        // In three dimensions a driven wall also affects the cells that touch it with an edge alone, so all cells at
        // its vertices are marked. A facet's or a corner's number, divided by the corners per cell, gives its cell.
        IEnumerable<int> driven = Walls.SelectMany(source => ((DrivenWallSupport)source.Support).Edges);
        driven = system.Mesh.Dimension == 2
            ? driven
            : driven.SelectMany(system.Mesh.VerticesOfFacet).SelectMany(system.Mesh.CornersAt);
        Mark(driven.Select(corner => corner / system.Mesh.Shape.Corners),
            CellKind.MovingWall | CellKind.SourcedElectric);
        HasImplicitCells = options.ImplicitCells.Count > 0;
        if (HasImplicitCells)
        {
            ImplicitCells.Mark(system.Mesh, options.ImplicitCells, Kinds);
        }
    }

    /// <summary>
    /// The discretization to step, in which the matched layer may have raised the damping of some poles.
    /// </summary>
    public IDiscretization Discretization { get; }

    public SplittingScheme Scheme { get; }

    /// <summary>Whether the element's own SIMD kernel takes the steps. Otherwise assembled matrices do.</summary>
    public bool IsMatrixFree { get; }

    /// <summary>What each cell of the mesh needs beyond the plain kernel.</summary>
    public CellKind[] Kinds { get; }

    /// <summary>The quadrature of every source that is not among the <see cref="Walls"/>.</summary>
    public SourcePoints[] Sources { get; }

    /// <summary>The sources that prescribe the tangential part of the electric field u on a wall.</summary>
    public Source[] Walls { get; }

    public LayerProfile? Layer { get; }

    /// <summary>Whether the system has conductivity, Drude or Lorentz poles, or absorbing walls.</summary>
    public bool IsLossy { get; }

    public bool HasImplicitCells { get; }

    /// <summary>Whether the equations have any term beside the curl.</summary>
    public bool HasLoads => IsLossy || Sources.Length + Walls.Length > 0 || Layer is not null;

    private void Mark(IEnumerable<int> cells, CellKind kind)
    {
        foreach (int cell in cells)
        {
            Kinds[cell] |= kind;
        }
    }
}
