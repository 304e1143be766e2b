using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Integrators;
using KiteVerify.CellMethod.Pml;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Loads;

/// <summary>
/// The right-hand side, or load, that the sources give one field in one batch of cells (one cell in each SIMD lane). A
/// separable source, shape(x) × signal(t), is integrated against the basis once and then only scaled. Any other source
/// is a formula that is integrated at its quadrature points in every step.
/// </summary>
internal sealed class BatchSources<T>
    where T : unmanaged, ILanes<T>
{
    private readonly int size;
    private readonly List<(int Source, PinnedArray<T> Shape)> shapes = [];
    private readonly List<(GeneralSource Source, int Lane, SourcePoint[] Points)> formulas = [];

    // A matched layer multiplies a source by a polynomial in the operator I = 1 / (α + ∂t). That is evaluated in
    // Horner's form: load = this object's terms + I (higher), where integral holds I (higher).
    private readonly BatchSources<T>? higher;
    private readonly PinnedArray<T>? integral;
    private readonly double alpha;

    /// <summary>Prepares the sources that act in the given cells.</summary>
    /// <param name="size">The number of the field's coefficients in a cell.</param>
    /// <param name="layer">The matched layer, if it stretches these cells.</param>
    /// <param name="power">The power of the layer's operator I whose terms this object holds.</param>
    public BatchSources(int size, ReadOnlySpan<int> cells, SourcePoints[] sources, LayerProfile? layer, int power = 0)
    {
        this.size = size;
        if (layer is { StretchesSources: true } && power < 2)
        {
            higher = new(size, cells, sources, layer, power + 1);
            integral = new(size);
            alpha = layer.Alpha;
        }

        foreach (var (index, source) in sources.Index())
        {
            for (int lane = 0; lane < cells.Length; lane++)
            {
                if (!source.Cells.Contains(cells[lane]))
                {
                    continue;
                }

                if (source.Source is GeneralSource general)
                {
                    formulas.Add((general, lane, [.. source.In(cells[lane], power)]));
                }
                else
                {
                    AddShape(index, (SeparableSource)source.Source, lane, source.In(cells[lane], power));
                }
            }
        }
    }

    public long Bytes => shapes.Sum(shape => shape.Shape.Bytes) + formulas.Sum(formula => 72L * formula.Points.Length)
        + (higher?.Bytes + integral?.Bytes ?? 0);

    /// <summary>The arrays that carry over from step to step, and so belong in a checkpoint.</summary>
    public IEnumerable<PinnedArray<T>> State => higher is null ? [] : [integral!, .. higher.State];

    /// <summary>
    /// Overwrites <c>load</c> with the sources of the update in progress. In a matched layer it also advances their
    /// time integrals.
    /// </summary>
    public void Evaluate(LoadStage stage, Span<T> load)
    {
        if (higher is null)
        {
            load.Clear();
        }
        else
        {
            // I is stepped by the forward Euler method, as in the layer itself.
            higher.Evaluate(stage, load);
            for (int i = 0; i < size; i++)
            {
                T old = integral!.Span[i];
                integral.Span[i] = old + T.Broadcast(stage.Step) * (load[i] - T.Broadcast(alpha) * old);
                load[i] = old;
            }
        }

        foreach (var (source, shape) in shapes)
        {
            LaneMath<T>.AddScaled(load, T.Broadcast(stage.Amplitudes[source]), shape.Span);
        }

        if (formulas.Count > 0)
        {
            AddFormulas(stage, load);
        }
    }

    private void AddShape(int index, SeparableSource source, int lane, IEnumerable<SourcePoint> points)
    {
        double[] load = new double[size];
        foreach (SourcePoint point in points)
        {
            point.AddTo(load, source.Field, source.Shape(point.Position), 1);
            if (!double.IsFinite(VectorMath.Norm(load)))
            {
                throw source.NotFiniteAt(point.Position);
            }
        }

        if (shapes.Count == 0 || shapes[^1].Source != index)
        {
            shapes.Add((index, new(size)));
        }

        LaneMath<T>.WriteLane(load, shapes[^1].Shape.Span, lane);
    }

    private void AddFormulas(LoadStage stage, Span<T> load)
    {
        Span<double> ofCell = stackalloc double[size];
        foreach (var (source, lane, points) in formulas)
        {
            LaneMath<T>.ReadLane(load, lane, ofCell);
            foreach (TimeSample sample in stage.Samples)
            {
                foreach (ref readonly SourcePoint point in points.AsSpan())
                {
                    point.AddTo(ofCell, source.Field, source.Value(point.Position, stage.Time(sample)), sample.Weight);
                }
            }

            stage.RequireFinite(VectorMath.Norm(ofCell), source);
            LaneMath<T>.WriteLane(ofCell, load, lane);
        }
    }
}
