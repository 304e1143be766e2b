using System.Numerics;

namespace KiteVerify.CellMethod.Harmonic;

/// <summary>The ways in which a field in the frequency domain loses power.</summary>
internal enum LossCause
{
    Conductivity,
    LossTangent,

    /// <summary>The damping of Drude and Lorentz poles, or the extinction coefficient k of a table.</summary>
    Dispersion,
    AbsorbingWalls,
    Layer,
}

/// <summary>
/// The stored energy and the lost power of a complex field in each cell of this MPI rank, as means over a period. They
/// balance for a complex frequency ω too: the losses of a mode are −2 Im ω times its energy. A cell that the perfectly
/// matched layer moves counts wholly as the layer.
/// </summary>
internal sealed class PowerAccount
{
    private readonly HarmonicSystem system;
    private readonly double[] energies;
    private readonly double[,] losses;
    private readonly double[] inLayer;

    public PowerAccount(HarmonicSystem system, Complex omega, ComplexMesh mesh, Amplitudes fields)
    {
        this.system = system;
        energies = new double[system.Cells.Length];
        inLayer = new double[system.Cells.Length];
        losses = new double[Causes.Length, system.Cells.Length];
        system.ForEach(position =>
        {
            foreach (FieldKind field in HarmonicSystem.Fields)
            {
                Span<Complex> x = fields[field, position];
                if (mesh.Moves(system.Cells[position]))
                {
                    Complex form = system.Masses(field).At(system.Cells[position], omega, mesh).Form(x, x);
                    losses[(int)LossCause.Layer, position] += (omega * form).Imaginary / 2;
                    inLayer[position] += form.Magnitude / 4;
                }
                else
                {
                    Add(field, position, omega, x);
                }
            }
        });
    }

    public static LossCause[] Causes { get; } = Enum.GetValues<LossCause>();

    /// <summary>
    /// Returns Σ |xᴴ M x| / 4 over the fields x and complex masses M of the layer. That stands in for an energy there,
    /// where none is defined. Every MPI rank must call this.
    /// </summary>
    public double InLayer() => system.Backend.Communicator.Sum(inLayer.Sum());

    /// <summary>
    /// Returns the energy in the given cells, or in all, apart from the layer. Every MPI rank must call this.
    /// </summary>
    public double Energy(IEnumerable<int>? cells = null) => Sum(cells, position => energies[position]);

    /// <summary>
    /// Returns the power lost to one cause in the given cells, or in all. Every MPI rank must call this.
    /// </summary>
    public double Loss(LossCause cause, IEnumerable<int>? cells = null) =>
        Sum(cells, position => losses[(int)cause, position]);

    private double Sum(IEnumerable<int>? cells, Func<int, double> term) => system.Backend.Communicator.Sum(
        (cells ?? system.Cells).Select(system.PositionOf).Where(position => position >= 0).Sum(term));

    /// <summary>
    /// Adds the energy and the losses of one field, with the coefficients x, in a cell outside the layer.
    /// </summary>
    private void Add(FieldKind field, int position, Complex omega, ReadOnlySpan<Complex> x)
    {
        int cell = system.Cells[position];
        ComplexMasses masses = system.Masses(field);
        Medium medium = system.System.Media[cell];
        void Lose(LossCause cause, double twice) => losses[(int)cause, position] += twice / 2;
        double instant = masses.Instant(cell).Form(x, x).Real;
        energies[position] += instant / 4;
        if (medium.IsLossy(field))
        {
            ComplexTensor Conductivity(Point at) => ComplexTensor.Of(Matrix3.Isotropic(medium.Loss(field).At(at)));
            Lose(LossCause.Conductivity, masses.Of(cell, null, Conductivity).Form(x, x).Real);
        }

        if (masses.Integrals.Absorbs(cell))
        {
            Lose(LossCause.AbsorbingWalls, masses.Of(cell, null, _ => default, wall: 1).Form(x, x).Real);
        }

        if (medium.Dispersion(field) is not { } dispersion)
        {
            return;
        }

        double plain = masses.Plain(cell).Form(x, x).Real;
        double omegaSquared = omega.Magnitude * omega.Magnitude;
        Func<double, Complex>? table = dispersion.Interpolates ? dispersion.Table : null;
        Lose(LossCause.LossTangent, table is null ? omega.Real * dispersion.LossTangent * instant : 0);
        Lose(LossCause.Dispersion, table is null ? 0 : omega.Real * table(omega.Real).Imaginary * plain);
        foreach (Pole pole in dispersion.Poles.Where(pole => pole.Weight > 0))
        {
            // The size is |P|² / Weight, for the polarization P = χ x and the pole's susceptibility χ. A pole stores
            // (|P′|² + Resonance² |P|²) / Weight.
            double size = Math.Pow(pole.Susceptibility(omega).Magnitude, 2) * plain / pole.Weight;
            energies[position] += (omegaSquared + pole.Resonance * pole.Resonance) * size / 4;
            Lose(LossCause.Dispersion, table is null ? pole.Damping * omegaSquared * size : 0);
        }
    }
}
