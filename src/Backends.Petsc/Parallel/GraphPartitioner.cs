using KiteVerify.Backends.Petsc.Native;
using KiteVerify.Backends.Petsc.Runtime;
using static KiteVerify.Backends.Petsc.Native.PetscErrors;

namespace KiteVerify.Backends.Petsc.Parallel;

/// <summary>
/// Cuts a graph into equal parts with short borders, using the partitioner that PETSc was built with (PT-Scotch or
/// ParMETIS) or the one that the options name. This is how the cells of a mesh are divided among MPI ranks.
/// </summary>
internal static unsafe class GraphPartitioner
{
    /// <summary>
    /// Returns the part of each node, or null if there is no partitioner. Every MPI rank must call this, while holding
    /// <see cref="PetscRuntime.Gate"/>.
    /// </summary>
    public static int[]? Split(SparseRows adjacency, int parts, PetscBuild build)
    {
        if ((PetscOptions.Value("-mat_partitioning_type") ?? build.Partitioner) is not { } type)
        {
            return null;
        }

        if (type == "ptscotch")
        {
            build.RequirePackage(type, "-mat_partitioning_type ptscotch");
        }

        using var graph = new PetscMatrix(adjacency);
        using var partitioning =
            new PetscHandle(Mat.MatPartitioningCreate(PetscRuntime.World, out nint created), created);
        Check(Mat.MatPartitioningSetAdjacency(partitioning, graph.Handle));
        Check(Mat.MatPartitioningSetType(partitioning, type));
        Check(Mat.MatPartitioningSetNParts(partitioning, parts));
        Check(Mat.MatPartitioningSetFromOptions(partitioning));
        using var slice = new PetscHandle(Mat.MatPartitioningApply(partitioning, out created), created);
        using var whole = new PetscHandle(Vec.ISAllGather(slice, out created), created);
        void* indices;
        Check(Vec.ISGetIndices(whole, &indices));
        int[] owners = PetscInt.Read(indices, adjacency.Rows.Total);
        Check(Vec.ISRestoreIndices(whole, &indices));
        return owners;
    }
}
