namespace KiteVerify.Formats.Formulas;

/// <summary>A set of the variables x, y, z and t: those that a formula uses, or those that it may use.</summary>
[Flags]
internal enum Variables
{
    None = 0,
    X = 1,
    Y = 2,
    Z = 4,
    T = 8,
    Space = X | Y | Z,
    All = Space | T,
}

/// <summary>
/// An immutable expression tree in x, y, z and t, which <c>FormulaParser</c> builds from the text of a case file, for a
/// material, a source or an initial field. The nested records are the kinds of node. Evaluating a formula allocates
/// nothing and is safe on any thread.
/// </summary>
/// <param name="Uses">The variables that occur in the expression.</param>
internal abstract record Formula(Variables Uses)
{
    public static Formula One { get; } = new Constant(1);

    public static Formula operator +(Formula a, Formula b) => Fold(new Sum(a, b));

    public static Formula operator -(Formula a, Formula b) => a + -b;

    public static Formula operator -(Formula a) => new Constant(-1) * a;

    public static Formula operator *(Formula a, Formula b) => a == One ? b : b == One ? a : Fold(new Product(a, b));

    public static Formula operator /(Formula a, Formula b) => b == One ? a : Fold(new Quotient(a, b));

    /// <summary>
    /// Folds constants: replaces a formula without variables by its value, and returns any other unchanged.
    /// </summary>
    public static Formula Fold(Formula formula) =>
        formula.Uses == Variables.None ? new Constant(formula.At(0)) : formula;

    public abstract double At(double x, double y, double z, double t);

    public double At(Point at, double t = 0) => At(at.X, at.Y, at.Z, t);

    /// <summary>Evaluates a signal, which is a formula in the time alone.</summary>
    public double At(double t) => At(0, 0, 0, t);

    internal sealed record Constant(double Value) : Formula(Variables.None)
    {
        public override double At(double x, double y, double z, double t) => Value;
    }

    internal sealed record Variable(Variables Which) : Formula(Which)
    {
        public override double At(double x, double y, double z, double t) =>
            Which == Variables.X ? x : Which == Variables.Y ? y : Which == Variables.Z ? z : t;
    }

    internal sealed record Sum(Formula Left, Formula Right) : Formula(Left.Uses | Right.Uses)
    {
        public override double At(double x, double y, double z, double t) => Left.At(x, y, z, t) + Right.At(x, y, z, t);
    }

    internal sealed record Product(Formula Left, Formula Right) : Formula(Left.Uses | Right.Uses)
    {
        public override double At(double x, double y, double z, double t) => Left.At(x, y, z, t) * Right.At(x, y, z, t);
    }

    internal sealed record Quotient(Formula Left, Formula Right) : Formula(Left.Uses | Right.Uses)
    {
        public override double At(double x, double y, double z, double t) => Left.At(x, y, z, t) / Right.At(x, y, z, t);
    }

    internal sealed record Power(Formula Base, Formula Exponent) : Formula(Base.Uses | Exponent.Uses)
    {
        public override double At(double x, double y, double z, double t)
        {
            double value = Base.At(x, y, z, t), exponent = Exponent.At(x, y, z, t);
            return exponent == 2 ? value * value : Math.Pow(value, exponent);
        }
    }

    internal sealed record Unary(Func<double, double> Function, Formula Argument) : Formula(Argument.Uses)
    {
        public override double At(double x, double y, double z, double t) => Function(Argument.At(x, y, z, t));
    }

    internal sealed record Binary(Func<double, double, double> Function, Formula Left, Formula Right)
        : Formula(Left.Uses | Right.Uses)
    {
        public override double At(double x, double y, double z, double t) =>
            Function(Left.At(x, y, z, t), Right.At(x, y, z, t));
    }

    /// <summary>The function if(condition, then, else), for which any condition other than 0 is true.</summary>
    internal sealed record Choice(Formula Condition, Formula Then, Formula Else)
        : Formula(Condition.Uses | Then.Uses | Else.Uses)
    {
        public override double At(double x, double y, double z, double t) =>
            Condition.At(x, y, z, t) != 0 ? Then.At(x, y, z, t) : Else.At(x, y, z, t);
    }
}
