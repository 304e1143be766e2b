using System.Buffers.Text;
using System.Text;
using System.Text.Unicode;
using KiteVerify.Problems.Meshing.Building;

namespace KiteVerify.Formats.Meshes.Drafts;

/// <summary>Reads the words, numbers and raw bytes of a mesh file, and knows the place for every message.</summary>
/// <param name="path">The file's name.</param>
/// <param name="bytes">Its contents.</param>
/// <param name="comments">Whether # starts a comment.</param>
internal sealed class MeshScanner(string path, byte[] bytes, bool comments = false)
{
    private int position = bytes.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0;
    private int line = 1;

    /// <summary>Places in a binary file are bytes, not lines.</summary>
    public bool IsBinary { get; set; }

    /// <summary>What is being read, for messages.</summary>
    public string Section { get; set; } = "the header";

    public int Length => bytes.Length;

    public bool AtEnd => Peek().IsEmpty;

    public bool AtLineEnd => bytes.AsSpan(position).TrimStart(" \t\r"u8) is [] or [(byte)'\n' or (byte)'#', ..];

    public bool AtKeyword => Peek() is [var first, ..] && char.IsAsciiLetter((char)first);

    public bool AtWord(string word) => Ascii.Equals(Peek(), word);

    /// <summary>Passes over no blanks, so binary data may follow.</summary>
    public bool AtBytes(ReadOnlySpan<byte> start) => bytes.AsSpan(position).StartsWith(start);

    /// <summary>How many words are left on the line of the next one.</summary>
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

    public int Int32() => Integer() is var value && value is >= -int.MaxValue and <= int.MaxValue
        ? (int)value
        : throw Error($"the number {value} in {Section} is too large.");

    public double Real()
    {
        ReadOnlySpan<byte> token = Token();
        return Utf8Parser.TryParse(token, out double value, out int used) && used == token.Length
            ? value
            : throw Unexpected("a number", token);
    }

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

    /// <summary>Has the start of each line read, counting from 1, and skips the rest of it.</summary>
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

    /// <summary>Moves past the next line that starts with a word; false if the file ends first.</summary>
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

    // Old programs write names in Windows-1252. Control characters would act on the terminal.
    private static string Decode(ReadOnlySpan<byte> text) => string.Concat(
        (Utf8.IsValid(text) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!).GetString(
            text[..Math.Min(text.Length, 400)])
        .Select(letter => letter == '\t' ? ' ' : char.IsControl(letter) ? '?' : letter));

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
