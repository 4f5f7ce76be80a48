//: Transform needs System.Runtime.CompilerServices
/// <summary>
/// Products of long numbers, by the Fourier transform modulo a prime. On millions of digits
/// that is several times as fast as BigInteger.
/// </summary>
static class Transform
{
    /// <summary>Below 2^51, with roots of unity of order 2^30: powers of Generator.</summary>
    const long Prime = 2251792297492481, Generator = 3;

    public static BigInteger Multiply(BigInteger a, BigInteger b)
    {
        byte[] left = BigInteger.Abs(a).ToByteArray(), right = BigInteger.Abs(b).ToByteArray();
        // The bytes in a digit. No sum of products of digits may reach the prime.
        int width = Math.Min(left.Length, right.Length) < 1000000 ? 2 : 1, count = 2;
        while (count * width < left.Length + right.Length) count *= 2;

        // From each power of two n on stand the first n powers of the root of order 2n.
        var roots = new long[count];
        for (int half = 1; half < count; half *= 2)
        {
            long root = (long)BigInteger.ModPow(Generator, (Prime - 1) / (2 * half), Prime);
            roots[half] = 1;
            for (int i = half + 1; i < 2 * half; i++) roots[i] = Times(roots[i - 1], root);
        }
        long[] x = Digits(left, width, count), y = Digits(right, width, count);
        Convolve(x, y, 0, count, roots);

        var product = new byte[count * width + 1];
        long carry = 0, inverseOfCount = Prime - (Prime - 1) / count;
        for (int i = 0; i < count * width; i++, carry >>= 8)
        {
            if (i % width == 0) carry += Times(x[-(i / width) & (count - 1)], inverseOfCount);
            product[i] = (byte)(carry & 255);
        }
        return a.Sign == b.Sign ? new BigInteger(product) : -new BigInteger(product);
    }

    static long[] Digits(byte[] bytes, int width, int count)
    {
        var digits = new long[count];
        for (int i = 0; i < bytes.Length; i++) digits[i / width] += bytes[i] << (i % width * 8);
        return digits;
    }

    /// <summary>Leaves the convolution in x, times its length and with negated indices.</summary>
    static void Convolve(long[] x, long[] y, int start, int count, long[] roots)
    {
        int half = count / 2;
        if (count == 1)
        {
            x[start] = Times(x[start], y[start]);
            return;
        }
        Split(x, start, half, roots);
        Split(y, start, half, roots);
        Convolve(x, y, start, half, roots);
        Convolve(x, y, start + half, half, roots);
        for (int i = start; i < start + half; i++)
        {
            long low = x[i], high = Times(x[i + half], roots[i - start + half]);
            x[i] = Lift(low + high - Prime);
            x[i + half] = Lift(low - high);
        }
    }

    static void Split(long[] x, int start, int half, long[] roots)
    {
        for (int i = start; i < start + half; i++)
        {
            long low = x[i], high = x[i + half];
            x[i] = Lift(low + high - Prime);
            x[i + half] = Times(Lift(low - high), roots[i - start + half]);
        }
    }

    /// <summary>The quotient in floating point is off by at most 1, so the rest is exact.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static long Times(long a, long b) =>
        Lift(Lift(unchecked(a * b - (long)((double)a * b * (1.0 / Prime)) * Prime)) - Prime);

    /// <summary>Adds the prime to a negative number, without a jump.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    static long Lift(long number) => number + (number >> 63 & Prime);
}
