using KiteVerify.Algebra.Dense;
using KiteVerify.CellMethod.Simd;

namespace KiteVerify.Tests.Property.Core;

public unsafe class SharedMatrixTests
{
    // Rows and columns fall into shuffled blocks of every panel height. Block 0 has no columns, so its rows are zeros.
    [Theory]
    [InlineData(1)]
    [InlineData(6)]
    public void ShuffledBlocksMultiplyLikeTheDenseMatrix(int copies)
    {
        var random = new Random(1);
        for (int rows = 1; rows < 70; rows++)
        {
            int[] blockOfRow = random.GetItems([0, 1, 2, 2, 3, 3, 3], rows),
                blockOfColumn = random.GetItems([1, 2, 3], 1 + rows / 2);
            var copy = DenseMatrix.Create(
                rows, blockOfColumn.Length, (i, j) => blockOfRow[i] == blockOfColumn[j] ? random.Next(1, 9) : 0);
            var matrix = DenseMatrix.Create(copies * rows, copies * copy.Columns, (i, j) =>
                i / rows == j / copy.Columns ? copy[i % rows, j % copy.Columns] : 0);
            double[] x = [.. Enumerable.Range(0, matrix.Columns).Select(_ => (double)random.Next(-9, 9))];
            double[] expected = new double[matrix.Rows], actual = new double[matrix.Rows];
            matrix.Apply(x, expected);

            var shared = new SharedMatrix<Lanes2>(matrix);
            var input = new PinnedArray<Lanes2>(Array.ConvertAll(x, Lanes2.Broadcast));
            var output = new PinnedArray<Lanes2>([.. Enumerable.Repeat(Lanes2.Broadcast(double.NaN), matrix.Rows)]);
            var later = new FetchAhead(input.Start, input.Start, 1);
            var two = Lanes2.Broadcast(2);
            shared.Multiply(input.Start, output.Start, ref later);
            shared.AddProduct(input.Start, &two, output.Start, ref later);
            LaneMath<Lanes2>.ReadLane(output.Span, 1, actual);
            Assert.Equal(expected.Select(value => 3 * value), actual);
            GC.KeepAlive((shared, input, output));
        }
    }
}
