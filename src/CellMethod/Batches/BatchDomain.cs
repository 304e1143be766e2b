using KiteVerify.CellMethod.Assembly;

namespace KiteVerify.CellMethod.Batches;

/// <summary>
/// What every part of a time stepper works on: a discretization, the arrangement of its cells in batches, and the
/// threads and the backend that process them. A batch is a group of cells that fill the lanes of a SIMD vector.
/// </summary>
internal sealed class BatchDomain
{
    private readonly CornerIntegrals[] integrals;
    private readonly int?[] mostPoles = new int?[2];

    public BatchDomain(IDiscretization discretization, Backend backend, CellKind[] kinds, int lanes)
    {
        Discretization = discretization;
        Backend = backend;
        Layout = new(discretization, kinds, lanes);
        Team = new(Layout, Element, backend.Threads);
        integrals = [new(System, Element, FieldKind.Electric), new(System, Element, FieldKind.Magnetic)];
    }

    public IDiscretization Discretization { get; }

    public Backend Backend { get; }

    public BatchLayout Layout { get; }

    public BatchTeam Team { get; }

    public ICommunicator Communicator => Backend.Communicator;

    public WaveSystem System => Discretization.System;

    public IElement Element => Discretization.Element;

    /// <summary>Returns the object that computes a field's local mass and loss matrices.</summary>
    public CornerIntegrals Integrals(FieldKind field) => integrals[(int)field];

    /// <summary>
    /// Returns the greatest number of Drude or Lorentz poles that any medium has for a field. Every dispersive cell has
    /// room for this many, so that the size of its state does not depend on its batch.
    /// </summary>
    public int MostPoles(FieldKind field) =>
        mostPoles[(int)field] ??= System.Media.Max(medium => medium.Poles(field).Length);
}
