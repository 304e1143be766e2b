using System.Runtime.CompilerServices;
using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// The matrices and indices of the small linear systems S λ = jump, one for each fan, with which time stepping makes
/// the vector field tangentially continuous. A fan is the corners of the triangles around a vertex, and S has a row for
/// each of its half-edges. Fans are solved in groups, one in each SIMD lane, by <see cref="FanSolver{T}"/> or by
/// <see cref="DenseFans{T}"/>, which give the formulas. The data is stored in the order in which a pass over the mesh
/// reads it.
/// </summary>
internal sealed unsafe class VertexSystems<T>
    where T : unmanaged, ILanes<T>
{
    private readonly BatchDomain domain;
    private readonly SweepPlan plan;
    private readonly MirrorBasis basis;
    private readonly Group[] groups;
    private readonly PinnedArray<int> places;
    private readonly PinnedArray<T> matrices;
    private readonly DenseFans<T>[] denseFans;

    public VertexSystems(BatchDomain domain, SweepPlan plan, MirrorBasis basis)
    {
        (this.domain, this.plan, this.basis) = (domain, plan, basis);
        FanGroup[] all = [.. plan.Groups, .. plan.DenseFans];
        places = new(all.Sum(group => (long)group.Rows * T.Count));
        matrices = new(plan.Groups.Sum(group => 2L * group.Rows));
        (groups, denseFans) = (new Group[plan.Groups.Count], new DenseFans<T>[plan.DenseFans.Count]);
        for (int i = 0, row = 0; i < all.Length; row += all[i++].Rows)
        {
            uint* corners = (uint*)places.Start + row * T.Count;
            ListCorners(all[i], places.Span[(row * T.Count)..]);
            if (i < groups.Length)
            {
                groups[i] = new(all[i].Rows, corners, matrices.Start + 2 * row);
                ScratchSize = Math.Max(ScratchSize, FanSolver<T>.ScratchSize(all[i].Rows));
            }
            else
            {
                denseFans[i - groups.Length] = new(all[i].Rows, basis.Modes, corners);
                ScratchSize = Math.Max(ScratchSize, DenseFans<T>.ScratchSize(all[i].Rows, basis.Modes));
            }
        }

        // The last mode of each place must lie in the slots, and the solver unrolls two rows.
        long room = (long)plan.Slots.Count * plan.Slots.SlotSize * T.Count - (basis.Modes - 1) * plan.Slots.ModeStride;
        Bounds.Assert(!places.Span.ContainsAnyExceptInRange(0, (int)room - 2));
        Bounds.Assert(plan.Groups.TrueForAll(group => group.Rows >= 2));
    }

    /// <summary>The scratch space, in SIMD vectors, that is enough for any one solve.</summary>
    public int ScratchSize { get; }

    public long Bytes => places.Bytes + matrices.Bytes + (long)groups.Length * sizeof(Group)
        + denseFans.Sum(fans => fans.Inverse.Bytes);

    public ref readonly Group this[int group]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref groups[group];
    }

    public DenseFans<T> Dense(int index) => denseFans[index];

    /// <summary>Computes all matrices from the corners' inverse masses Γ, which <c>inverse</c> describes.</summary>
    public void Build(MassCombination inverse) => domain.Team.Run(worker =>
    {
        for (int i = 0; i < groups.Length; i++)
        {
            if (plan.Groups[i].Worker == worker)
            {
                BuildGroup(plan.Groups[i], new(groups[i].Matrix, 2 * groups[i].Rows), inverse);
            }
        }

        FanMatrices? dense = null;
        for (int i = worker; i < denseFans.Length; i += domain.Team.Workers)
        {
            dense ??= new(domain, basis, inverse, plan.Fans);
            FanGroup group = plan.DenseFans[i];
            denseFans[i].Inverse.Clear();
            for (int lane = 0; lane < group.Fans.Length; lane++)
            {
                var (matrix, first) = dense.Invert(group.Fans[lane], group.Rows);
                denseFans[i].Inverse.Write(0, lane, matrix, first);
            }
        }
    });

    /// <summary>
    /// Fills in where each corner of a group keeps its traces. The spare slot of zeros stands for idle lanes, and for
    /// the corner that a fan lacks if it ends at walls.
    /// </summary>
    private void ListCorners(FanGroup group, Span<int> places)
    {
        places[..(group.Rows * T.Count)].Fill(plan.Slots.Place(plan.SpareSlots[group.Worker], 0, 0));
        for (int lane = 0; lane < group.Fans.Length; lane++)
        {
            ReadOnlySpan<int> fan = plan.Fans[group.Fans[lane]];
            for (int j = 0; j < fan.Length; j++)
            {
                places[j * T.Count + LanePairs.IndexOf(lane, T.Count)] = plan.Slots.Place(fan[j]);
            }
        }
    }

    /// <summary>Fills in 1 / S_jj and Γ₁₂(j) for each row j of a group's tridiagonal systems.</summary>
    private void BuildGroup(FanGroup group, Span<T> matrix, MassCombination inverse)
    {
        matrix.Clear();
        Span<double> mixed = stackalloc double[3];
        for (int lane = 0; lane < group.Fans.Length; lane++)
        {
            int fan = group.Fans[lane];
            ReadOnlySpan<int> corners = plan.Fans[fan];
            for (int j = 0; j < corners.Length; j++)
            {
                // These are the same sums as in TriangleMetric, so that the multipliers λ remove the jumps to rounding
                // on slivers too.
                var (cell, corner) = Math.DivRem(corners[j], 3);
                domain.Integrals(FieldKind.Electric).InverseMixedWeights(cell, inverse.Mass, inverse.Loss, mixed);
                LaneMath<T>.Lane(matrix, 2 * j, lane) += mixed[corner] + mixed[(corner + 1) % 3];
                LaneMath<T>.Lane(matrix, 2 * j + 1, lane) = mixed[corner];
                LaneMath<T>.Lane(matrix, 2 * ((j + 1) % group.Rows), lane) += mixed[corner] + mixed[(corner + 2) % 3];
            }

            for (int row = 0; row < group.Rows; row++)
            {
                Wall wall = row == 0 ? plan.Fans.FirstWall(fan)
                    : row == group.Rows - 1 ? plan.Fans.LastWall(fan) : Wall.None;
                ref double diagonal = ref LaneMath<T>.Lane(matrix, 2 * row, lane);

                // A natural wall leaves the tangential field free: its half-edge has no row, and λ = 0.
                diagonal = wall.IsNatural ? 0 : 1 / diagonal;
            }
        }
    }

    /// <summary>The arguments of <see cref="FanSolver{T}.Solve"/>.</summary>
    internal readonly struct Group(int rows, uint* corners, T* matrix)
    {
        public int Rows => rows;

        public uint* Corners => corners;

        public T* Matrix => matrix;
    }
}
