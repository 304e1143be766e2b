using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Integrators;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Sweeps;

namespace KiteVerify.CellMethod.Stepping;

/// <summary>
/// Measures the discrete energy that the time stepper's splitting scheme conserves: ½ u·M ū + ½ f·M f̄. Here u is the
/// electric and f the magnetic field, and M is each field's mass matrix. The means ū = Σ b_i u_i and f̄ = Σ a_i f_i run
/// over the stages of the next step, in which u advances by the shares a_i and f by the shares b_i. For leapfrog the
/// energy is ½ u_n·M u_n + ½ f_(n−½)·M f_(n+½).
/// </summary>
internal sealed class DiscreteEnergy<T>(SteppingSetup setup, BatchDomain domain, ISweeper<T> sweeper)
    where T : unmanaged, ILanes<T>
{
    private BatchField<T>? trialElectric;
    private BatchField<T>? trialMagnetic;

    /// <summary>
    /// Returns the energy of the fields as they are read, with f as the mean of its two values, and the conserved
    /// energy. With sources and a scheme of higher order, the first stands in for the second. Every MPI rank must call
    /// this.
    /// </summary>
    /// <param name="before">The field f before its latest update.</param>
    /// <param name="after">The field f after its latest update.</param>
    public (double Field, double Conserved) Measure(
        BatchField<T> electric, BatchField<T> before, BatchField<T> after, double step)
    {
        double ofElectric = sweeper.Product(FieldKind.Electric, electric, electric);
        double across = sweeper.Product(FieldKind.Magnetic, before, after);
        double ofMagnetic = (sweeper.Product(FieldKind.Magnetic, before, before) + 2 * across
            + sweeper.Product(FieldKind.Magnetic, after, after)) / 4;
        double field = (ofElectric + ofMagnetic) / 2;
        if (setup.Scheme.IsLeapfrog)
        {
            return (field, (ofElectric + across) / 2);
        }

        return (field, setup.HasLoads ? field : OverTrialStep(electric, before, after, step));
    }

    /// <summary>Takes the next step on copies of the fields, and sums the conserved energy over its stages.</summary>
    private double OverTrialStep(BatchField<T> electric, BatchField<T> before, BatchField<T> after, double step)
    {
        trialElectric ??= new(domain.Layout, electric.Size);
        trialMagnetic ??= new(domain.Layout, after.Size);
        electric.Doubles.CopyTo(trialElectric.Doubles);
        after.Doubles.CopyTo(trialMagnetic.Doubles);
        SplittingScheme scheme = setup.Scheme;
        double sum = scheme.Magnetic[0] * sweeper.Product(FieldKind.Electric, electric, electric);
        for (int i = 0; i < scheme.Electric.Length; i++)
        {
            sum += scheme.Electric[i] * (sweeper.Product(FieldKind.Magnetic, before, trialMagnetic)
                + sweeper.Product(FieldKind.Magnetic, after, trialMagnetic)) / 2;
            sweeper.Run(new(trialElectric, trialMagnetic, scheme.Electric[i] * step, scheme.Magnetic[i + 1] * step));
            sum += scheme.Magnetic[i + 1] * sweeper.Product(FieldKind.Electric, electric, trialElectric);
        }

        return sum / 2;
    }
}
