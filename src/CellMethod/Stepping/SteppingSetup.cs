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
/// Stepping options resolved on a mesh: which cells need what. It is the same on every rank, and so are its refusals.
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
            throw new InputException(
                (system.HasPhases ? "A Bloch vector"
                    : system.Mesh.Dimension == 3 ? "A wall with a given E"
                    : "A plane wave on a wall that holds the tangential vector")
                + " cannot be stepped through assembled matrices. "
                + (system.Mesh.Dimension == 3 ? "Use the kernel, or give H there."
                    : "Use triangles, the standard spaces and the mirror basis, or `kite solve`."));
        }

        var locator = new Lazy<PointLocator>(() => new(system.Mesh));
        Layer = system.Layer is null ? null : new(system, system.Layer, discretization.Element.Order);
        Discretization = Layer is null ? discretization : PlasmonDamping.Apply(discretization, Layer);
        Sources = [.. options.Sources.Where(source => !Walls.Contains(source))
            .Select(source => new SourcePoints(system, discretization.Element, source, locator, Layer))];
        Mark(Layer?.Cells ?? [], CellKind.Layer);
        Mark(Layer?.Neighbours ?? [], CellKind.NearLayer);
        Array.ForEach(Sources, source => Mark(source.Cells, CellKinds.Sourced(source.Equation)));

        // In space a wall also holds the cells that touch it with an edge alone.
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

    public IDiscretization Discretization { get; }

    public SplittingScheme Scheme { get; }

    /// <summary>False if the step goes through assembled matrices.</summary>
    public bool IsMatrixFree { get; }

    public CellKind[] Kinds { get; }

    public SourcePoints[] Sources { get; }

    /// <summary>The sources that prescribe u·t on a wall.</summary>
    public Source[] Walls { get; }

    public LayerProfile? Layer { get; }

    /// <summary>Has conductivity, poles or absorbing walls.</summary>
    public bool IsLossy { get; }

    public bool HasImplicitCells { get; }

    public bool HasLoads => IsLossy || Sources.Length + Walls.Length > 0 || Layer is not null;

    private void Mark(IEnumerable<int> cells, CellKind kind)
    {
        foreach (int cell in cells)
        {
            Kinds[cell] |= kind;
        }
    }
}
