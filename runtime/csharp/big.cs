//: Big
/// <summary>Arithmetic on numbers of any size.</summary>
static class Big
{
//: Big.Monus
    /// <summary>Subtraction that stops at 0.</summary>
    public static BigInteger Monus(BigInteger a, BigInteger b) => a > b ? a - b : 0;

//: Big.Multiply needs Big.CheckSize Big.Log2
    public static BigInteger Multiply(BigInteger a, BigInteger b)
    {
        if (a > int.MaxValue || a < int.MinValue || b > int.MaxValue || b < int.MinValue)
        {
            double leftBits = Log2(a), rightBits = Log2(b);
            CheckSize(leftBits + rightBits);
//: Big.Multiply long_products needs Transform
            if (Math.Min(leftBits, rightBits) > 100000) return Transform.Multiply(a, b);
//: Big.Multiply
        }
        return a * b;
    }

//: Big.Divide needs Big.LongDivide
    public static BigInteger Divide(BigInteger a, BigInteger b)
    {
        if (b.IsZero) return 0;
        BigInteger rest, quotient = LongDivide(BigInteger.Abs(a), BigInteger.Abs(b), out rest);
        return a.Sign == b.Sign ? quotient : -quotient;
    }

//: Big.Remainder needs Big.LongDivide
    public static BigInteger Remainder(BigInteger a, BigInteger b)
    {
        if (b.IsZero) return a;
        BigInteger rest;
        LongDivide(BigInteger.Abs(a), BigInteger.Abs(b), out rest);
        return a.Sign < 0 ? -rest : rest;
    }

//: Big.Power needs Big.CheckSize Big.Log2
    public static BigInteger Power(BigInteger root, BigInteger exponent)
    {
        if (exponent <= 0) return 1;
        if (BigInteger.Abs(root) <= 1) return exponent.IsEven ? root * root : root;
        CheckSize(Log2(root) * (double)exponent);
        if (!root.IsPowerOfTwo) return BigInteger.Pow(root, (int)exponent);
        return BigInteger.One << ((int)Math.Round(Log2(root)) * (int)exponent);
    }

//: Big.Show needs Big.LongDivide Big.Log2
    /// <summary>Prints by halves, since ToString takes quadratic time on Mono.</summary>
    public static string Show(BigInteger number)
    {
        if (number.Sign < 0) return "-" + Show(-number);
        if (Log2(number) < 8192) return number.ToString();
        int digits = (int)(Log2(number) * Math.Log10(2) / 2);
        BigInteger low, high = LongDivide(number, BigInteger.Pow(5, digits) << digits, out low);
        return Show(high) + Show(low).PadLeft(digits, '0');
    }

//: Big.LongDivide needs Big.Log2
    /// <summary>DivRem of naturals by halves, which leaves the work to multiplication.</summary>
    static BigInteger LongDivide(BigInteger a, BigInteger b, out BigInteger rest)
    {
        if (b <= long.MaxValue || a < b) return BigInteger.DivRem(a, b, out rest);
        int divisorBits = (int)Log2(b), quotientBits = (int)Log2(a) - divisorBits;
        if (Math.Min(divisorBits, quotientBits) < 4096) return BigInteger.DivRem(a, b, out rest);
        if (divisorBits > quotientBits + 64)
        {
            // The leading bits alone give the quotient, or one more.
            int dropped = divisorBits - quotientBits - 32;
            BigInteger quotient = LongDivide(a >> dropped, b >> dropped, out rest);
            for (rest = a - quotient * b; rest.Sign < 0; rest += b) quotient--;
            return quotient;
        }
        int half = quotientBits / 2;
        BigInteger top = a >> half, high = LongDivide(top, b, out rest);
        return (high << half) + LongDivide((rest << half) + a - (top << half), b, out rest);
    }

//: Big.CheckSize needs LimitException
    static void CheckSize(double bits)
    {
        if (bits >= 1 << 30)
            throw new LimitException("a number exceeds the size limit of 2^30 bits");
    }

//: Big.Log2
    static double Log2(BigInteger number) => BigInteger.Log(BigInteger.Abs(number), 2);

//: Big
}
