// The benchmark's programs by hand, on unchecked machine words: words WORK INPUT...

using System;

static class Words
{
    static void Main(string[] arguments)
    {
        Func<int, long> input = position => long.Parse(arguments[position]);
        switch (arguments[0])
        {
            case "collatz": Console.WriteLine(Collatz(input(1))); break;
            case "scramble": Console.WriteLine(Scramble(input(1))); break;
            case "ackermann": Console.WriteLine(Ackermann(input(1), input(2))); break;
            default: throw new ArgumentException("no baseline for " + arguments[0]);
        }
    }

    static long Collatz(long last)
    {
        long steps = 0;
        for (long start = 1; start <= last; start++)
        {
            for (long n = start; n != 1; steps++)
            {
                n = n % 2 == 0 ? n / 2 : 3 * n + 1;
            }
        }
        return steps;
    }

    static long Scramble(long rounds)
    {
        long x = 2;
        for (long i = 1; i <= rounds; i++)
        {
            x = (x * x + i) % 1000003;
        }
        return x;
    }

    static long Ackermann(long m, long n)
    {
        Func<long, long> row = x => x + 1;
        for (long i = 0; i < m; i++)
        {
            Func<long, long> previous = row;
            row = x =>
            {
                long y = previous(1);
                for (long j = 0; j < x; j++)
                {
                    y = previous(y);
                }
                return y;
            };
        }
        return row(n);
    }
}
