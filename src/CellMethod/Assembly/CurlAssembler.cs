using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Solid;

namespace KiteVerify.CellMethod.Assembly;

/// <summary>
/// Assembles the discrete curl C of M_ε u′ = Cᵀ f and M_μ f′ = −C u as a sparse matrix, for
/// <see cref="Discretization"/>. C holds no geometry, so each cell adds a copy of one matrix of the element, the
/// template. On a periodic mesh each entry is multiplied by the Bloch phase between its two unknowns.
/// </summary>
/// <param name="scalars">The numbering of the magnetic field f, which gives the rows.</param>
/// <param name="vectors">The numbering of the electric field u, which gives the columns.</param>
internal sealed class CurlAssembler(WaveSystem system, IElement element, IBlockDofs scalars, IBlockDofs vectors)
{
    private readonly Dictionary<int, DenseMatrix> templatesByOpenEdges = [];
    private readonly bool hasPhases = system.HasPhases;

    /// <summary>Returns this MPI rank's rows of the real or the imaginary part of C.</summary>
    public SparseRows Assemble(bool imaginary)
    {
        var rows = new SparseRowsBuilder(scalars.Range, vectors.Range);
        foreach (int block in scalars.Owned)
        {
            // In a coarse periodic mesh a fan (the cells' corners around one vertex) meets one cell twice.
            int[] cells = [.. scalars.Corners(block).Select(corner => corner / element.Shape.Corners).Distinct()];
            var parts = Array.ConvertAll(cells, cell =>
                (cell, Dofs(scalars, element.Magnetic, cell), Dofs(vectors, element.Electric, cell), Template(cell)));
            for (int row = scalars.First(block); row < scalars.First(block) + scalars.Size(block); row++)
            {
                foreach (var (cell, partRows, columns, template) in parts)
                {
                    for (int i = Array.IndexOf(partRows, row); i >= 0; i = Array.IndexOf(partRows, row, i + 1))
                    {
                        for (int j = 0; j < columns.Length; j++)
                        {
                            double entry = hasPhases ? template[i, j] * Phase(cell, i, j, imaginary) : template[i, j];
                            rows.Add(columns[j], entry);
                        }
                    }
                }

                rows.EndRow();
            }
        }

        return rows.Build();
    }

    private static int[] Dofs(IBlockDofs blocks, IReferenceSpace space, int cell)
    {
        int[] dofs = new int[space.Size];
        blocks.CellDofs(cell, dofs);
        return dofs;
    }

    private double Phase(int cell, int scalar, int vector, bool imaginary)
    {
        var phase = (vectors.Step(cell, vector) + -scalars.Step(cell, scalar)).Phase(system.Bloch);
        return imaginary ? phase.Imaginary : phase.Real;
    }

    /// <summary>
    /// Returns a cell's template, which depends only on which of its edges are open (driven or absorbing) walls.
    /// </summary>
    private DenseMatrix Template(int cell)
    {
        int openEdges = 0;
        for (int edge = 0; edge < element.Shape.Corners; edge++)
        {
            openEdges |= system.Walls[cell * element.Shape.Corners + edge].IsOpen ? 1 << edge : 0;
        }

        if (!templatesByOpenEdges.TryGetValue(openEdges, out DenseMatrix? template))
        {
            template = Conforming(openEdges);
            templatesByOpenEdges[openEdges] = template;
        }

        return template;
    }

    /// <summary>
    /// Adds the terms of the open walls to the element's curl, and converts it from the working basis, in which fields
    /// are stored, to the conforming basis, whose functions neighbours share.
    /// </summary>
    /// <param name="openEdges">A mask in which bit k is set if edge k is an open wall.</param>
    private DenseMatrix Conforming(int openEdges)
    {
        if (element.Electric is NodalSpace)
        {
            return element.Curl;
        }

        var working = new DenseMatrix(element.Curl.Rows, element.Curl.Columns);
        working.Add(1, element.Curl);
        for (int edge = 0; edge < element.Shape.Corners; edge++)
        {
            for (int side = 0; side < 2 && (openEdges >> edge & 1) == 1; side++)
            {
                if (element.OpenWallCurl(side == 0 ? edge : element.Shape.Next(edge), side) is { } addition)
                {
                    working.Add(1, addition);
                }
            }
        }

        return element.Magnetic.FromConforming.Transposed() * working * element.Electric.FromConforming;
    }
}
