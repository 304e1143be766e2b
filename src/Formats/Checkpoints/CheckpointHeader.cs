using KiteVerify.Problems.Definition;
using KiteVerify.Problems.Models;

namespace KiteVerify.Formats.Checkpoints;

/// <summary>All of a checkpoint but its cells.</summary>
/// <param name="Release">The kite that wrote it.</param>
/// <param name="Identity">See <see cref="CaseIdentity"/>.</param>
/// <param name="Schedule">The steps of the run.</param>
/// <param name="Stage">Only a run under way has cells.</param>
/// <param name="StepIndex">The steps taken.</param>
/// <param name="Parts">The state of each observer and series, and the <see cref="Groundwork"/>, by name.</param>
internal sealed record CheckpointHeader(
    string Release,
    SortedDictionary<string, string> Identity,
    Schedule Schedule,
    RunStage Stage,
    long StepIndex,
    OrderedDictionary<string, byte[]> Parts)
{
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

        var header =
            new CheckpointHeader(release, identity, schedule, (RunStage)reader.ReadByte(), reader.ReadInt64(), []);
        for (int count = reader.ReadInt32(); count > 0; count--)
        {
            header.Parts[reader.ReadString()] = reader.ReadBytes(reader.ReadInt32());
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
            Array.ForEach([Schedule.ImplicitCells.Count, .. Schedule.ImplicitCells], writer.Write);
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

internal enum RunStage : byte
{
    NotStarted,
    UnderWay,
    Finished,
}
