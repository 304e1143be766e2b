using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Solid;

namespace KiteVerify.CellMethod.Assembly;

/// <summary>C as sparse rows: copies of the element's template, times the phases between its unknowns.</summary>
internal sealed class CurlAssembler(WaveSystem system, IElement element, IBlockDofs scalars, IBlockDofs vectors)
{
    private readonly Dictionary<int, DenseMatrix> templatesByOpenEdges = [];
    private readonly bool hasPhases = system.HasPhases;

    public SparseRows Assemble(bool imaginary)
    {
        var rows = new SparseRowsBuilder(scalars.Range, vectors.Range);
        foreach (int block in scalars.Owned)
        {
            // In a coarse periodic mesh a fan meets one cell twice.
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
                            rows.Add(
                                columns[j], hasPhases ? template[i, j] * Phase(cell, i, j, imaginary) : template[i, j]);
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

    private DenseMatrix Template(int cell)
    {
        int openEdges = 0;
        for (int edge = 0; edge < element.Shape.Corners; edge++)
        {
            openEdges |= system.Walls[cell * element.Shape.Corners + edge].IsOpen ? 1 << edge : 0;
        }

        return templatesByOpenEdges.TryGetValue(openEdges, out DenseMatrix? known)
            ? known
            : templatesByOpenEdges[openEdges] = Conforming(openEdges);
    }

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
