namespace KiteVerify.Abstractions.Stepping;

/// <summary>
/// Advances a wave system in time. All methods but those on single cells are collective. Fields are read at
/// t = StepIndex × step: everywhere after a start or a whole-field advance, otherwise on watched cells only.
/// Reading never changes the state, so a run has the same bits however it is cut into advances.
/// </summary>
internal interface ITimeStepper : ICellFields, IDisposable
{
    /// <summary>With a Bloch vector the fields are complex, and the stepper itself reads as their real part.</summary>
    ICellFields? Imaginary { get; }

    /// <summary>The stability limit of the chosen integrator.</summary>
    double StableStep { get; }

    /// <summary>The limit if no cell were implicit.</summary>
    double ExplicitLimit { get; }

    /// <summary>A step just under the limit, with a margin for the error of its estimate.</summary>
    double SafeStep { get; }

    long StepIndex { get; }

    /// <summary>This rank's memory for fields, geometry and indices.</summary>
    long StateBytes { get; }

    /// <summary>
    /// Sets t = 0 and the fields to the projection of <paramref name="initial"/>, or to zero. The step is not checked
    /// against the limit. A negative one runs a lossless system backward.
    /// </summary>
    void Start(double step, Func<Point, FieldValue>? initial = null);

    /// <summary>
    /// As <see cref="Start(double, Func{Point, FieldValue})"/>, from conforming fields of the same discretization.
    /// </summary>
    void Start(double step, ICellFields initial);

    /// <summary>
    /// Continues a run. <paramref name="loadCell"/> fills in what <see cref="SaveCell"/> gave, for each
    /// owned cell, ascending.
    /// </summary>
    void Resume(double step, long stepIndex, Action<int, Span<double>> loadCell);

    /// <summary>Keeps these cells readable after every advance. Cells of other ranks are ignored.</summary>
    void Watch(IEnumerable<int> cells);

    /// <summary>Throws <see cref="ComputationException"/>, naming the step, if a source is not finite.</summary>
    void Advance(long steps, bool wholeField = false);

    /// <summary>Needs the whole field. Costs up to one step.</summary>
    EnergyReading MeasureEnergy();

    /// <summary>
    /// The length of an owned cell's state. It depends on the problem alone, not on ranks, threads or SIMD width.
    /// </summary>
    int CellStateLength(int cell);

    void SaveCell(int cell, Span<double> state);
}

/// <summary>
/// Energies per unit length, ½∫(u·εu + μf²) and what poles hold. Conserved − Work + Loss stays at its initial value.
/// </summary>
/// <param name="Field">Of the fields as they are read.</param>
/// <param name="Conserved">
/// The scheme's discrete energy. The balance holds to rounding, except for time orders above 2 with sources,
/// where this equals <paramref name="Field"/> and the balance holds to the order of the scheme.
/// </param>
/// <param name="Work">Put in by sources and driven walls since t = 0.</param>
/// <param name="Loss">Taken out by conductivity, poles, absorbing walls and the matched layer since t = 0.</param>
internal readonly record struct EnergyReading(double Field, double Conserved, double Work, double Loss)
{
    /// <summary>The part of <see cref="Field"/> that f and its poles hold in implicit cells.</summary>
    public double Implicit { get; init; }
}
