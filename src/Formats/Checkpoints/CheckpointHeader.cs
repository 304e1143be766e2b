using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Formats.Checkpoints;

/// <summary>
/// All that a <see cref="CheckpointFile"/> holds about a time-domain run, except the fields on the cells.
/// </summary>
/// <param name="Release">The version of kite that wrote the checkpoint.</param>
/// <param name="Identity">The entries by which <see cref="CaseIdentity"/> recognizes the run's case.</param>
/// <param name="Schedule">The time step, the number of steps, and the cells that are stepped implicitly.</param>
/// <param name="Stage">How far the run has come. Cells follow the header only if the run is under way.</param>
/// <param name="StepIndex">The number of steps taken.</param>
/// <param name="Parts">
/// The saved state of each observer and time series, and the <see cref="Groundwork"/>, by name.
/// </param>
internal sealed record CheckpointHeader(
    string Release,
    SortedDictionary<string, string> Identity,
    Schedule Schedule,
    RunStage Stage,
    long StepIndex,
    OrderedDictionary<string, byte[]> Parts)
{
    /// <summary>Reads a header in the format version <c>rules</c>. The first format has no implicit cells.</summary>
    public static CheckpointHeader Read(BinaryReader reader, Rules rules)
    {
        string release = reader.ReadString();
        SortedDictionary<string, string> identity = CaseIdentity.Read(reader);
        var schedule = new Schedule(reader.ReadDouble(), reader.ReadInt64(), reader.ReadDouble(), reader.ReadDouble());
        if (rules != Rules.Format1)
        {
            schedule = schedule with
            {
                ExplicitLimit = reader.ReadDouble(),
                ImplicitCells = [.. Enumerable.Range(0, reader.ReadInt32()).Select(_ => reader.ReadInt32())],
            };
        }

        var stage = (RunStage)reader.ReadByte();
        long stepIndex = reader.ReadInt64();
        var header = new CheckpointHeader(release, identity, schedule, stage, stepIndex, []);
        for (int count = reader.ReadInt32(); count > 0; count--)
        {
            string name = reader.ReadString();
            int length = reader.ReadInt32();
            header.Parts[name] = reader.ReadBytes(length);
        }

        return header;
    }

    public void Write(BinaryWriter writer, Rules rules)
    {
        writer.Write(Release);
        CaseIdentity.Write(writer, Identity);
        writer.Write(Schedule.End);
        writer.Write(Schedule.Steps);
        writer.Write(Schedule.Step);
        writer.Write(Schedule.StableStep);
        if (rules != Rules.Format1)
        {
            writer.Write(Schedule.ExplicitLimit);
            writer.Write(Schedule.ImplicitCells.Count);
            foreach (int cell in Schedule.ImplicitCells)
            {
                writer.Write(cell);
            }
        }

        writer.Write((byte)Stage);
        writer.Write(StepIndex);
        writer.Write(Parts.Count);
        foreach (var (name, state) in Parts)
        {
            writer.Write(name);
            writer.Write(state.Length);
            writer.Write(state);
        }
    }
}

/// <summary>How far a run had come when its checkpoint was written.</summary>
internal enum RunStage : byte
{
    NotStarted,
    UnderWay,
    Finished,
}
