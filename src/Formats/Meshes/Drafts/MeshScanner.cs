using System.Buffers.Text;
using System.Text;
using System.Text.Unicode;
using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Formats.Meshes.Drafts;

/// <summary>
/// The tokenizer that all mesh readers share. It reads the words, numbers and raw bytes of a file in memory, and tracks
/// the line or byte that an error message must name. The members whose names start with At only look ahead, and consume
/// no word.
/// </summary>
/// <param name="path">The file's name.</param>
/// <param name="bytes">Its contents.</param>
/// <param name="comments">Whether # starts a comment.</param>
internal sealed class MeshScanner(string path, byte[] bytes, bool comments = false)
{
    private int position = bytes.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0;
    private int line = 1;

    /// <summary>Whether the file is binary, so that messages give a byte offset instead of a line.</summary>
    public bool IsBinary { get; set; }

    /// <summary>The name of the part of the file that is being read, for messages.</summary>
    public string Section { get; set; } = "the header";

    public int Length => bytes.Length;

    public bool AtEnd => Peek().IsEmpty;

    public bool AtLineEnd => bytes.AsSpan(position).TrimStart(" \t\r"u8) is [] or [(byte)'\n' or (byte)'#', ..];

    public bool AtKeyword => Peek() is [var first, ..] && char.IsAsciiLetter((char)first);

    public bool AtWord(string word) => Ascii.Equals(Peek(), word);

    /// <summary>Returns whether the given bytes come next. No blanks are skipped, so binary data may follow.</summary>
    public bool AtBytes(ReadOnlySpan<byte> start) => bytes.AsSpan(position).StartsWith(start);

    /// <summary>Counts the words from the next one to the end of its line, without consuming them.</summary>
    public int WordsOnLine()
    {
        Peek();
        int start = position, count = 0;
        for (; !AtLineEnd; count++)
        {
            Token();
        }

        position = start;
        return count;
    }

    public ElementOrigin Origin(long number) => new(number, IsBinary ? 0 : line);

    public InputException Error(string message) =>
        IsBinary ? new($"{path}: byte {position}: {message}") : InputException.At(path, line, message);

    public string Word() => Decode(Token());

    public void Expect(string word)
    {
        ReadOnlySpan<byte> token = Token();
        if (!Ascii.Equals(token, word))
        {
            throw Unexpected(word, token);
        }
    }

    public long Integer()
    {
        // Most of a file is numbers after one space, and these need not be scanned twice.
        if (bytes.AsSpan(position) is [(byte)' ', .. var rest]
            && Utf8Parser.TryParse(rest, out long quick, out int digits)
            && digits < rest.Length && rest[digits] <= ' ')
        {
            position += 1 + digits;
            return quick;
        }

        ReadOnlySpan<byte> token = Token();
        return Utf8Parser.TryParse(token, out long value, out int used) && used == token.Length
            ? value
            : throw Unexpected("a whole number", token);
    }

    public int Int32()
    {
        long value = Integer();
        return value is >= -int.MaxValue and <= int.MaxValue
            ? (int)value
            : throw Error($"the number {value} in {Section} is too large.");
    }

    public double Real()
    {
        ReadOnlySpan<byte> token = Token();
        return Utf8Parser.TryParse(token, out double value, out int used) && used == token.Length
            ? value
            : throw Unexpected("a number", token);
    }

    /// <summary>
    /// Reads a count of items that each take at least <c>bytesEach</c> bytes, and checks that they can fit.
    /// </summary>
    public int Count(string items, int bytesEach) => CheckCount(Integer(), items, bytesEach);

    /// <summary>Refuses a count that the rest of the file cannot hold, before anything is allocated for it.</summary>
    public int CheckCount(long count, string items, int bytesEach) =>
        count >= 0 && count <= (bytes.Length - position) / bytesEach
            ? (int)count
            : throw Error(
                $"{Section} gives a count of {count} {items}, "
                + $"which the remaining {bytes.Length - position} bytes cannot hold. " +
                "The file is truncated or the count is wrong: export the mesh again.");

    public void SkipNumbers(int count)
    {
        for (int index = 0; index < count; index++)
        {
            Real();
        }
    }

    /// <summary>Reads a count and that many lines.</summary>
    public void Rows(string items, int bytesEach, Action<int> read) => Rows(Count(items, bytesEach), read);

    /// <summary>
    /// Calls <c>read</c> at the start of each of the next lines, with the row's number from 1, and skips whatever it
    /// leaves of the line.
    /// </summary>
    public void Rows(int count, Action<int> read)
    {
        SkipLine();
        for (int row = 1; row <= count; row++)
        {
            Peek();
            int start = line;
            read(row);
            if (line != start)
            {
                throw InputException.At(
                    path, start, $"this line of {Section} has too few numbers. Export the mesh again.");
            }

            SkipLine();
        }

        ExpectNoMoreEntries();
    }

    public void ExpectNoMoreEntries()
    {
        if (!AtEnd && !AtKeyword)
        {
            throw Error($"{Section} has more entries than its count says. Export the mesh again.");
        }
    }

    public ReadOnlySpan<byte> Bytes(int count)
    {
        if (count > bytes.Length - position)
        {
            throw Truncated();
        }

        position += count;
        return bytes.AsSpan(position - count, count);
    }

    public string RestOfLine()
    {
        int start = position;
        SkipLine();
        return Decode(bytes.AsSpan(start..position).Trim(" \t\r\n"u8));
    }

    public void SkipLine()
    {
        int length = bytes.AsSpan(position).IndexOf((byte)'\n');
        position = length < 0 ? bytes.Length : position + length + 1;
        line += length < 0 ? 0 : 1;
    }

    /// <summary>
    /// Finds the next line that starts with a word, and moves past that word. Returns false if the file ends first.
    /// </summary>
    public bool SkipPast(string word)
    {
        while (!AtEnd)
        {
            if (Ascii.Equals(Token(), word))
            {
                return true;
            }

            SkipLine();
        }

        return false;
    }

    public InputException Truncated() =>
        Error($"the file is truncated: it ends inside {Section}. Copy or export it again.");

    /// <summary>
    /// Decodes up to 400 bytes as UTF-8, or else as Windows-1252, in which old programs write names. Control characters
    /// are replaced, because they would act on the terminal.
    /// </summary>
    private static string Decode(ReadOnlySpan<byte> text)
    {
        Encoding encoding = Utf8.IsValid(text) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
        string decoded = encoding.GetString(text[..Math.Min(text.Length, 400)]);
        return string.Concat(decoded.Select(letter => letter == '\t' ? ' ' : char.IsControl(letter) ? '?' : letter));
    }

    private InputException Unexpected(string wanted, ReadOnlySpan<byte> token) => position == bytes.Length
        ? Truncated()
        : Error(
            $"expected {wanted} in {Section} but found \"{Decode(token[..Math.Min(token.Length, 40)])}\". " +
            "A count is wrong or the file is damaged: export the mesh again.");

    private ReadOnlySpan<byte> Token()
    {
        ReadOnlySpan<byte> token = Peek();
        position += token.Length;
        return token.IsEmpty ? throw Truncated() : token;
    }

    /// <summary>
    /// Skips blanks and comments, and returns the next word without consuming it. It is empty at the end.
    /// </summary>
    private ReadOnlySpan<byte> Peek()
    {
        while (position < bytes.Length && IsSeparator(bytes[position]))
        {
            if (bytes[position] is (byte)'\n' or (byte)'#')
            {
                SkipLine();
            }
            else
            {
                position++;
            }
        }

        int end = position;
        while (end < bytes.Length && !IsSeparator(bytes[end]))
        {
            end++;
        }

        return bytes.AsSpan(position..end);
    }

    private bool IsSeparator(byte letter) => letter <= ' ' || (comments && letter == '#');
}
