using System.Globalization;
using System.Text;
using System.Text.Unicode;
using KiteVerify.Formats.Files;

namespace KiteVerify.Formats.Matrices;

/// <summary>
/// Exports sparse matrices for other programs in Matrix Market's coordinate format: a header, then a line "row column
/// value" for each entry, with indices from 1 and with every digit of the value.
/// </summary>
internal static class MatrixMarketFile
{
    private const int LongestLine = 64;

    /// <summary>
    /// Writes a matrix whose rows are distributed over the MPI ranks. Rank 0 gathers all rows and writes the file.
    /// Every MPI rank must call this.
    /// </summary>
    public static void Write(string path, string comment, SparseRows matrix, ICommunicator communicator)
    {
        double[] rowLengths = communicator.GatherToRoot(
            [.. Enumerable.Range(0, matrix.Rows.Count)
                .Select(row => matrix.RowStarts[row + 1] - matrix.RowStarts[row])]);
        double[] columns = communicator.GatherToRoot(Array.ConvertAll(matrix.ColumnIndices, column => (double)column));
        double[] values = communicator.GatherToRoot(matrix.Values);
        if (communicator.Rank != 0)
        {
            return;
        }

        using var file = new AtomicFile(path);
        string size = FormattableString.Invariant($"{matrix.Rows.Total} {matrix.Columns.Total} {values.Length}");
        file.Write(Encoding.UTF8.GetBytes($"%%MatrixMarket matrix coordinate real general\n% {comment}\n{size}\n"));
        byte[] buffer = new byte[1 << 16];
        int filled = 0;
        for (int row = 0, entry = 0; row < rowLengths.Length; row++)
        {
            for (int end = entry + (int)rowLengths[row]; entry < end; entry++)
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
