using System;
using System.Numerics;
using Loopc.Crossing;

static class Host
{
    static void Main()
    {
        Try(n => Procedures.Ask(() => n));
        Try(n => Procedures.AskTwo((out BigInteger a, out BigInteger b) => { a = 10; b = n; }));
        Try(n => Procedures.Lend(next => BigInteger.Abs(next(n))));
        Try(n => Procedures.AskMaker((out BigInteger a, out UnitToInt give) =>
        {
            a = 0;
            give = () => n;
        }));
        Try(n =>
        {
            BigInteger one, y, z;
            IntToIntInt twice;
            Procedures.Guards(out one, out twice);
            twice(n, out y, out z);
            return one + y + z;
        });
    }

    static void Try(Func<BigInteger, BigInteger> call)
    {
        Console.Write(call(5));
        try
        {
            Console.WriteLine($" {call(-5)}");
        }
        catch (ArgumentOutOfRangeException)
        {
            Console.WriteLine(" refused");
        }
    }
}
