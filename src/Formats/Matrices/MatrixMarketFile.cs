using System.Globalization;
using System.Text;
using System.Text.Unicode;
using KiteVerify.Formats.Files;

namespace KiteVerify.Formats.Matrices;

/// <summary>Writes sparse matrices in Matrix Market's coordinate format, with every digit.</summary>
internal static class MatrixMarketFile
{
    private const int LongestLine = 64;

    /// <summary>The first rank writes the rows of all. Collective.</summary>
    public static void Write(string path, string comment, SparseRows matrix, ICommunicator communicator)
    {
        double[] lengths = communicator.GatherToRoot(
            [.. Enumerable.Range(0, matrix.Rows.Count)
                .Select(row => matrix.RowStarts[row + 1] - matrix.RowStarts[row])]);
        double[] columns = communicator.GatherToRoot(Array.ConvertAll(matrix.ColumnIndices, column => (double)column));
        double[] values = communicator.GatherToRoot(matrix.Values);
        if (communicator.Rank != 0)
        {
            return;
        }

        using var file = new AtomicFile(path);
        file.Write(Encoding.UTF8.GetBytes(FormattableString.Invariant(
            $"%%MatrixMarket matrix coordinate real general\n% {comment}\n{matrix.Rows.Total} {matrix.Columns.Total} {values.Length}\n")));
        byte[] buffer = new byte[1 << 16];
        int filled = 0;
        for (int row = 0, entry = 0; row < lengths.Length; row++)
        {
            for (int end = entry + (int)lengths[row]; entry < end; entry++)
            {
                Utf8.TryWrite(buffer.AsSpan(filled), CultureInfo.InvariantCulture,
                    $"{row + 1} {(int)columns[entry] + 1} {values[entry]:R}\n", out int written);
                filled += written;
                if (filled > buffer.Length - LongestLine)
                {
                    file.Write(buffer.AsSpan(0, filled));
                    filled = 0;
                }
            }
        }

        file.Write(buffer.AsSpan(0, filled));
        file.Commit();
    }
}
