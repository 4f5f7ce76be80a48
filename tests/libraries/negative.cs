using System;
using Loopc.ReturnedProcedure;

static class Host
{
    static void Main()
    {
        var addOne = Procedures.Adder(1);
        Console.WriteLine(addOne(5));
        try
        {
            Console.WriteLine(addOne(-5));
        }
        catch (ArgumentOutOfRangeException)
        {
            Console.WriteLine("refused");
        }
    }
}
