using KiteVerify.CellMethod.Batches;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// Fetches the traces of other ranks' corners in the fans that this rank touches. Every rank of a fan solves it, from
/// the same numbers, so one exchange a sweep is enough and the ranks agree to the last bit.
/// </summary>
internal static class TraceHalo
{
    /// <summary>Collective. Adds the ghost corners to the plan's slots.</summary>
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
