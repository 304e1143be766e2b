using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Loads;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Sweeps;

namespace KiteVerify.CellMethod.Stepping;

/// <summary>
/// The stable step with a matched layer. The layer is explicit, so it lightens its cells at the highest frequencies.
/// But its highest rates seldom meet the stiffest cell, and any bound that assumes so is far too low. So noise in the
/// layer is stepped, with the sources silent, at the limit of the closed box and then at ever shorter steps.
/// Implicit cells are held at zero: that has the same limit, and past it the growth is fast however small they are.
/// </summary>
/// <param name="setLossWeight">As <see cref="ISweeper{T}.SetLossWeight"/>.</param>
internal sealed class LayerTrials<T>(
    BatchDomain domain, ISweeper<T> sweeper, LoadSet<T> loads, Action<double> setLossWeight)
    where T : unmanaged, ILanes<T>
{
    /// <summary>A step is tried at this share of it, which covers the error of the closed limit.</summary>
    private const double Share = 0.995;

    private const double Descent = 0.97;

    /// <summary>Of ‖f‖². At <see cref="Share"/> of the limit, no mode gains more than a factor of 100.</summary>
    private const double MostGrowth = 1e3;

    /// <summary>Half a per cent past the limit, ‖f‖² grows by at least this exponent in a step.</summary>
    private const double LeastRate = 0.15;

    private const int StepsBetweenLooks = 8;

    /// <summary>Overwrites the fields and the loads' states.</summary>
    /// <param name="closed">The limit without the layer.</param>
    /// <param name="bound">A step that is known to be stable.</param>
    public double StableStep(double closed, double bound, BatchField<T> electric, BatchField<T> magnetic)
    {
        double step = Math.Min(closed, 2 * bound);
        while (Share * step > bound && Grows(Share * step, electric, magnetic))
        {
            step *= Descent;
        }

        return Math.Max(step, bound);
    }

    private bool Grows(double step, BatchField<T> electric, BatchField<T> magnetic)
    {
        setLossWeight(step / 2);
        loads.Reset();
        electric.Doubles.Clear();
        CellKind[] kinds = domain.Layout.Kinds;
        StabilityEstimate<T>.FillNoise(
            domain, magnetic,
            cell => kinds[cell].HasAny(CellKind.Layer) && !kinds[cell].HasAny(CellKind.Implicit) ? 1 : 0);
        sweeper.SolveMass(electric, magnetic);
        foreach (LoadStage stage in (LoadStage[])[loads.Stage(FieldKind.Electric), loads.Stage(FieldKind.Magnetic)])
        {
            stage.Prepare(0, step, 1, [], WorkSplit.Past);
        }

        // A mode starts with about one unknown's share of the noise.
        double most = MostGrowth * sweeper.Product(FieldKind.Magnetic, magnetic, magnetic);
        double steps = Math.Log(MostGrowth * domain.Discretization.Unknowns(FieldKind.Magnetic)) / LeastRate;
        for (int done = 0; done < steps; done += StepsBetweenLooks)
        {
            for (int i = 0; i < StepsBetweenLooks; i++)
            {
                sweeper.Run(new(electric, magnetic, step, step) { Loads = loads, HoldsImplicit = true });
            }

            if (!(sweeper.Product(FieldKind.Magnetic, magnetic, magnetic) <= most))
            {
                return true;
            }
        }

        return false;
    }
}
