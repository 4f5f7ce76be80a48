// The entry point of a batch, which calls the Main in a program's namespace. Unless the environment
// chooses one program, each argument is a run: a program's number, then its inputs.

using System;
using System.Linq;
using System.Reflection;

static class Batch
{
    static readonly ILookup<string, Type> Types =
        typeof(Batch).Assembly.GetTypes().ToLookup(type => type.Namespace);

    static int Main(string[] arguments)
    {
        string chosen = Environment.GetEnvironmentVariable("LOOPC_BATCH_PROGRAM");
        if (chosen != null) return Run(chosen, arguments);
        foreach (string run in arguments)
        {
            string[] words = run.Trim().Split(' ');
            int code = Run(words[0], words.Skip(1).ToArray());
            if (code != 0) return code;
            Console.Error.Write('\0');
            Console.Out.Write('\0');
        }
        return 0;
    }

    static int Run(string program, string[] inputs)
    {
        const BindingFlags AnyStatic = BindingFlags.Static | BindingFlags.Public | BindingFlags.NonPublic;
        MethodInfo main = Types["P" + program]
            .Select(type => type.GetMethod("Main", AnyStatic, null, new[] { typeof(string[]) }, null))
            .Single(method => method != null);
        return (int)(main.Invoke(null, new object[] { inputs }) ?? Environment.ExitCode);
    }
}
