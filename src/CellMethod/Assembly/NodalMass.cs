using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Solid;

namespace KiteVerify.CellMethod.Assembly;

/// <summary>
/// Computes massShare × M + lossShare × D for a field on tetrahedra, where M is the mass and D holds conductivity and
/// absorbing walls. Both the assembled matrices and the stepping kernel are built from it.
/// A corner, the quarter of a tetrahedron at one vertex, is the image of a cube with the Jacobian F. The nodes of the
/// <see cref="NodalSpace"/> are also its quadrature rule (mass lumping), so each node has a 3 × 3 matrix of its own: w
/// det F · F⁻¹ ε F⁻ᵀ, with the quadrature weight w and the material tensor ε.
/// </summary>
internal sealed class NodalMass(
    WaveSystem system, NodalSpace space, CornerIntegrals integrals, double massShare, double lossShare)
{
    /// <summary>
    /// Some nodes lie on faces, where a material's formula may jump. So it is evaluated this share of the way toward
    /// the cell's centre.
    /// </summary>
    private const double Inward = 1e-11;

    private readonly Matrix3[] inverseFrames = Array.ConvertAll(space.Frames, frame => frame.Inverse());

    /// <summary>Returns the 3 × 3 matrix that one corner contributes at one of its nodes.</summary>
    public Matrix3 AtNode(int cell, int corner, int node)
    {
        MappedPoint at = system.Map(new(cell, corner, space.Rule.Points[node]));
        if (system.Media[cell].Varies(space.Field))
        {
            Point inward = at.Jacobian * (system.Mesh.Shape.Centre - space.Rule.Points[node]);
            at = at with { Position = at.Position + Inward * inward };
        }

        Matrix3 weight = space.Rule.Weights[node] * integrals.Weight(cell, at, massShare, lossShare);
        for (int side = 0; side < 3 && lossShare != 0; side++)
        {
            if (space.Index(node, side) == 0 && integrals.Absorbs(cell, corner, side))
            {
                weight += lossShare * space.SideWeight(node, side) * Absorption(system.Media[cell], at, side);
            }
        }

        return inverseFrames[node] * weight * inverseFrames[node].Transposed();
    }

    /// <summary>Returns the matrix of a node's block: the sum over all corners that share the node.</summary>
    /// <param name="cell">
    /// An offset to the block's cell numbers, so that a block of cell 0 can serve for another cell.
    /// </param>
    public DenseMatrix Of(NodeBlock block, int cell = 0)
    {
        var matrix = new DenseMatrix(block.Unknowns.Count, block.Unknowns.Count);
        for (int copy = 0; copy < block.Copies.Count; copy++)
        {
            var (corner, node, _) = block.Copies[copy];
            Matrix3 weight = AtNode(cell + corner / 4, corner % 4, node);
            for (int entry = 0; entry < 9; entry++)
            {
                var (i, j) = Math.DivRem(entry, 3);
                int row = block.Rows[3 * copy + i];
                int column = block.Rows[3 * copy + j];
                if (row >= 0 && column >= 0)
                {
                    matrix[row, column] += weight[Math.Min(i, j), Math.Max(i, j)];
                }
            }
        }

        return matrix;
    }

    /// <summary>Returns this MPI rank's rows of the matrix or of its inverse.</summary>
    public SparseRows Assemble(NodalDofs dofs, bool invert)
    {
        var rows = new SparseRowsBuilder(dofs.Range, dofs.Range);
        int[] nodes = [.. space.InnerNodes, .. space.SharedNodes];
        foreach (int block in dofs.Owned)
        {
            var byUnknown = new (List<int> Unknowns, DenseMatrix Matrix, int Row)[dofs.Size(block)];
            foreach (NodeBlock node in dofs.NodeBlocks(block, nodes))
            {
                DenseMatrix matrix = invert ? Of(node).InversePositiveDefinite() : Of(node);
                for (int row = 0; row < matrix.Rows; row++)
                {
                    byUnknown[node.Unknowns[row]] = (node.Unknowns, matrix, row);
                }
            }

            foreach (var (unknowns, matrix, row) in byUnknown)
            {
                for (int column = 0; column < unknowns.Count; column++)
                {
                    rows.Add(dofs.First(block) + unknowns[column], (matrix[row, column] + matrix[column, row]) / 2);
                }

                rows.EndRow();
            }
        }

        return rows.Build();
    }

    /// <summary>
    /// Returns an absorbing wall's term Y (n × u)·(n × v) per unit of area in the corner's coordinates ξ, where n is
    /// the normal. In the admittance Y = √(ε / μ), a tensor counts with its mean along the wall.
    /// </summary>
    private static Matrix3 Absorption(Medium medium, MappedPoint at, int side)
    {
        Point area = CellShape.OutwardArea(at.Jacobian, side), normal = 1 / area.Length * area;
        double Along(Matrix3 tensor) => tensor.XX + tensor.YY + tensor.ZZ - normal.Dot(tensor * normal);
        double admittance = Math.Sqrt(
            Along(medium.Permittivity.At(at.Position)) / Along(medium.Permeability.At(at.Position)));
        Matrix3 across = at.Jacobian.Inverse() * Matrix3.Crossing(normal);
        return admittance * area.Length * (across * across.Transposed());
    }
}
