namespace KiteVerify.Abstractions.Stepping;

/// <summary>
/// Advances a wave system in time. Every MPI rank must call each method, except those on single cells. The fields are
/// read at t = StepIndex × step. After a start, or an advance with <c>wholeField</c>, they can be read everywhere;
/// otherwise only on the cells given to <see cref="Watch"/>. Reading never changes the state, so a run has the same
/// bits however it is cut into advances.
/// </summary>
internal interface ITimeStepper : ICellFields, IDisposable
{
    /// <summary>
    /// The imaginary part of the fields, or null if they are real. With a Bloch vector they are complex, and the
    /// stepper itself reads as their real part.
    /// </summary>
    ICellFields? Imaginary { get; }

    /// <summary>The longest time step at which the chosen integrator is stable.</summary>
    double StableStep { get; }

    /// <summary>The stability limit that would hold if no cell were stepped implicitly.</summary>
    double ExplicitLimit { get; }

    /// <summary>A step just under the limit, with a margin for the error of its estimate.</summary>
    double SafeStep { get; }

    /// <summary>The number of steps taken since t = 0.</summary>
    long StepIndex { get; }

    /// <summary>The bytes that this rank uses for fields, geometry and indices.</summary>
    long StateBytes { get; }

    /// <summary>
    /// Sets t = 0 and the fields to the projection of <paramref name="initial"/>, or to zero. The step is not checked
    /// against the limit. A negative one runs a lossless system backward.
    /// </summary>
    void Start(double step, Func<Point, FieldValue>? initial = null);

    /// <summary>
    /// Starts as <see cref="Start(double, Func{Point, FieldValue})"/> does, but from conforming fields of the same
    /// discretization.
    /// </summary>
    void Start(double step, ICellFields initial);

    /// <summary>
    /// Continues a saved run. <paramref name="loadCell"/> is called for each owned cell, ascending, and fills in what
    /// <see cref="SaveCell"/> gave.
    /// </summary>
    void Resume(double step, long stepIndex, Action<int, Span<double>> loadCell);

    /// <summary>Keeps these cells readable after every advance. Cells of other ranks are ignored.</summary>
    void Watch(IEnumerable<int> cells);

    /// <summary>
    /// Takes time steps. Throws <see cref="ComputationException"/>, naming the step, if a source is not finite.
    /// </summary>
    /// <param name="wholeField">Whether all cells must be readable afterwards, and not only the watched ones.</param>
    void Advance(long steps, bool wholeField = false);

    /// <summary>Returns the energy balance. The whole field must be readable. It costs up to one step.</summary>
    EnergyReading MeasureEnergy();

    /// <summary>
    /// The length of an owned cell's state. It depends on the problem alone, not on ranks, threads or SIMD width.
    /// </summary>
    int CellStateLength(int cell);

    /// <summary>Writes the state of an owned cell, for a checkpoint.</summary>
    void SaveCell(int cell, Span<double> state);
}

/// <summary>
/// The energy balance of a run. The energy is ½∫(u·εu + μf²), with the electric field u and the magnetic field f, plus
/// what the poles of dispersive media hold. In the plane it is per unit length. Conserved − Work + Loss stays at its
/// initial value.
/// </summary>
/// <param name="Field">The energy of the fields as they are read.</param>
/// <param name="Conserved">
/// The scheme's discrete energy. The balance holds to rounding, except for time orders above 2 with sources, where this
/// equals <paramref name="Field"/> and the balance holds to the order of the scheme.
/// </param>
/// <param name="Work">The energy that sources and driven walls have put in since t = 0.</param>
/// <param name="Loss">
/// The energy that conductivity, poles, absorbing walls and the matched layer have taken out since t = 0.
/// </param>
internal readonly record struct EnergyReading(double Field, double Conserved, double Work, double Loss)
{
    /// <summary>The part of <see cref="Field"/> that f and its poles hold in implicit cells.</summary>
    public double Implicit { get; init; }
}
