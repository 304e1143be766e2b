using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Fields;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;
using KiteVerify.Verification.Specimens;
using static KiteVerify.Verification.Framework.Bound;

namespace KiteVerify.Verification.Invariants;

/// <summary>
/// Checks on random problems ("specimens") that the discrete spaces have the size, the continuity and the mass matrices
/// that the method's paper states. A corner is the part of a cell at one vertex, and a dual cell is the union of the
/// corners around a vertex. One field is continuous inside each cell and the other inside each dual cell, and each mass
/// matrix has one block for each of these. A vector is continuous only in its tangential part.
/// </summary>
internal static class SpaceInvariants
{
    public static Invariant Dimensions { get; } =
        new("dimension formulas", AtMost(0), specimen => specimen.Expected.Mismatch(specimen.Discretization));

    public static Invariant Continuity { get; } = new("each field is continuous where the other jumps", AtMost(1e-12),
        EachField((specimen, field) =>
        specimen.Dimension == 2 ? Jump(specimen, field) : JumpOnFaces(specimen, field)));

    public static Invariant BlockDiagonal { get; } =
        new("masses are block diagonal", AtMost(0), EachField(EntriesOutsideBlocks));

    public static Invariant PositiveDefinite { get; } =
        new("masses are symmetric positive definite", AtMost(0), EachField(BadBlocks));

    public static Invariant Integrals { get; } =
        new("masses equal the energy integrals", AtMost(1e-12), EachField(EnergyMismatch));

    public static IReadOnlyList<Invariant> All { get; } =
        [Dimensions, Continuity, BlockDiagonal, PositiveDefinite, Integrals];

    private static Func<Specimen, double> EachField(Func<Specimen, FieldKind, double> measure) =>
        specimen => Enum.GetValues<FieldKind>().Select(field => measure(specimen, field)).Worst();

    /// <summary>
    /// Returns the largest relative jump of a random plane field, across the sides where it must be continuous.
    /// </summary>
    private static double Jump(Specimen specimen, FieldKind field)
    {
        ICellFields fields = specimen.RandomFields();
        bool insideCell = field == specimen.Subject.Variant.CellField;
        double along = specimen.Random.NextDouble();
        double[] side0 = CornerTraces.Of(fields, field, insideCell, 0, along);
        double[] side1 = CornerTraces.Of(fields, field, insideCell, 1, along);
        CellShape shape = specimen.Mesh.Shape;
        var counts = new MeshCounts(specimen.System);

        // This returns the corner whose side 1 is the given corner's side 0.
        int Facing(int corner) => insideCell
            ? corner - corner % shape.Corners + shape.Next(corner % shape.Corners)
            : counts.CornerAcross(corner, 0);
        int[] corners =
            [.. Enumerable.Range(0, side0.Length).Where(corner => insideCell || specimen.System.Across(corner) >= 0)];
        return Errors.Relative(
            [.. corners.Select(corner => side0[corner])], [.. corners.Select(corner => side1[Facing(corner)])]);
    }

    /// <summary>
    /// Returns the largest relative tangential jump of a random 3D field between neighbouring corners. Each corner is
    /// the image of a cube with coordinates s. Two corners meet where s along one axis is 0, for the electric field, or
    /// 1, for the magnetic field. Their other axes point to the same two vertices, so a random number for each vertex
    /// gives both corners the same point.
    /// </summary>
    private static double JumpOnFaces(Specimen specimen, FieldKind field)
    {
        Mesh mesh = specimen.Mesh;
        var counts = new MeshCounts(specimen.System);
        double[] share = [.. mesh.Vertices.Select(_ => specimen.Random.NextDouble())];
        (CornerPoint Place, Point Normal) OnFace(int corner, int facing)
        {
            int Toward(int from, int axis) => mesh.CellVertices[from ^ (axis + 1)];
            bool IsShared(int axis) =>
                Enumerable.Range(0, 3).Any(other => Toward(facing, other) == Toward(corner, axis));
            double onFace = field == FieldKind.Electric ? 0 : 1;
            double S(int axis) => IsShared(axis) ? share[Toward(corner, axis)] : onFace;
            var (xi, frame) = CornerCube.Map(new(S(0), S(1), S(2)));
            var place = new CornerPoint(corner / 4, corner % 4, xi);
            int side = Enumerable.Range(0, 3).Single(axis => !IsShared(axis));
            return (place, CellShape.OutwardArea(mesh.Map(place).Jacobian * frame, side));
        }

        (CornerPoint Place, Point Normal)[] sides =
        [
            .. from corner in Enumerable.Range(0, mesh.Twins.Length)
               from side in Enumerable.Range(0, 3)
               let facing = field == FieldKind.Electric ? counts.CornerAcross(corner, side) : corner ^ (side + 1)
               where facing > corner
               from one in new[] { OnFace(corner, facing), OnFace(facing, corner) }
               select one,
        ];
        var values = new FieldValue[sides.Length];
        new FieldSampler(specimen.Discretization, [.. sides.Select(side => new[] { side.Place })])
            .SampleShare(specimen.RandomFields(), values);

        // Consecutive entries are the two sides of one face.
        var pairs = sides.Zip(values, (side, value) => (side.Normal, Value: value[field])).Chunk(2);
        double largestJump = pairs
            .Select(pair => pair[0].Normal.Cross(pair[0].Value - pair[1].Value).Length / pair[0].Normal.Length)
            .Append(0).Worst();
        return largestJump / values.Select(value => value[field].Length).Append(1).Worst();
    }

    private static double EntriesOutsideBlocks(Specimen specimen, FieldKind field)
    {
        int[] blocks = BlockOfUnknown(specimen, field);
        SparseRows[] matrices =
            [specimen.Discretization.AssembleMass(field), specimen.Discretization.AssembleInverseMass(field)];
        return matrices.SelectMany(matrix => matrix.Entries())
            .Count(entry => blocks[entry.Row] != blocks[entry.Column]);
    }

    /// <summary>Counts the diagonal blocks of a mass matrix that are not symmetric positive definite.</summary>
    private static double BadBlocks(Specimen specimen, FieldKind field)
    {
        var entries = specimen.Discretization.AssembleMass(field).Entries().ToDictionary(
            entry => (entry.Row, entry.Column), entry => entry.Value);
        return BlockOfUnknown(specimen, field).Index().GroupBy(unknown => unknown.Item, unknown => unknown.Index)
            .Select(block => block.ToArray())
            .Count(block => !IsPositiveDefinite(DenseMatrix.Create(block.Length, block.Length, (i, j) =>
                entries.GetValueOrDefault((block[i], block[j])))));
    }

    private static bool IsPositiveDefinite(DenseMatrix block)
    {
        try
        {
            block.InverseCholeskyFactor();
            return Errors.Relative(block.Transposed().Values, block.Values) <= 1e-15;
        }
        catch (ComputationException)
        {
            return false;
        }
    }

    /// <summary>Returns, for each unknown, the cell or the dual cell on which its basis function lives.</summary>
    private static int[] BlockOfUnknown(Specimen specimen, FieldKind field)
    {
        IReferenceSpace space = specimen.Discretization.Element.Space(field);
        int[] dualCells = new MeshCounts(specimen.System).DualCellOfCorner(), dofs = new int[space.Size];
        int[] blocks = new int[specimen.Discretization.Unknowns(field)];
        for (int cell = 0; cell < specimen.Mesh.CellCount; cell++)
        {
            specimen.Discretization.Dofs(field).CellDofs(cell, dofs);
            foreach (var (i, dof) in dofs.Index().Where(entry => entry.Item >= 0))
            {
                blocks[dof] = field == specimen.Subject.Variant.CellField
                    ? cell
                    : dualCells[cell * specimen.Mesh.Shape.Corners + space.Places[i].Corner];
            }
        }

        return blocks;
    }

    /// <summary>
    /// Compares the product M x of the mass matrix and random unknowns with an independent quadrature. That quadrature
    /// integrates each basis function against the material tensor times the field of x.
    /// </summary>
    private static double EnergyMismatch(Specimen specimen, FieldKind field)
    {
        double[] u = specimen.RandomUnknowns(FieldKind.Electric), f = specimen.RandomUnknowns(FieldKind.Magnetic);
        var quadrature = FieldQuadrature.OfMass(specimen.Discretization, field);
        var samples = quadrature.Sample(specimen.Fields(u, f)).ToDictionary(sample => sample.Node.Place);
        FieldValue Flux(QuadratureNode node) => samples[node.Place].Flux(specimen.System);
        return Errors.Relative(
            specimen.Mass(field).Times(field == FieldKind.Electric ? u : f), quadrature.Load(field, Flux));
    }
}
