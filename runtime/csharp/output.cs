//: Output library needs System.Globalization
static class Output
{
    public static void Print(params IFormattable[] numbers) => Console.WriteLine(string.Join(" ",
        Array.ConvertAll(numbers, number => number.ToString(null, CultureInfo.InvariantCulture))));
}

//: printing executable needs System.IO System.Text
/// <summary>Standard output. In JSON the lines go into an array as they come.</summary>
static class Output
{
    static Stream stream;
    static bool asJson, hasBegun;
//: printing executable StartAgain
    /// <summary>The lines that this run has come to, and those that the run on words wrote.</summary>
    static long lines, written;
//: printing executable

    public static void Open(bool isJson)
    {
        asJson = isJson;
        hasBegun = false;
//: printing executable StartAgain
        lines = written = 0;
//: printing executable
        stream = Console.OpenStandardOutput();
        // The console of .NET would never tell that a pipe is closed.
        bool isMono = Type.GetType("Mono.Runtime") != null;
        if (isMono || Path.DirectorySeparatorChar != '/' || !Console.IsOutputRedirected) return;
        var handle = new Microsoft.Win32.SafeHandles.SafeFileHandle((IntPtr)1, false);
        var pipe = new FileStream(handle, FileAccess.Write, 1);
        if (!pipe.CanSeek) stream = pipe;
    }

//: printing executable StartAgain
    /// <summary>The run on big numbers comes to the same lines first, and passes over them.</summary>
    public static void StartAgain()
    {
        written = lines;
        lines = 0;
    }

//: Output executable
    public static void Print(params object[] numbers)
    {
//: Output executable StartAgain
        if (lines++ < written) return;
//: Output executable
        string[] texts = Array.ConvertAll(numbers, Show);
        if (!asJson) Send(string.Join(" ", texts) + "\n");
        if (!asJson || texts.Length == 0) return;
        Send((hasBegun ? ",\"" : "{\"printed\":[\"") + string.Join("\",\"", texts) + "\"");
        hasBegun = true;
    }

    static string Show(object number)
    {
//: Output executable Big.Show
        if (number is BigInteger) return Big.Show((BigInteger)number);
//: Output executable
        return number.ToString();
    }

//: printing executable
    /// <summary>Writes the results in one form. A run that meets a limit has none.</summary>
    public static void Finish(string text, string members) =>
        Send(asJson ? (hasBegun ? "]" : "{\"printed\":[]") + members + "}\n" : text);

    /// <summary>Writes at once. When nobody reads any more, the program ends.</summary>
    static void Send(string text)
    {
        try
        {
            byte[] bytes = Encoding.UTF8.GetBytes(text);
            stream.Write(bytes, 0, bytes.Length);
            stream.Flush();
        }
        catch (IOException problem)
        {
            // A closed pipe is ERROR_WRITE_FAULT to Mono, and EPIPE to .NET.
            int code = problem.HResult & 0xFFFF;
            if (code == 29 || code == 32) Environment.Exit(0);
            Program.Fail(2, "cannot write the results: " + problem.Message);
        }
    }
}
