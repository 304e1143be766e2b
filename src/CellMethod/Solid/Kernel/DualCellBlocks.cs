using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.CellMethod.Solid.Kernel;

/// <summary>
/// The inverse mass of u on the nodes of one dual cell that lie on faces, on edges or at its vertex. Their copies are
/// in any lane of any batch. Most lie on a face between two cells and have four unknowns, and those take a short path.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class DualCellBlocks
{
    private const int Width = 4;

    // By node on a face: the places of the two shared unknowns on both sides, then of the two normal ones.
    private readonly int[] facePlaces;
    private readonly double[] faceInverses;

    // By other node: its unknowns, its values, and a place and a row for each value. Removed ones have a last row.
    private readonly int[] places;
    private readonly double[] inverses;
    private readonly int reach;

    /// <param name="placeOf">Where a component of a node lies among the loads.</param>
    public DualCellBlocks(IEnumerable<NodeBlock> blocks, NodalMass mass, Func<CornerNode, int> placeOf)
    {
        List<int> onFaces = [], others = [];
        List<double> ofFaces = [], ofOthers = [];
        foreach (NodeBlock given in blocks)
        {
            bool isFace = given is { Copies.Count: 2, Unknowns.Count: 4 } && !given.Rows.Contains(-1);
            NodeBlock block = isFace ? given.MostSharedFirst() : given;
            DenseMatrix inverse = mass.Of(block).InversePositiveDefinite();
            int[] at = new int[block.Rows.Length];
            for (int i = 0; i < at.Length; i++)
            {
                reach = Math.Max(reach, at[i] = placeOf(block.Copies[i / 3] with { Component = i % 3 }));
            }

            if (isFace)
            {
                double[] m = inverse.Values;
                Array.Sort([.. block.Rows], at);
                onFaces.AddRange(at);
                ofFaces.AddRange([m[0], m[1], m[2], m[3], m[5], m[6], m[7], m[10], m[11], m[15]]);
                continue;
            }

            int size = inverse.Rows;
            Room = Math.Max(Room, 2 * (size + Width));
            others.AddRange([size, at.Length]);
            for (int i = 0; i < at.Length; i++)
            {
                others.AddRange([at[i], block.Rows[i] < 0 ? size : block.Rows[i]]);
            }

            // In panels of rows, column by column.
            for (int i = 0; i < (size + Width - 1) / Width * Width * size; i++)
            {
                int row = i / (Width * size) * Width + i % Width, column = i / Width % size;
                ofOthers.Add(row < size ? inverse[Math.Min(row, column), Math.Max(row, column)] : 0);
            }
        }

        (facePlaces, faceInverses, places, inverses) = ([.. onFaces], [.. ofFaces], [.. others], [.. ofOthers]);
    }

    /// <summary>The scratch that <see cref="Solve"/> needs.</summary>
    public int Room { get; }

    public long Bytes =>
        sizeof(int) * (long)(facePlaces.Length + places.Length) + sizeof(double) * (long)(faceInverses.Length + inverses.Length);

    /// <summary>Replaces the corners' loads on those nodes by M⁻¹ of their sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Span<double> loads, Span<double> scratch)
    {
        Bounds.Assert(reach < loads.Length && scratch.Length >= Room);
        fixed (double* r = loads, sums = scratch, ofFaces = faceInverses, ofOthers = inverses)
        fixed (int* onFaces = facePlaces, others = places)
        {
            SolveFaces(onFaces, onFaces + facePlaces.Length, ofFaces, r);
            SolveOthers(others, others + places.Length, ofOthers, r, sums, sums + Room / 2);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SolveFaces(int* at, int* end, double* m, double* r)
    {
        for (; at < end; at += 6, m += 10)
        {
            double* a0 = r + at[0], a1 = r + at[1], b0 = r + at[2], b1 = r + at[3], c0 = r + at[4], d0 = r + at[5];
            double a = *a0 + *a1, b = *b0 + *b1, c = *c0, d = *d0;
            *a0 = *a1 = Row(m[0], m[1], m[2], m[3], a, b, c, d);
            *b0 = *b1 = Row(m[1], m[4], m[5], m[6], a, b, c, d);
            *c0 = Row(m[2], m[5], m[7], m[8], a, b, c, d);
            *d0 = Row(m[3], m[6], m[8], m[9], a, b, c, d);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SolveOthers(int* at, int* end, double* m, double* r, double* sums, double* solution)
    {
        while (at < end)
        {
            int size = at[0];
            int* first = at + 2, last = first + 2 * at[1];
            for (int row = 0; row <= size; row += Width)
            {
                Vector256<double>.Zero.Store(sums + row);
            }

            for (at = first; at < last; at += 2)
            {
                sums[at[1]] += r[at[0]];
            }

            for (int row = 0; row < size; row += Width)
            {
                Vector256<double> panel = default;
                for (int column = 0; column < size; column++, m += Width)
                {
                    panel = Vector256.MultiplyAddEstimate(Vector256.Load(m), Vector256.Create(sums[column]), panel);
                }

                panel.Store(solution + row);
            }

            solution[size] = 0;
            for (at = first; at < last; at += 2)
            {
                r[at[0]] = solution[at[1]];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Row(double w, double x, double y, double z, double a, double b, double c, double d) =>
        double.MultiplyAddEstimate(z, d, double.MultiplyAddEstimate(y, c, double.MultiplyAddEstimate(x, b, w * a)));
}
