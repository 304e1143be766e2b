using MathNet.Numerics;

namespace KiteVerify.Formats.Formulas;

/// <summary>
/// The vocabulary of formulas in case files: every variable, constant, function and comparison that
/// <c>FormulaParser</c> knows. Apart from the case's parameters, a formula can reach nothing else.
/// </summary>
internal static class FormulaWords
{
    public const string If = "if";

    public static Dictionary<string, Formula> Values { get; } = new()
    {
        ["x"] = new Formula.Variable(Variables.X),
        ["y"] = new Formula.Variable(Variables.Y),
        ["z"] = new Formula.Variable(Variables.Z),
        ["t"] = new Formula.Variable(Variables.T),
        ["pi"] = new Formula.Constant(Math.PI),
        ["e"] = new Formula.Constant(Math.E),
    };

    public static Dictionary<string, Func<double, double>> Unary { get; } = new()
    {
        ["sin"] = Math.Sin,
        ["cos"] = Math.Cos,
        ["tan"] = Math.Tan,
        ["asin"] = Math.Asin,
        ["acos"] = Math.Acos,
        ["atan"] = Math.Atan,
        ["sinh"] = Math.Sinh,
        ["cosh"] = Math.Cosh,
        ["tanh"] = Math.Tanh,
        ["exp"] = Math.Exp,
        ["log"] = Math.Log,
        ["ln"] = Math.Log,
        ["log10"] = Math.Log10,
        ["sqrt"] = Math.Sqrt,
        ["abs"] = Math.Abs,
        ["floor"] = Math.Floor,
        ["ceil"] = Math.Ceiling,
        ["sign"] = value => value > 0 ? 1 : value < 0 ? -1 : value,
        ["step"] = value => value >= 0 ? 1 : value < 0 ? 0 : value,
        ["erf"] = value => SpecialFunctions.Erf(value),
    };

    public static Dictionary<string, Func<double, double, double>> Binary { get; } = new()
    {
        ["atan2"] = Math.Atan2,
        ["pow"] = Math.Pow,
        ["min"] = Math.Min,
        ["max"] = Math.Max,
        ["hypot"] = double.Hypot,
        ["besselj"] = (order, value) =>
            Math.Abs(order) <= 1000 && Math.Abs(value) <= 1e8 ? SpecialFunctions.BesselJ(order, value) : double.NaN,
    };

    /// <summary>
    /// The comparisons, which give 1 for true and 0 for false. Longer signs come first, so that they are matched first.
    /// </summary>
    public static IReadOnlyList<(string Sign, Func<double, double, double> Test)> Comparisons { get; } =
        [("<=", (a, b) => a <= b ? 1 : 0), (">=", (a, b) => a >= b ? 1 : 0), ("<", (a, b) => a < b ? 1 : 0),
         (">", (a, b) => a > b ? 1 : 0)];

    public static IEnumerable<string> Functions => [.. Unary.Keys, .. Binary.Keys, If];
}
