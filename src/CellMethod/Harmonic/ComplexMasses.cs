using System.Buffers;
using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Assembly;

namespace KiteVerify.CellMethod.Harmonic;

/// <summary>
/// Computes one field's mass matrices in the frequency domain, cell by cell, for <see cref="HarmonicSystem"/>. Two
/// things make them complex: the materials, and the perfectly matched layer, which a <see cref="ComplexMesh"/>
/// represents by moving vertices. Where a method is given no such mesh, it takes the mesh as it is drawn.
/// </summary>
/// <param name="system">The wave system, without the real stretch of the layer that time stepping uses.</param>
internal sealed class ComplexMasses(WaveSystem system, IElement element, FieldKind field)
{
    private static readonly ComplexTensor Unit = ComplexTensor.Of(Matrix3.Identity);

    private readonly IReferenceSpace space = element.Space(field);
    private readonly ComplexMesh drawn = new(system with { Layer = null }, element.Order, []);
    private readonly CellBlocks?[] plain = new CellBlocks?[system.Mesh.CellCount];

    public CornerIntegrals Integrals { get; } = new(system, element, field);

    /// <summary>Whether several frequencies are to come, so that it pays to keep what they share.</summary>
    public bool AreReused { get; init; }

    /// <summary>Returns the mass with the material ε(ω) or μ(ω), every loss included.</summary>
    /// <param name="mesh">The moved mesh, or null for the mesh as it is drawn.</param>
    /// <param name="walls">Whether to add (i / ω) D, where D is the loss matrix of the absorbing walls.</param>
    public CellMass At(int cell, Complex omega, ComplexMesh? mesh, bool walls = true)
    {
        Complex wall = walls && Integrals.Absorbs(cell) ? Complex.ImaginaryOne / omega : 0;
        return Of(cell, mesh, Response, wall);

        ComplexTensor Response(Point at)
        {
            var (real, imaginary) = system.Media[cell].Response(field, at, omega);
            return ComplexTensor.Of(real, imaginary);
        }
    }

    /// <summary>Returns the mass with the material at infinite frequency, without its loss tangent.</summary>
    public CellMass Instant(int cell, ComplexMesh? mesh = null) =>
        Of(cell, mesh, at => ComplexTensor.Of(system.Media[cell].Mass(field).At(at)));

    /// <summary>Returns the mass with the material 1. It is cached unless the layer moves the cell.</summary>
    public CellMass Plain(int cell, ComplexMesh? mesh = null)
    {
        if (mesh is not null && mesh.Moves(cell))
        {
            return new CellMass(1, new CellBlocks(Blocks(cell, mesh, _ => Unit, varies: false, 0)));
        }

        CellBlocks? kept = plain[cell];
        if (kept is null)
        {
            ComplexBlock[] blocks = Blocks(cell, drawn, _ => Unit, varies: false, 0);
            kept = new CellBlocks([.. blocks.Select(block => block with { IsDefinite = true })])
            {
                IsReused = AreReused,
            };
            plain[cell] = kept;
        }

        return new CellMass(1, kept);
    }

    /// <summary>
    /// Returns the mass with any material, plus wall × D for the loss matrix D of the absorbing walls. The material
    /// must be constant wherever the cell's own medium is.
    /// </summary>
    public CellMass Of(int cell, ComplexMesh? mesh, Func<Point, ComplexTensor> material, Complex wall = default)
    {
        bool varies = system.Media[cell].Varies(field);
        ComplexTensor value = varies ? default : material(default);
        if (!varies && wall == 0 && (field == FieldKind.Magnetic || value.IsIsotropic))
        {
            return Plain(cell, mesh) with { Factor = field == FieldKind.Magnetic ? value.ZZ : value.XX };
        }

        return new(1, new(Blocks(cell, mesh ?? drawn, varies ? material : _ => value, varies, wall)));
    }

    /// <summary>
    /// Integrates the diagonal blocks of a cell's mass. There is one for each corner (the part of the cell at one
    /// vertex), or one in all if the corners share their functions.
    /// </summary>
    private ComplexBlock[] Blocks(
        int cell, ComplexMesh mesh, Func<Point, ComplexTensor> material, bool varies, Complex wall)
    {
        ComplexTensor Weight(int corner, Point xi)
        {
            var (at, jacobian) = mesh.Map(new(cell, corner, xi));
            return jacobian.Weight(material(at));
        }

        bool uniform = space.IsOrthonormal && !varies && wall == 0 && mesh.IsAffine(cell);
        List<ComplexBlock> blocks = [];
        foreach (var corners in Enumerable.Range(0, element.Shape.Corners).GroupBy(corner => space.Support(corner)))
        {
            if (uniform)
            {
                ComplexTensor weight = Weight(corners.First(), default);
                blocks.Add(ComplexBlock.Create(
                    corners.Key.First,
                    space.Components,
                    corners.Key.Count / space.Components,
                    (row, column) => weight[space.Axis(row), space.Axis(column)]));
            }
            else
            {
                blocks.Add(ByQuadrature(cell, [.. corners], Weight, wall));
            }
        }

        return [.. blocks];
    }

    private ComplexBlock ByQuadrature(int cell, int[] corners, Func<int, Point, ComplexTensor> weight, Complex wall)
    {
        var (rule, table) = Integrals.Rules.Interior;
        var (first, size) = space.Support(corners[0]);
        DenseMatrix real = new(size, size), imaginary = new(size, size);
        foreach (int corner in corners)
        {
            ComplexTensor[] weights = [.. rule.Points.Select((xi, q) => rule.Weights[q] * weight(corner, xi))];
            AddIntegral(real, table, corner, weights, value => value.Real);
            AddIntegral(imaginary, table, corner, weights, value => value.Imaginary);
            for (int side = 0; side < 2 && wall != 0; side++)
            {
                if (Integrals.Absorbs(cell, corner, side))
                {
                    DenseMatrix absorption = Integrals.Absorption(cell, corner, side);
                    real.Add(wall.Real, absorption);
                    imaginary.Add(wall.Imaginary, absorption);
                }
            }
        }

        return ComplexBlock.Create(
            first, size, 1, (i, j) => i <= j ? new(real[i, j], imaginary[i, j]) : new(real[j, i], imaginary[j, i]));
    }

    /// <summary>
    /// Adds the real or the imaginary part of ∫ φᵢᵀ G φⱼ over a corner to an upper triangle. The weights are the tensor
    /// G at the quadrature points, times the rule's weights.
    /// </summary>
    private void AddIntegral(
        DenseMatrix upper, SpaceTable table, int corner, ComplexTensor[] weights, Func<Complex, double> part)
    {
        if (Array.TrueForAll(weights, weight => part(weight.XX) == 0 && part(weight.YY) == 0 && part(weight.ZZ) == 0))
        {
            return;
        }

        double[] values = table[corner].Values;
        double[] buffer = ArrayPool<double>.Shared.Rent(values.Length);
        Array.Clear(buffer, 0, values.Length);
        for (int row = 0; row < table[corner].Rows; row++)
        {
            var (q, component) = Math.DivRem(row, space.Components);
            for (int other = 0; other < space.Components; other++)
            {
                double entry = part(weights[q][space.Axis(component), space.Axis(other)]);
                VectorMath.AddScaled(
                    buffer.AsSpan(row * upper.Rows, upper.Rows), entry, table.Values(corner, q, other));
            }
        }

        CellBlocks.AddUpper(upper.Values, upper.Rows, values, buffer);
        ArrayPool<double>.Shared.Return(buffer);
    }
}
