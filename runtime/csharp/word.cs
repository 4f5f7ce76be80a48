//: Word
/// <summary>Arithmetic on machine words. What does not fit throws OverflowException.</summary>
static class Word
{
//: Word.Of
    /// <summary>Leaves arithmetic on constants to run time, where it may overflow.</summary>
    public static long Of(long number) => number;

//: Word.Overflow
    /// <summary>Stands for a numeral that does not fit.</summary>
    public static long Overflow() => throw new OverflowException();

//: Word.Monus
    /// <summary>Subtraction that stops at 0.</summary>
    public static long Monus(long a, long b) => a > b ? a - b : 0;

//: Word.Divide
    public static long Divide(long a, long b) => b == 0 ? 0 : b == -1 ? checked(0 - a) : a / b;

//: Word.Remainder
    public static long Remainder(long a, long b) => b == 0 ? a : b == -1 ? 0 : a % b;

//: Word.Power
    public static long Power(long root, long exponent)
    {
        if (exponent <= 1) return exponent == 1 ? root : 1;
        long evenPart = Power(checked(root * root), exponent / 2);
        return exponent % 2 == 0 ? evenPart : checked(root * evenPart);
    }

//: Word
}
