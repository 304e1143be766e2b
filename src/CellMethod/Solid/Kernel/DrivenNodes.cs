using System.Runtime.InteropServices;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Loads;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Solid.Kernel;

/// <summary>
/// The components of the electric field u that a source prescribes on a wall, in one batch of tetrahedra (one cell in
/// each SIMD lane). Their change δ in a step τ is known, so with the mass M, −M δ / τ is a load (right-hand side) on
/// the other components. What then remains of their own equations is the wall's force, which gives the work that the
/// wall does.
/// </summary>
internal sealed class DrivenNodes<T>
    where T : unmanaged, ILanes<T>
{
    private readonly int batch;
    private readonly Value[] values;
    private readonly double[] loads;
    private readonly PinnedArray<T> before;

    private DrivenNodes(int batch, Value[] values, int size) =>
        (this.batch, this.values, loads, before) = (batch, values, new double[values.Length], new(size));

    public long Bytes => before.Bytes + 100L * values.Length;

    /// <summary>
    /// Returns the prescribed components of each batch, or null for a batch that has none. An edge takes the mean of
    /// what the walls that meet there prescribe.
    /// </summary>
    public static DrivenNodes<T>?[] ByBatch(BatchDomain domain, CornerLinks links, NodalSpace space, Source[] sources)
    {
        // Each tangential component on each driven facet gives a term to all its copies on this MPI rank's corners
        // (quarters of tetrahedra). The terms are grouped by the place of the copy in its batch.
        var terms =
            from source in sources.Index()
            from facet in ((DrivenWallSupport)source.Item.Support).Edges
            from side in domain.Element.Shape.SidesOf(facet % 4)
            from function in Enumerable.Range(0, 3 * space.NodeCount)
            let at = new CornerNode(facet / 4 * 4 + side.Corner, function % space.NodeCount, function / space.NodeCount)
            where links.LiesIn(at, side.Side)
            let copies = links.Copies(at)
            let point = domain.System.Map(new(facet / 4, side.Corner, space.Rule.Points[at.Node]))
            let along = point.Jacobian
                * (space.Frames[at.Node] * Point.Along(at.Component, 1.0 / copies.Sum(links.WallsAt)))
            let term = Term.Of(source.Index, source.Item, point.Position, along)
            from copy in copies
            where domain.Layout.Holds(copy.Corner / 4)
            let slot = domain.Layout.Find(copy.Corner / 4)
            group term by (
                slot.Batch, Place: space.Function(copy.Corner % 4, copy.Component, copy.Node) * T.Count + slot.Lane);
        var byBatch = new DrivenNodes<T>?[domain.Layout.BatchCount];
        foreach (var own in terms.GroupBy(value => value.Key.Batch, value => new Value(value.Key.Place, [.. value])))
        {
            byBatch[own.Key] = new(own.Key, [.. own], space.Size);
        }

        return byBatch;
    }

    /// <summary>Sets the prescribed components, before the others are updated by step × M⁻¹ load.</summary>
    public void Prescribe(LoadStage stage, NodalMatrices<T> mass, Span<T> u, Span<T> load, Span<T> scratch)
    {
        u.CopyTo(before.Span);
        scratch.Clear();
        for (int i = 0; i < values.Length; i++)
        {
            var (place, terms) = values[i];
            double wanted = 0;
            foreach (Term term in terms)
            {
                wanted += term.At(stage);
            }

            loads[i] = Doubles(load)[place];
            Doubles(scratch)[place] = wanted - Doubles(u)[place];
            Doubles(u)[place] = wanted;
        }

        mass.AddProduct(batch, scratch, -1 / stage.Step, load);
    }

    /// <summary>
    /// Returns the wall's work in each lane after the update: (M Δu − τ load) · ū over the prescribed components, where
    /// Δu is the change of u and ū its mean over the step. It overwrites the scratch.
    /// </summary>
    public T Work(LoadStage stage, NodalMatrices<T> mass, Span<T> u, Span<T> scratch)
    {
        Span<T> change = before.Span;
        LaneMath<T>.Combine(change, T.Broadcast(-1), T.Broadcast(1), u);
        scratch.Clear();
        mass.AddProduct(batch, change, 1, scratch);
        T work = default;
        for (int i = 0; i < values.Length; i++)
        {
            int place = values[i].Place;
            double mean = Doubles(u)[place] - Doubles(change)[place] / 2;
            LaneMath<T>.Lane(new(ref work), 0, place % T.Count) +=
                (Doubles(scratch)[place] - stage.Step * loads[i]) * mean;
        }

        return work;
    }

    private static Span<double> Doubles(Span<T> vectors) => MemoryMarshal.Cast<T, double>(vectors);

    /// <summary>One prescribed component: its index among the batch's doubles, and the terms whose sum it is.</summary>
    private readonly record struct Value(int Place, Term[] Terms);

    /// <summary>One source's share of a component, which is the source's field along a vector.</summary>
    /// <param name="Index">The source's index among the stage's amplitudes.</param>
    /// <param name="General">
    /// The source, if it is not a shape times a signal and so must be evaluated at each time.
    /// </param>
    /// <param name="Shape">The share at unit amplitude, for a source that is a shape times a signal.</param>
    private sealed record Term(int Index, GeneralSource? General, Point Position, Point Along, double Shape)
    {
        public static Term Of(int index, Source source, Point position, Point along)
        {
            double shape = (source as SeparableSource)?.Shape(position).Electric.Dot(along) ?? 0;
            return double.IsFinite(shape)
                ? new(index, source as GeneralSource, position, along, shape)
                : throw source.NotFiniteAt(position);
        }

        public double At(LoadStage stage)
        {
            double value = stage.Amplitudes[Index] * Shape;
            for (int i = 0; General is not null && i < stage.Samples.Length; i++)
            {
                value +=
                    stage.Samples[i].Weight * General.Value(Position, stage.Time(stage.Samples[i])).Electric.Dot(Along);
                stage.RequireFinite(value, General);
            }

            return value;
        }
    }
}
