using System.Numerics;
using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Solid;

namespace KiteVerify.CellMethod.Fields;

/// <summary>Both fields on this rank's cells, in plain arrays.</summary>
internal sealed class CellFields(IDiscretization discretization) : ICellFields
{
    private readonly double[][] values =
    [
        new double[checked(discretization.Partition.OwnedCells.Length * discretization.Element.Electric.Size)],
        new double[checked(discretization.Partition.OwnedCells.Length * discretization.Element.Magnetic.Size)],
    ];

    public IDiscretization Discretization => discretization;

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

    /// <summary>From this rank's independent unknowns of each field. Collective.</summary>
    public static CellFields FromUnknowns(IDiscretization discretization, ICommunicator communicator,
        ReadOnlySpan<double> electric, ReadOnlySpan<double> magnetic)
    {
        var fields = new CellFields(discretization);
        fields.Spread(FieldKind.Electric, communicator, electric);
        fields.Spread(FieldKind.Magnetic, communicator, magnetic);
        return fields;
    }

    /// <summary>
    /// Both parts of complex fields, with the Bloch phases of the fans that close across seams. Collective.
    /// </summary>
    public static (ICellFields Real, ICellFields Imaginary) FromUnknowns(
        IDiscretization discretization, ICommunicator communicator, Complex[] electric, Complex[] magnetic)
    {
        CellFields Part(Func<Complex, double> part) =>
            FromUnknowns(
                discretization, communicator, [.. electric.Select(part)], magnetic.Select(part).ToArray().AsSpan());
        var (real, imaginary) = (Part(value => value.Real), Part(value => value.Imaginary));
        foreach (FieldKind field in (ReadOnlySpan<FieldKind>)[FieldKind.Electric, FieldKind.Magnetic])
        {
            IDofMap map = discretization.Dofs(field);
            foreach (int cell in discretization.Partition.OwnedCells)
            {
                // Working and conforming functions of one index lie on the same corners.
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

    /// <summary>The fields on every cell on rank 0, and null elsewhere. Collective; for output only.</summary>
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
        foreach (var (position, cell) in Enumerable.Range(0, local.System.Mesh.CellCount)
            .OrderBy(local.Partition.Owner).Index())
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

    private void Spread(FieldKind field, ICommunicator communicator, ReadOnlySpan<double> unknowns)
    {
        IReferenceSpace space = discretization.Element.Space(field);
        IDofMap map = discretization.Dofs(field);
        int[] cells = discretization.Partition.OwnedCells, dofs = new int[cells.Length * space.Size];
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
                conforming[j] = dofs[i * space.Size + j] < 0 ? 0 : fetched[next++];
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
