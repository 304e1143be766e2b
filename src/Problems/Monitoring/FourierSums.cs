using System.Runtime.InteropServices;
using KiteVerify.Algebra.Dense;

namespace KiteVerify.Problems.Monitoring;

/// <summary>
/// ∫ value(t) exp(iωt) dt of many values by the trapezoidal rule. All ranks get the same samples and share out the
/// frequencies, so every sum is made in one order on any number of ranks.
/// </summary>
internal sealed class FourierSums(double[] angular, int width, ICommunicator communicator)
{
    // By frequency: the real parts, then the imaginary parts.
    private readonly double[] sums = new double[2 * width * angular.Length];

    // A sample's weight is known only when the next one comes.
    private readonly double[] pending = new double[width];
    private double pendingTime;
    private double timeBefore;

    /// <summary>What <see cref="Save"/> writes.</summary>
    public long StateBytes => sizeof(double) * (2L + pending.Length + sums.Length);

    /// <summary>The first sample is at t = 0. Allocates nothing.</summary>
    public void Add(double time, ReadOnlySpan<double> values)
    {
        AddPending(sums, (time - timeBefore) / 2);
        values.CopyTo(pending);
        (timeBefore, pendingTime) = (pendingTime, time);
    }

    /// <summary>The integrals up to the last sample, laid out as the sums are. Collective.</summary>
    public double[] Integrals()
    {
        double[] integrals = [.. sums];
        AddPending(integrals, (pendingTime - timeBefore) / 2);
        Gather(integrals);
        return integrals;
    }

    /// <summary>Collective.</summary>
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
        (timeBefore, pendingTime) = (state.ReadDouble(), state.ReadDouble());
        state.BaseStream.ReadExactly(MemoryMarshal.AsBytes(pending.AsSpan()));
        state.BaseStream.ReadExactly(MemoryMarshal.AsBytes(sums.AsSpan()));
    }

    private void AddPending(double[] target, double weight)
    {
        for (int k = communicator.Rank; k < angular.Length; k += communicator.Size)
        {
            var (sin, cos) = Math.SinCos(angular[k] * pendingTime);
            VectorMath.AddScaled(target.AsSpan(2 * k * width, width), weight * cos, pending);
            VectorMath.AddScaled(target.AsSpan((2 * k + 1) * width, width), weight * sin, pending);
        }
    }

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
