using System.Runtime.InteropServices;
using KiteVerify.Algebra.Dense;

namespace KiteVerify.Problems.Monitoring;

/// <summary>
/// Accumulates ∫ value(t) exp(iωt) dt for many values and frequencies by the trapezoidal rule, as the samples of a run
/// arrive. All MPI ranks get the same samples and divide the frequencies among them, so every sum is made in the same
/// order on any number of ranks.
/// </summary>
/// <param name="angular">The angular frequencies ω.</param>
/// <param name="width">The number of values in each sample.</param>
internal sealed class FourierSums(double[] angular, int width, ICommunicator communicator)
{
    // Each frequency has a row of real parts, followed by a row of imaginary parts.
    private readonly double[] sums = new double[2 * width * angular.Length];

    // The latest sample waits here, since its weight is known only when the next one comes.
    private readonly double[] pending = new double[width];
    private double pendingTime;
    private double timeBefore;

    /// <summary>The number of bytes that <see cref="Save"/> writes.</summary>
    public long StateBytes => sizeof(double) * (2L + pending.Length + sums.Length);

    /// <summary>Adds a sample without allocating memory. The first sample must be at t = 0.</summary>
    public void Add(double time, ReadOnlySpan<double> values)
    {
        AddPending(sums, (time - timeBefore) / 2);
        values.CopyTo(pending);
        (timeBefore, pendingTime) = (pendingTime, time);
    }

    /// <summary>
    /// Returns the integrals up to the last sample: for each frequency the real parts, then the imaginary parts. Every
    /// MPI rank must call this.
    /// </summary>
    public double[] Integrals()
    {
        double[] integrals = [.. sums];
        AddPending(integrals, (pendingTime - timeBefore) / 2);
        Gather(integrals);
        return integrals;
    }

    /// <summary>Writes the sums of all frequencies for a checkpoint. Every MPI rank must call this.</summary>
    public void Save(BinaryWriter state)
    {
        Gather(sums);
        state.Write(timeBefore);
        state.Write(pendingTime);
        state.Write(MemoryMarshal.AsBytes<double>(pending));
        state.Write(MemoryMarshal.AsBytes<double>(sums));
    }

    public void Load(BinaryReader state)
    {
        timeBefore = state.ReadDouble();
        pendingTime = state.ReadDouble();
        state.BaseStream.ReadExactly(MemoryMarshal.AsBytes(pending.AsSpan()));
        state.BaseStream.ReadExactly(MemoryMarshal.AsBytes(sums.AsSpan()));
    }

    /// <summary>Adds the waiting sample to the sums of this rank's frequencies.</summary>
    private void AddPending(double[] target, double weight)
    {
        for (int k = communicator.Rank; k < angular.Length; k += communicator.Size)
        {
            var (sin, cos) = Math.SinCos(angular[k] * pendingTime);
            VectorMath.AddScaled(target.AsSpan(2 * k * width, width), weight * cos, pending);
            VectorMath.AddScaled(target.AsSpan((2 * k + 1) * width, width), weight * sin, pending);
        }
    }

    /// <summary>Gives every rank the sums of all frequencies, each from the rank that owns it.</summary>
    private void Gather(double[] target)
    {
        for (int k = 0; k < angular.Length; k++)
        {
            if (k % communicator.Size != communicator.Rank)
            {
                target.AsSpan(2 * k * width, 2 * width).Clear();
            }
        }

        communicator.Sum(target);
    }
}
