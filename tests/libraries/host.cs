using System;
using System.Numerics;
using Loopc.Tools;

static class Host
{
    static void Main()
    {
        Console.WriteLine(Procedures.Add(2, 3));
        Console.WriteLine(Procedures.Add(ulong.MaxValue, 1));
        BigInteger quotient, rest;
        Procedures.Divide(17, 5, out quotient, out rest);
        Console.WriteLine($"{quotient} {rest}");
        Console.WriteLine(Procedures.IterateOften(x => x * 2, 100)(1));
        Console.WriteLine(Procedures.Type());
    }
}
