using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Solid;

namespace KiteVerify.CellMethod.Fields;

/// <summary>
/// The electric and the magnetic field on the cells that this MPI rank owns, in plain arrays, as samplers and writers
/// read them. Each cell has its own coefficients in the working basis, so an unknown that neighbours share is stored in
/// each of them.
/// </summary>
internal sealed class CellFields(IDiscretization discretization) : ICellFields
{
    private readonly double[][] values =
    [
        new double[checked(discretization.Partition.OwnedCells.Length * discretization.Element.Electric.Size)],
        new double[checked(discretization.Partition.OwnedCells.Length * discretization.Element.Magnetic.Size)],
    ];

    public IDiscretization Discretization => discretization;

    /// <summary>
    /// Returns one field's coefficients on a cell, for reading or writing. This rank must own the cell.
    /// </summary>
    public Span<double> this[FieldKind field, int cell]
    {
        get
        {
            int size = discretization.Element.Space(field).Size;
            return values[(int)field].AsSpan(
                Array.BinarySearch(discretization.Partition.OwnedCells, cell) * size, size);
        }
    }

    public static CellFields CopyOf(ICellFields fields)
    {
        var copy = new CellFields(fields.Discretization);
        foreach (int cell in fields.Discretization.Partition.OwnedCells)
        {
            fields.Read(FieldKind.Electric, cell, copy[FieldKind.Electric, cell]);
            fields.Read(FieldKind.Magnetic, cell, copy[FieldKind.Magnetic, cell]);
        }

        return copy;
    }

    /// <summary>
    /// Builds the fields from this rank's part of the two global vectors of unknowns. Every MPI rank must call this.
    /// </summary>
    public static CellFields FromUnknowns(IDiscretization discretization, ICommunicator communicator,
        ReadOnlySpan<double> electric, ReadOnlySpan<double> magnetic)
    {
        var fields = new CellFields(discretization);
        fields.Spread(FieldKind.Electric, communicator, electric);
        fields.Spread(FieldKind.Magnetic, communicator, magnetic);
        return fields;
    }

    /// <summary>
    /// Builds the real and the imaginary part of complex fields from this rank's unknowns. An unknown that is shared
    /// across a periodic boundary gets its Bloch phase in each cell. Every MPI rank must call this.
    /// </summary>
    public static (ICellFields Real, ICellFields Imaginary) FromUnknowns(
        IDiscretization discretization, ICommunicator communicator, Complex[] electric, Complex[] magnetic)
    {
        CellFields Part(Func<Complex, double> part) =>
            FromUnknowns(
                discretization, communicator, [.. electric.Select(part)], magnetic.Select(part).ToArray().AsSpan());
        CellFields real = Part(value => value.Real);
        CellFields imaginary = Part(value => value.Imaginary);
        foreach (FieldKind field in (ReadOnlySpan<FieldKind>)[FieldKind.Electric, FieldKind.Magnetic])
        {
            IDofMap map = discretization.Dofs(field);
            foreach (int cell in discretization.Partition.OwnedCells)
            {
                // The phases belong to the conforming functions, which neighbours share. They apply here too, because
                // working and conforming functions of one index lie on the same corners.
                Span<double> re = real[field, cell], im = imaginary[field, cell];
                for (int i = 0; i < re.Length; i++)
                {
                    Complex value = new Complex(re[i], im[i]) * map.Step(cell, i).Phase(discretization.System.Bloch);
                    (re[i], im[i]) = (value.Real, value.Imaginary);
                }
            }
        }

        return (real, imaginary);
    }

    /// <summary>
    /// Returns the fields on all cells of the mesh on rank 0, and null on the other ranks. It is meant for output only.
    /// Every MPI rank must call this.
    /// </summary>
    public static ICellFields? GatherToRoot(ICellFields fields, ICommunicator communicator)
    {
        if (communicator.Size == 1)
        {
            return fields;
        }

        IDiscretization local = fields.Discretization;
        double[][] gathered = Array.ConvertAll(CopyOf(fields).values, part => communicator.GatherToRoot(part));
        if (communicator.Rank != 0)
        {
            return null;
        }

        var whole = new CellFields(new Discretization(local.System, local.Element));
        var cellsByRank = Enumerable.Range(0, local.System.Mesh.CellCount).OrderBy(local.Partition.Owner);
        foreach (var (position, cell) in cellsByRank.Index())
        {
            foreach (FieldKind field in (ReadOnlySpan<FieldKind>)[FieldKind.Electric, FieldKind.Magnetic])
            {
                Span<double> target = whole[field, cell];
                gathered[(int)field].AsSpan(position * target.Length, target.Length).CopyTo(target);
            }
        }

        return whole;
    }

    public void Read(FieldKind field, int cell, Span<double> coefficients) => this[field, cell].CopyTo(coefficients);

    /// <summary>
    /// Fetches the unknowns that this rank's cells touch, from any rank, and converts them to the working basis. An
    /// unknown that a wall removes is zero.
    /// </summary>
    private void Spread(FieldKind field, ICommunicator communicator, ReadOnlySpan<double> unknowns)
    {
        IReferenceSpace space = discretization.Element.Space(field);
        IDofMap map = discretization.Dofs(field);
        int[] cells = discretization.Partition.OwnedCells;
        int[] dofs = new int[cells.Length * space.Size];
        for (int i = 0; i < cells.Length; i++)
        {
            map.CellDofs(cells[i], dofs.AsSpan(i * space.Size, space.Size));
        }

        int[] wanted = Array.FindAll(dofs, dof => dof >= 0);
        double[] fetched = new double[wanted.Length], conforming = new double[space.Size];
        using IHalo halo = communicator.CreateHalo(map.Range, wanted);
        halo.Exchange(unknowns, fetched);
        for (int i = 0, next = 0; i < cells.Length; i++)
        {
            for (int j = 0; j < space.Size; j++)
            {
                if (dofs[i * space.Size + j] < 0)
                {
                    conforming[j] = 0;
                }
                else
                {
                    conforming[j] = fetched[next];
                    next++;
                }
            }

            if (space is NodalSpace)
            {
                conforming.CopyTo(this[field, cells[i]]);
            }
            else
            {
                space.FromConforming.Apply(conforming, this[field, cells[i]]);
            }
        }
    }
}
