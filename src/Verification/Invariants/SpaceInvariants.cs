using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Fields;
using KiteVerify.Verification.Framework;
using KiteVerify.Verification.Measuring;
using KiteVerify.Verification.Specimens;
using static KiteVerify.Verification.Framework.Bound;

namespace KiteVerify.Verification.Invariants;

/// <summary>The spaces have the size, the continuity and the masses that the paper states.</summary>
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

    private static double Jump(Specimen specimen, FieldKind field)
    {
        ICellFields fields = specimen.RandomFields();
        bool dual = field == specimen.Subject.Variant.CellField;
        double along = specimen.Random.NextDouble();
        double[] side0 = CornerTraces.Of(fields, field, dual, 0, along),
            side1 = CornerTraces.Of(fields, field, dual, 1, along);
        CellShape shape = specimen.Mesh.Shape;
        var counts = new MeshCounts(specimen.System);
        int Facing(int corner) =>
            dual ? corner - corner % shape.Corners + shape.Next(corner % shape.Corners)
            : counts.CornerAcross(corner, 0);
        int[] corners =
            [.. Enumerable.Range(0, side0.Length).Where(corner => dual || specimen.System.Across(corner) >= 0)];
        return Errors.Relative(
            [.. corners.Select(corner => side0[corner])], [.. corners.Select(corner => side1[Facing(corner)])]);
    }

    // The cubes of two corners meet where s is 0 along one axis, for u, or 1, for f. Their other axes point to the
    // same two vertices, so s is taken from a number for each vertex.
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
            double S(int axis) => IsShared(axis) ? share[Toward(corner, axis)] : field == FieldKind.Electric ? 0 : 1;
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
        return sides.Zip(values, (side, value) => (side.Normal, Value: value[field])).Chunk(2).Select(pair =>
            pair[0].Normal.Cross(pair[0].Value - pair[1].Value).Length / pair[0].Normal.Length).Append(0).Worst()
            / values.Select(value => value[field].Length).Append(1).Worst();
    }

    private static double EntriesOutsideBlocks(Specimen specimen, FieldKind field)
    {
        int[] blocks = BlockOfUnknown(specimen, field);
        SparseRows[] matrices =
            [specimen.Discretization.AssembleMass(field), specimen.Discretization.AssembleInverseMass(field)];
        return matrices.SelectMany(matrix => matrix.Entries())
            .Count(entry => blocks[entry.Row] != blocks[entry.Column]);
    }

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

    // The cell or the dual cell on which each unknown's function lives.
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

    // M x against the integrals of each function with the material times the field of x.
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
