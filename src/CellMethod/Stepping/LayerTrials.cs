using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Loads;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Sweeps;

namespace KiteVerify.CellMethod.Stepping;

/// <summary>
/// Finds the stable time step of a problem with a perfectly matched layer by trial runs. The layer is stepped
/// explicitly, so at the highest frequencies it lowers the effective mass of its cells, and with it the stable step.
/// But its highest damping rates seldom meet the stiffest cell, and any bound that assumes so is far too low.
/// </summary>
/// <remarks>
/// So noise in the layer's magnetic field f is stepped, with the sources silent, first at the stability limit of the
/// closed box (the problem without the layer) and then at ever shorter steps, until it no longer grows. In implicit
/// cells f is held at zero: that has the same limit, and past it the growth is fast however small those cells are.
/// </remarks>
/// <param name="setLossWeight">Does what <see cref="ISweeper{T}.SetLossWeight"/> does.</param>
internal sealed class LayerTrials<T>(
    BatchDomain domain, ISweeper<T> sweeper, LoadSet<T> loads, Action<double> setLossWeight)
    where T : unmanaged, ILanes<T>
{
    /// <summary>
    /// A step is tried at this fraction of its length, which covers the error of the closed box's limit.
    /// </summary>
    private const double Share = 0.995;

    /// <summary>The factor by which the step is shortened after a trial in which the noise grew.</summary>
    private const double Descent = 0.97;

    /// <summary>
    /// A trial fails if ‖f‖² grows by more than this factor. At <see cref="Share"/> of the limit, no mode gains more
    /// than a factor of 100.
    /// </summary>
    private const double MostGrowth = 1e3;

    /// <summary>Half a per cent past the limit, the logarithm of ‖f‖² grows by at least this much in a step.</summary>
    private const double LeastRate = 0.15;

    private const int StepsBetweenLooks = 8;

    /// <summary>
    /// Returns the stability limit with the layer. It overwrites both fields and the states of the loads. Every MPI
    /// rank must call this.
    /// </summary>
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

        // A mode starts with about one unknown's share of the noise. The trial is long enough for an unstable one to
        // pass the threshold from there.
        double allowedNormSquared = MostGrowth * sweeper.Product(FieldKind.Magnetic, magnetic, magnetic);
        double steps = Math.Log(MostGrowth * domain.Discretization.Unknowns(FieldKind.Magnetic)) / LeastRate;
        for (int done = 0; done < steps; done += StepsBetweenLooks)
        {
            for (int i = 0; i < StepsBetweenLooks; i++)
            {
                sweeper.Run(new(electric, magnetic, step, step) { Loads = loads, HoldsImplicit = true });
            }

            if (!(sweeper.Product(FieldKind.Magnetic, magnetic, magnetic) <= allowedNormSquared))
            {
                return true;
            }
        }

        return false;
    }
}
