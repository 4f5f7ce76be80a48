
static class Driver
{
    static int Main(string[] inputs)
    {
        var entry = typeof(SPACE.Procedures).GetMethod("ENTRY");
        var arguments = new object[inputs.Length];
        for (int at = 0; at < inputs.Length; at++)
        {
            if (entry.GetParameters()[at].ParameterType == typeof(long)) arguments[at] = long.Parse(inputs[at]);
            else arguments[at] = System.Numerics.BigInteger.Parse(inputs[at]);
        }
        int code = 0;
        var thread = new System.Threading.Thread(() =>
        {
            try { Print(entry.Invoke(null, arguments)); }
            catch (System.Exception error) { System.Console.Error.WriteLine(error); code = 3; }
        }, 1 << 29);
        thread.Start();
        thread.Join();
        return code;
    }

    static void Print(object result)
    {
        if (result is long || result is System.Numerics.BigInteger) System.Console.WriteLine(result);
        var tuple = result as System.Runtime.CompilerServices.ITuple;
        for (int at = 0; tuple != null && at < tuple.Length; at++) Print(tuple[at]);
    }
}
