using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Loads;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Pml.Kernel;

/// <summary>
/// The uniaxial perfectly matched layer on one batch of cells (one cell in each SIMD lane), as a load: a term on the
/// right-hand side of the equations for the vector field u and the scalar field f. It is evaluated at quadrature
/// points, where it keeps memories of the fields. Simple cells use the cheaper <see cref="SideBatch{T}"/> instead.
/// </summary>
/// <remarks>
/// Let x and y be the layer's axes, σ_x and σ_y its damping rates, and α its frequency shift. With the operator
/// I = 1 / (α + ∂t), the stretches are s_x = 1 + σ_x I and s_y = 1 + σ_y I. Then ε becomes ε diag(s_y / s_x,
/// s_x / s_y), and μ becomes μ s_x s_y. I is stepped by the same forward Euler sum in all three, so the layer is
/// matched for the discrete time step as well, and the mass matrices stay as they are. The load also smooths f, by
/// damping its <see cref="RoughPart"/>.
/// </remarks>
[SkipLocalsInit]
internal sealed unsafe class LayerBatch<T> : StatefulLoad<T>
    where T : unmanaged, ILanes<T>
{
    private const int MediumSize = LayerPoints<T>.MediumSize;

    private readonly LayerTables<T> tables;
    private readonly int corners;

    // The pointers below point into this array. It holds two rows of rates, the frames, the smoothing factor, the media
    // and the memories. What only a batch that is stretched along both axes needs lies at either end.
    private readonly PinnedArray<T> data;
    private readonly PinnedArray<T> memory;
    private readonly LayerPoints<T> at;
    private readonly T* smoothing;
    private readonly bool stretches;
    private readonly LayerPoles<T>[] poles;

    // This is the next batch that the layer stretches. Its data is prefetched while this one is at work.
    private LayerBatch<T> following;

    private LayerBatch(BatchDomain domain, int batch, LayerProfile profile, LayerTables<T> tables, Arena<T> arena)
    {
        (this.tables, corners) = (tables, domain.Element.Shape.Corners);
        CellKind kind = domain.Layout.Kind(batch);
        int points = tables.Points;
        data = arena.Take(Length(domain.Element, kind, profile));
        memory = data.Slice(data.Length - 4 * points, 4 * points);
        smoothing = data.Start + 2 * points + Math.Max(4 * corners, FrameStride(kind, profile) * points);
        at = new()
        {
            RatesX = data.Start,
            RatesY = data.Start + points,
            Frames = data.Start + 2 * points,
            Media = smoothing + 1,
            Memory = memory.Start,
            Psi = memory.Start + 2 * points,
            FrameStride = FrameStride(kind, profile),
            MediumStride = MediumStride(kind),
            Alpha = profile.Alpha,
        };
        ReadOnlySpan<int> cells = domain.Layout.Cells(batch);
        for (int lane = 0; lane < cells.Length; lane++)
        {
            FillLane(domain.System, cells[lane], lane, profile);
        }

        // If only one axis is stretched, its rates are kept in the second row, and the other reads shared zeros.
        bool alongX = data.Slice(0, points).Doubles.ContainsAnyExcept(0),
            alongY = data.Slice(points, points).Doubles.ContainsAnyExcept(0);
        if (!alongX)
        {
            at.RatesX = tables.Zeros.Start;
        }
        else if (!alongY)
        {
            data.Span[..points].CopyTo(data.Span[points..]);
            at.RatesX = at.RatesY;
            at.RatesY = tables.Zeros.Start;
        }
        else
        {
            at.Phi = at.Psi + points;
        }

        (following, stretches) = (this, kind.IsStretched());
        poles = [.. Poles(domain, batch, profile)];
    }

    /// <summary>
    /// The memories at the points, and the states of the poles. First come the pairs (V_x, V_y), where V = I u / s.
    /// Then comes ψ = (s_x s_y − 1) f, and then Φ = I f, which is updated only if σ_x σ_y ≠ 0 in some lane.
    /// </summary>
    public override IEnumerable<PinnedArray<T>> State => [memory, .. poles.SelectMany(own => own.State)];

    public override long Bytes => data.Bytes + poles.Sum(own => own.Bytes);

    /// <summary>Builds the layer's load for every batch. The entries of batches outside the layer are null.</summary>
    public static StatefulLoad<T>?[] ByBatch(BatchDomain domain, LayerProfile? profile)
    {
        var loads = new StatefulLoad<T>?[domain.Layout.BatchCount];
        if (profile is not null)
        {
            var tables = new LayerTables<T>(domain.Element);
            var arena = new Arena<T>(domain.Layout.Sum(kind => Length(domain.Element, kind, profile)));
            domain.Team.ForEach(batch =>
            {
                if (domain.Layout.Kind(batch).HasAny(CellKind.LayerSide))
                {
                    loads[batch] = new SideBatch<T>(domain, batch, profile, tables);
                }
                else if (domain.Layout.Kind(batch).HasAny(CellKind.Layer))
                {
                    loads[batch] = new LayerBatch<T>(domain, batch, profile, tables, arena);
                }
            });
            LayerBatch<T>[] inOrder = [.. loads.OfType<LayerBatch<T>>().Where(batch => batch.stretches)];
            for (int i = 1; i < inOrder.Length; i++)
            {
                inOrder[i - 1].following = inOrder[i];
            }
        }

        return loads;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override T Evaluate(FieldKind field, Span<T> load, ReadOnlySpan<T> values, double step)
    {
        Bounds.Assert(values.Length == tables.Of(field).Size && load.Length == values.Length);
        load.Clear();
        fixed (T* x = values, y = load, scratch = LaneMath<T>.Aligned(stackalloc T[2 * tables.Points + 1]))
        {
            if (stretches && field == FieldKind.Electric)
            {
                AddToVector(y, x, step, scratch);
            }
            else if (stretches)
            {
                AddToScalar(y, x, step, scratch);
            }

            if (field == FieldKind.Magnetic)
            {
                var nothing = new FetchAhead(x, x, 1);
                tables.Roughness.AddProduct(x, smoothing, y, ref nothing);
            }
        }

        foreach (LayerPoles<T> own in poles)
        {
            own.AddTo(field, load, step);
        }

        return LaneMath<T>.Dot(load, values);
    }

    /// <summary>Returns the number of SIMD vectors that a batch of this kind takes from the arena.</summary>
    private static int Length(IElement element, CellKind kind, LayerProfile profile)
    {
        int corners = element.Shape.Corners, points = corners * (element.Order + 1) * (element.Order + 1);
        int frames = Math.Max(4 * corners, FrameStride(kind, profile) * points);
        return (kind & (CellKind.Layer | CellKind.LayerSide)) == CellKind.Layer
            ? frames + 1 + Math.Max(MediumSize, MediumStride(kind) * points) + 6 * points
            : 0;
    }

    private static int MediumStride(CellKind kind) =>
        kind.HasAny(CellKind.DenseElectric | CellKind.DenseMagnetic) ? MediumSize : 0;

    private static int FrameStride(CellKind kind, LayerProfile profile) =>
        profile.IsRadial || kind.HasAny(CellKind.DenseElectric) ? 4 : 0;

    private IEnumerable<LayerPoles<T>> Poles(BatchDomain domain, int batch, LayerProfile profile) =>
        from field in Enum.GetValues<FieldKind>()
        where stretches && domain.Layout.Kind(batch).HasAny(CellKinds.Dispersive(field))
        let driving = field == FieldKind.Electric
            ? memory.Slice(0, 2 * tables.Points)
            : memory.Slice(2 * tables.Points, tables.Points)
        select new LayerPoles<T>(domain, batch, field, profile, tables, driving);

    /// <summary>Returns the batch's data from a given address on.</summary>
    private Span<T> From(T* place) => data.Span[(int)(place - data.Start)..];

    /// <summary>Evaluates u at the points, applies the layer there, and integrates the result into the load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddToVector(T* load, T* u, double step, T* parts)
    {
        PointTransfer<T> points = tables.Vector;
        T* next = following.data.Start + (following.at.Phi is null ? tables.Points : 0);
        var later = new FetchAhead(next, following.at.Psi, points.Fetches);
        points.Evaluate.Multiply(u, parts, ref later);
        for (int corner = 0; corner < corners; corner++)
        {
            VectorStretch<T>.Apply(at, corner, points.Pairs, step, parts + 2 * corner * points.Pairs.Count);
        }

        T one = T.Broadcast(1);
        points.Test.AddProduct(parts, &one, load, ref later);
    }

    /// <summary>Evaluates f at the points, applies the layer there, and integrates the result into the load.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddToScalar(T* load, T* f, double step, T* parts)
    {
        PointTransfer<T> points = tables.Scalar;
        T* next = following.at.Psi;
        var later = new FetchAhead(next, next + (following.at.Phi is null ? 1 : 2) * tables.Points, points.Fetches);
        points.Evaluate.Multiply(f, parts, ref later);
        ScalarStretch<T>.Apply(at, points.Pairs, step, parts);
        T minusOne = T.Broadcast(-1);
        points.Test.AddProduct(parts, &minusOne, load, ref later);
    }

    /// <summary>
    /// Stores one cell's rates, geometry and material, as <see cref="LayerPoints{T}"/> describes them.
    /// </summary>
    private void FillLane(WaveSystem system, int cell, int lane, LayerProfile profile)
    {
        Medium medium = system.Media[cell];
        double lightest = double.PositiveInfinity;
        for (int point = 0; point < tables.Points; point++)
        {
            var (corner, q) = Math.DivRem(point, tables.Rule.Count);
            var (position, jacobian) = system.Map(new(cell, corner, tables.Rule.Points[q]));
            var (axes, rates) = profile.At(new(cell, corner, tables.Rule.Points[q]));
            double j = jacobian.Determinant, mass = j * medium.Permeability.At(position).ZZ;
            Matrix3 inverse = jacobian.Inverse() * axes, epsilon = j * medium.Permittivity.At(position);
            (LaneMath<T>.Lane(From(at.RatesX), point, lane), LaneMath<T>.Lane(From(at.RatesY), point, lane)) = rates;
            T* frame = at.FramesOf(corner, tables.Rule.Count) + at.FrameStride * q;
            LaneMath<T>.WriteLane([inverse.XX, inverse.XY, inverse.YX, inverse.YY], From(frame), lane);
            double sigma = j * medium.Conductivity.At(position), rho = j * medium.MagneticConductivity.At(position);
            LaneMath<T>.WriteLane(
                [epsilon.XX, epsilon.YY, sigma, mass, rho], From(at.Media + at.MediumStride * point), lane);
            lightest = Math.Min(lightest, mass);
        }

        LaneMath<T>.Lane(From(smoothing), 0, lane) = -profile.Smoothing(cell) * lightest;
    }
}
