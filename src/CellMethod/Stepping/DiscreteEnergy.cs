using KiteVerify.CellMethod.Batches;
using KiteVerify.CellMethod.Integrators;
using KiteVerify.CellMethod.Simd;
using KiteVerify.CellMethod.Sweeps;

namespace KiteVerify.CellMethod.Stepping;

/// <summary>
/// The energy that a splitting conserves: ½ u·M ū + ½ f·M f̄, where ū = Σ b_i u_i and f̄ = Σ a_i f_i
/// average the stages of the next step. For leapfrog that is ½ u_n·M u_n + ½ f_(n−½)·M f_(n+½).
/// </summary>
internal sealed class DiscreteEnergy<T>(SteppingSetup setup, BatchDomain domain, ISweeper<T> sweeper)
    where T : unmanaged, ILanes<T>
{
    private BatchField<T>? trialElectric;
    private BatchField<T>? trialMagnetic;

    public (double Field, double Conserved) Measure(
        BatchField<T> electric, BatchField<T> before, BatchField<T> after, double step)
    {
        double ofElectric = sweeper.Product(FieldKind.Electric, electric, electric),
            across = sweeper.Product(FieldKind.Magnetic, before, after);
        double ofMagnetic = (sweeper.Product(FieldKind.Magnetic, before, before) + 2 * across
            + sweeper.Product(FieldKind.Magnetic, after, after)) / 4;
        double field = (ofElectric + ofMagnetic) / 2;
        return (field, setup.Scheme.IsLeapfrog ? (ofElectric + across) / 2
            : setup.HasLoads ? field
            : OverTrialStep(electric, before, after, step));
    }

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
