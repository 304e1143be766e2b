using System.Runtime.CompilerServices;

namespace KiteVerify.CellMethod;

/// <summary>
/// The way from a block's vector coefficients to the vertex systems and back. A block's slot holds, by corner, side and mode,
/// first the traces a_k·e₁ and b_k·e₂, and after the vertex solves the multipliers λ of the same half-edges.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class TraceKernel<T, TOrder>(MirrorBasis basis)
    where T : unmanaged, ILanes<T>
    where TOrder : struct, IOrder
{
    private readonly PinnedArray<double> alphaAndBeta = new([.. basis.Alpha.Zip(basis.Beta).SelectMany(pair => new[] { pair.First, pair.Second })]);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Extract(T* u, T* slot)
    {
        double* weights = alphaAndBeta.Start;
        for (int mode = 0; mode < TOrder.Value; mode++, u++, slot++, weights += 2)
        {
            T alpha = T.Broadcast(weights[0]), beta = T.Broadcast(weights[1]);
            for (int corner = 0; corner < 3; corner++)
            {
                T* e1 = u + 2 * corner * Sizes<TOrder>.Members, e2 = e1 + Sizes<TOrder>.Members;
                slot[2 * corner * Sizes<TOrder>.Modes] = T.MultiplyAdd(beta, e1[Sizes<TOrder>.Even], alpha * *e1);
                slot[(2 * corner + 1) * Sizes<TOrder>.Modes] = T.MultiplySubtract(beta, e2[Sizes<TOrder>.Even], alpha * *e2);
            }
        }

        // The last mode is one even function.
        for (int side = 0; side < 6; side++)
        {
            slot[side * Sizes<TOrder>.Modes] = u[side * Sizes<TOrder>.Members];
        }
    }

    /// <summary>e −= Γ (−Σ a_k λ_k(side 0), Σ b_k λ_k(side 1)) on each corner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Correct(T* slot, T* gamma, T* u)
    {
        for (int corner = 0; corner < 3; corner++, gamma += 3)
        {
            T g11 = gamma[0], g12 = gamma[1], g22 = gamma[2];
            T* lambda = slot + 2 * corner * Sizes<TOrder>.Modes, e1 = u + 2 * corner * Sizes<TOrder>.Members;
            double* weights = alphaAndBeta.Start;
            for (int mode = 0; mode < TOrder.Value; mode++, lambda++, e1++, weights += 2)
            {
                T* e2 = e1 + Sizes<TOrder>.Members;
                T alpha = T.Broadcast(weights[0]), beta = T.Broadcast(weights[1]), first = lambda[0], second = lambda[Sizes<TOrder>.Modes];
                T on1 = g11 * first, on2 = g12 * first;
                *e1 = T.MultiplyAdd(alpha, T.MultiplySubtract(g12, second, on1), *e1);
                *e2 = T.MultiplyAdd(alpha, T.MultiplySubtract(g22, second, on2), *e2);
                e1[Sizes<TOrder>.Even] = T.MultiplyAdd(beta, T.MultiplyAdd(g12, second, on1), e1[Sizes<TOrder>.Even]);
                e2[Sizes<TOrder>.Even] = T.MultiplyAdd(beta, T.MultiplyAdd(g22, second, on2), e2[Sizes<TOrder>.Even]);
            }

            *e1 = T.MultiplySubtract(g12, lambda[Sizes<TOrder>.Modes], T.MultiplyAdd(g11, *lambda, *e1));
            e1[Sizes<TOrder>.Members] = T.MultiplySubtract(g22, lambda[Sizes<TOrder>.Modes], T.MultiplyAdd(g12, *lambda, e1[Sizes<TOrder>.Members]));
        }
    }
}
