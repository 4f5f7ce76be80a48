// The benchmark's programs by hand, on unchecked machine words: words WORK INPUT...

using System;
using System.Threading;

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
            case "man_or_boy": OnLargeStack(() => Console.WriteLine(ManOrBoy(input(1)))); break;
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

    static void OnLargeStack(ThreadStart work)
    {
        var thread = new Thread(work, 512 << 20);
        thread.Start();
        thread.Join();
    }

    static long ManOrBoy(long k) => A(k, () => 1, () => -1, () => -1, () => 1, () => 0);

    static long A(long k, Func<long> x1, Func<long> x2, Func<long> x3, Func<long> x4, Func<long> x5)
    {
        Func<long> b = null;
        b = () => A(--k, b, x1, x2, x3, x4);
        return k <= 0 ? x4() + x5() : b();
    }
}
