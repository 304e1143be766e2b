using static KiteVerify.Backends.Petsc.PetscErrors;

namespace KiteVerify.Backends.Petsc;

/// <summary>Cuts the graph of cells that share an edge into equal parts with short borders, by PT-Scotch.</summary>
internal static unsafe class ScotchPartitioner
{
    /// <summary>With fewer cells to a part there is no border worth shortening, and Scotch may leave parts empty.</summary>
    private const int FewestCellsPerPart = 4;

    /// <summary>The part of each cell, the same on all ranks. Collective; the caller holds the gate.</summary>
    public static int[] Split(Mesh mesh, int parts, ICommunicator communicator, PetscBuild build)
    {
        int cells = mesh.CellCount;
        if (parts == 1 || cells < FewestCellsPerPart * parts)
        {
            return [.. Enumerable.Range(0, cells).Select(cell => (int)((long)cell * parts / cells))];
        }

        if (PetscOptions.Value("-mat_partitioning_type") is null)
        {
            build.RequirePackage("ptscotch", "partitioning");
        }

        using var graph = new PetscMatrix(Neighbours(mesh, communicator));
        using var partitioning = new PetscHandle(Mat.MatPartitioningCreate(PetscRuntime.World, out nint created), created);
        Check(Mat.MatPartitioningSetAdjacency(partitioning, graph.Handle));
        Check(Mat.MatPartitioningSetType(partitioning, PetscOptions.Value("-mat_partitioning_type") ?? "ptscotch"));
        Check(Mat.MatPartitioningSetNParts(partitioning, parts));
        Check(Mat.MatPartitioningSetFromOptions(partitioning));
        using var slice = new PetscHandle(Mat.MatPartitioningApply(partitioning, out created), created);
        using var whole = new PetscHandle(Vec.ISAllGather(slice, out created), created);
        int* indices;
        Check(Vec.ISGetIndices(whole, &indices));
        int[] owners = new ReadOnlySpan<int>(indices, cells).ToArray();
        Check(Vec.ISRestoreIndices(whole, &indices));
        return owners;
    }

    /// <summary>This rank's slice of the graph.</summary>
    private static SparseRows Neighbours(Mesh mesh, ICommunicator communicator)
    {
        int First(int rank) => (int)((long)mesh.CellCount * rank / communicator.Size);
        var slice = new IndexRange(First(communicator.Rank), First(communicator.Rank + 1) - First(communicator.Rank), mesh.CellCount);
        var rows = new SparseRowsBuilder(slice, slice);
        for (int cell = slice.First; cell < slice.First + slice.Count; cell++)
        {
            foreach (int twin in mesh.Twins.AsSpan(cell * mesh.Shape.Corners, mesh.Shape.Corners))
            {
                rows.Add(twin < 0 ? -1 : twin / mesh.Shape.Corners, 1);
            }

            rows.EndRow();
        }

        return rows.Build();
    }
}
