using System.Text;
using System.Text.Unicode;

namespace KiteVerify.Formats.Cases;

/// <summary>
/// Reads a case file as editors save it: UTF-8, or UTF-16 or UTF-32 with a byte-order mark, with any line ends.
/// </summary>
internal static class CaseText
{
    public const int MostBytes = 1 << 20;

    /// <summary>Returns the file's text without a byte-order mark, and with a line feed at each line's end.</summary>
    public static string Read(string path)
    {
        byte[] bytes = Load(path);
        using var reader =
            new StreamReader(new MemoryStream(bytes), Encoding.UTF8, detectEncodingFromByteOrderMarks: true);
        string text = reader.ReadToEnd().TrimStart('\uFEFF').Replace("\r\n", "\n").Replace('\r', '\n');

        // The decoder turns invalid UTF-8 into U+FFFD. A zero character betrays UTF-16 without a mark, or binary data.
        bool isInvalidUtf8 = reader.CurrentEncoding is UTF8Encoding && !Utf8.IsValid(bytes);
        int fault = text.IndexOf(isInvalidUtf8 ? '\uFFFD' : '\0');
        return fault < 0
            ? text
            : throw InputException.At(path, text.AsSpan(0, fault).Count('\n') + 1,
                "this line is not UTF-8 text. Save the case file as UTF-8.");
    }

    private static byte[] Load(string path)
    {
        try
        {
            using FileStream file = File.OpenRead(path);
            byte[] bytes = new byte[MostBytes + 1];
            int length = file.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false);
            return length <= MostBytes
                ? bytes[..length]
                : throw new InputException($"{path}: a case file may have 1 MB at most. Is this a mesh?");
        }
        catch (Exception fault) when (fault is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = Directory.Exists(path)
                ? "this is a folder, not a case file."
                : File.Exists(path) ? fault.Message : "there is no such file.";
            throw new InputException($"{path}: {cause}", fault);
        }
    }
}
