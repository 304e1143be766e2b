using KiteVerify.CellMethod.Batches;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// Plans the only communication between MPI ranks in a time step on triangles. The vector field is made continuous fan
/// by fan, where a fan is the corners of the triangles around a vertex. A rank that owns part of a fan fetches the
/// tangential traces of the fan's other corners. Every rank of a fan then solves it from the same numbers, so one
/// exchange in each pass over the mesh is enough, and the ranks agree to the last bit.
/// </summary>
internal static class TraceHalo
{
    /// <summary>
    /// Returns the exchange, and gives the corners of other ranks (ghosts) places in the plan's slots. Every MPI rank
    /// must call this.
    /// </summary>
    public static PlaceHalo Of(BatchDomain domain, SweepPlan plan)
    {
        int perCorner = 2 * (domain.Element.Order + 1);
        IEnumerable<int> Places(int corner)
        {
            if (!domain.Layout.Holds(corner / 3))
            {
                plan.Slots.AddGhost(corner);
            }

            int first = plan.Slots.Place(corner);
            return Enumerable.Range(0, perCorner).Select(i => first + i / 2 * plan.Slots.ModeStride + i % 2);
        }

        IEnumerable<int[]> fans = Enumerable.Range(0, plan.Fans.Count).Select(fan => plan.Fans[fan].ToArray());
        CellPartition partition = domain.Discretization.Partition;
        return PlaceHalo.Of(domain.Communicator, fans, corner => partition.Owner(corner / 3), _ => perCorner, Places);
    }
}
