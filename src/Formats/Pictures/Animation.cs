using System.Buffers.Binary;
using System.IO.Hashing;
using KiteVerify.Formats.Files;

namespace KiteVerify.Formats.Pictures;

/// <summary>
/// Joins the PNG files of a run's snapshots into an animated PNG (APNG). A PNG file is a signature and a list of
/// chunks, each with a length, a type, data and a checksum. The compressed pixels are copied from their chunks as they
/// are, so no picture is decoded.
/// </summary>
internal static class Animation
{
    private const int SignatureLength = 8;
    private const int MostFrames = 200;

    /// <summary>
    /// Writes an animation of at most 200 frames, taken evenly from the files. Frames that are missing, damaged or of
    /// another size than the first are left out. With fewer than two frames, no file is written.
    /// </summary>
    public static void Write(string path, IReadOnlyList<string> files)
    {
        int stride = (files.Count + MostFrames - 1) / MostFrames;
        byte[][] pngs =
            [.. files.Where((file, index) => index % stride == 0 && File.Exists(file)).Select(File.ReadAllBytes)];
        List<(string Type, byte[] Data)>[] frames =
            [.. pngs.Select(Chunks).Where(chunks => chunks is [("IHDR", _), .., ("IEND", _)])];
        frames = [.. frames.Where(frame => frame[0].Data.AsSpan().SequenceEqual(frames[0][0].Data))];
        if (frames.Length < 2)
        {
            return;
        }

        using var file = new AtomicFile(path);
        byte[] header = frames[0][0].Data;
        file.Write([0x89, .. "PNG\r\n\u001a\n"u8]);
        WriteChunk(file, "IHDR", header);

        // The animation's control chunk gives the number of frames, and 0 for repeating without end.
        WriteChunk(file, "acTL", [.. BigEndian(frames.Length), .. BigEndian(0)]);

        // The delay is in hundredths of a second, and makes the whole last about six seconds.
        byte delay = (byte)Math.Clamp(600 / frames.Length, 5, 50);
        int sequence = 0;
        foreach (var (index, frame) in frames.Index())
        {
            // A frame's control chunk holds a sequence number, the width and height, a zero offset and the delay.
            WriteChunk(
                file, "fcTL", [.. BigEndian(sequence), .. header[..8], .. new byte[8], 0, delay, 0, 100, 0, 0]);
            sequence++;
            foreach (var (_, data) in frame.Where(chunk => chunk.Type == "IDAT"))
            {
                if (index == 0)
                {
                    WriteChunk(file, "IDAT", data);
                }
                else
                {
                    WriteChunk(file, "fdAT", [.. BigEndian(sequence), .. data]);
                    sequence++;
                }
            }
        }

        WriteChunk(file, "IEND", []);
        file.Commit();
    }

    /// <summary>Splits a PNG file into its chunks, and stops at one that is cut off.</summary>
    private static List<(string Type, byte[] Data)> Chunks(byte[] png)
    {
        var chunks = new List<(string, byte[])>();
        for (int at = SignatureLength; at + 12 <= png.Length;)
        {
            uint length = BinaryPrimitives.ReadUInt32BigEndian(png.AsSpan(at));
            if (length > png.Length - at - 12)
            {
                break;
            }

            chunks.Add((System.Text.Encoding.ASCII.GetString(png, at + 4, 4), png[(at + 8)..(at + 8 + (int)length)]));
            at += 12 + (int)length;
        }

        return chunks;
    }

    private static void WriteChunk(AtomicFile file, string type, byte[] data)
    {
        byte[] body = [.. System.Text.Encoding.ASCII.GetBytes(type), .. data];
        file.Write([.. BigEndian(data.Length), .. body, .. BigEndian((int)Crc32.HashToUInt32(body))]);
    }

    private static byte[] BigEndian(int value) =>
        [(byte)(value >> 24), (byte)(value >> 16), (byte)(value >> 8), (byte)value];
}
