using KiteVerify.Formats.Formulas;
using KiteVerify.Problems;

namespace KiteVerify.Tests.Property.Cases;

public class FormulaTests
{
    [Theory]
    [InlineData("x^3", 8)]
    [InlineData("-x^2", -4)]
    [InlineData("-2^2", -4)]
    [InlineData("1/2", 0.5)]
    [InlineData("2^3^2", 512)]
    [InlineData("x**-1", 0.5)]
    [InlineData("2*x**2", 8)]
    [InlineData("12/x/y", 2)]
    [InlineData("10 - x - y", 5)]
    [InlineData(" ( x + y ) * t ", 25)]
    [InlineData("1.5e1 + .5 + 2E-1", 15.7)]
    [InlineData("y \u2212 x", 1)]
    [InlineData("sin(pi/6) + log(e)", 1.5)]
    [InlineData("atan2(y, y) * 4 / pi", 1)]
    [InlineData("if(x < y, 1, sqrt(-1)) + (t >= 5) + (t > 5) + step(-x)", 2)]
    [InlineData("besselj(0, 2.404825557695773)", 0)]
    public void ReadsAsMathematics(string text, double expected) =>
        Assert.Equal(expected, FormulaParser.Parse(text, Variables.All).At(2, 3, 7, 5), 1e-14);

    [Theory]
    [InlineData("", "ends where")]
    [InlineData("2x", "operator")]
    [InlineData("sin(x", "',' or ')'")]
    [InlineData("sinn(x)", "Did you mean 'sin'")]
    [InlineData("sin x", "parentheses")]
    [InlineData("max(x)", "2 arguments")]
    [InlineData("1.2.3", "not a finite number")]
    [InlineData("1,5", "character 2")]
    [InlineData("x * t", "cannot depend on t")]
    [InlineData("w", "unknown name 'w'")]
    [InlineData("System.IO.File.Exists(\"a\")", "unknown name 'System'")]
    [InlineData("x.GetType()", "character 2")]
    public void RefusesWithTheCause(string text, string cause) =>
        Assert.Contains(
            cause, Assert.Throws<InputException>(() => FormulaParser.Parse(text, Variables.Space)).Message,
            StringComparison.Ordinal);

    [Theory]
    [InlineData("(")]
    [InlineData("-")]
    [InlineData("x^")]
    [InlineData("x+x+x+x+")]
    public void RefusesWhatWouldOverflowTheStack(string part) =>
        Assert.Throws<InputException>(
            () => FormulaParser.Parse(string.Concat(Enumerable.Repeat(part, 4000)) + "x", Variables.All));

    [Theory]
    [InlineData("+")]
    [InlineData("*")]
    [InlineData("/")]
    public void SeparatesTheLongestFormula(string sign)
    {
        string text = string.Join(sign, Enumerable.Repeat($"x{sign}t", FormulaParser.LongestText / 4));
        Assert.Equal(
            sign == "+" ? 5000 : 1, Evaluate(Separation.Split(FormulaParser.Parse(text, Variables.All)), 1, 1, 1));
    }

    [Theory]
    [InlineData("3", 1, false)]
    [InlineData("sin(pi*x) * exp(-((t-1.5)/0.3)^2) * sin(2*pi*t)", 1, false)]
    [InlineData("-t * x / (1 + y^2) / (1 + t)", 1, false)]
    [InlineData("x*sin(t) - y*cos(t) + y^2*sin(t)", 2, false)]
    [InlineData("(x + t) * (y - t^2)", 4, false)]
    [InlineData("(x*t)^2", 1, false)]
    [InlineData("if(t < 1, x*t, 0)", 1, false)]
    [InlineData("y * sin(2*pi*(x - t))", 2, false)]
    [InlineData("cos(3*x + y - 2*t + 1)", 2, false)]
    [InlineData("sin(x*t)", 0, true)]
    [InlineData("x*t + exp(-(x - t)^2) - y", 2, true)]
    public void FindsProductsOfShapeAndSignal(string text, int products, bool hasRemainder)
    {
        Formula formula = FormulaParser.Parse(text, Variables.All);
        Excitation split = Separation.Split(formula);
        Assert.Equal((products, hasRemainder), (split.Products.Count, split.Remainder is not null));
        var random = new Random(1);
        for (int i = 0; i < 20; i++)
        {
            var (x, y, t) = (2 * random.NextDouble() - 1, 2 * random.NextDouble() - 1, 2 * random.NextDouble());
            Assert.Equal(formula.At(x, y, 0, t), Evaluate(split, x, y, t), 1e-13);
        }
    }

    private static double Evaluate(Excitation value, double x, double y, double t) =>
        value.Products.Sum(product => product.Shape(new(x, y)) * product.Signal(t))
            + (value.Remainder?.Invoke(new(x, y), t) ?? 0);
}
