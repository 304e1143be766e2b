using System.Numerics;
using KiteVerify.CellMethod.Assembly;
using KiteVerify.CellMethod.Batches;

namespace KiteVerify.CellMethod.Planar.Kernel;

/// <summary>
/// Applies the Bloch phases on the periodic sides (seams) of a lattice in time stepping. The real and the imaginary
/// part of a Bloch field are stepped as two real fields, and this is their only coupling.
/// </summary>
/// <remarks>
/// A fan is the corners of the triangles around a vertex, whose tangential traces a small linear system makes
/// continuous. Seen from its first corner, a fan across a seam is an ordinary one whose traces carry phases. So the
/// traces are multiplied by their phases, the system is solved for each part, and the results are turned back.
/// </remarks>
internal sealed class SeamPhases
{
    private readonly (int Place, Complex Phase)[] traces;

    public SeamPhases(BatchDomain domain, SweepPlan plan) => traces =
    [
        .. from fan in Enumerable.Range(0, plan.Fans.Count)
           from corner in Phases(domain.System, plan.Fans, fan)
           where corner.Phase != 1 && domain.Layout.Holds(corner.Index / 3)
           from mode in Enumerable.Range(0, domain.Element.Order + 1)
           from side in Enumerable.Range(0, 2)
           select (plan.Slots.Place(corner.Index) + mode * plan.Slots.ModeStride + side, corner.Phase),
    ];

    /// <summary>Tells whether any corner of a fan has a phase other than 1.</summary>
    public static bool Turns(WaveSystem system, VertexFans fans, int fan) =>
        system.HasPhases && Phases(system, fans, fan).Any(corner => corner.Phase != 1);

    /// <summary>Multiplies the traces by their phases in place, or by the conjugates if <c>back</c> is true.</summary>
    public void Turn(Span<double> real, Span<double> imaginary, bool back)
    {
        foreach (var (place, phase) in traces)
        {
            Complex turned = new Complex(real[place], imaginary[place]) * (back ? Complex.Conjugate(phase) : phase);
            (real[place], imaginary[place]) = (turned.Real, turned.Imaginary);
        }
    }

    /// <summary>Lists the corners of a fan, each with its phase relative to the first.</summary>
    private static IEnumerable<(int Index, Complex Phase)> Phases(WaveSystem system, VertexFans fans, int fan)
    {
        LatticeStep offset = default;
        for (int j = 0; j < fans[fan].Length; j++)
        {
            yield return (fans[fan][j], offset.Phase(system.Bloch));
            offset += system.Mesh.Step(system.Mesh.EdgeOfSide(fans[fan][j], 1));
        }
    }
}
