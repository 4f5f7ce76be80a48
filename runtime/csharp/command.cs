//: executable needs System.Globalization System.IO System.Linq System.Text
/// <summary>Inputs from the command line, results to standard output.</summary>
sealed class Command
{
    public string Signature;
    public string[] Inputs, Outputs;
    /// <summary>Each input's place among the unnamed arguments, or -1.</summary>
    public int[] Positions;

//: executable exact
    public void Run(string[] arguments, Func<BigInteger[], string[]> compute)
//: executable word
    public void Run(string[] arguments, Func<long[], string[]> compute)
//: executable
    {
        CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
        bool asJson = arguments.Contains("--json");
        string[] inputs = Read(arguments.Where(argument => argument != "--json").ToArray());
        try
        {
//: executable exact
            Write(compute(Array.ConvertAll(inputs, BigInteger.Parse)), asJson);
//: executable word
            Write(compute(Array.ConvertAll(inputs, long.Parse)), asJson);
        }
        catch (OverflowException)
        {
            Fail(3, "overflow: a number does not fit in a machine word (--int word)");
//: executable LimitException
        }
        catch (LimitException limit)
        {
            Fail(3, limit.Message);
//: executable
        }
        catch (OutOfMemoryException)
        {
            Fail(3, "the run needs more memory than the system's limit");
        }
    }

    public static void Fail(int code, string message)
    {
        Send(Console.OpenStandardError(), "error: " + message + "\n");
        Environment.Exit(code);
    }

    string[] Read(string[] arguments)
    {
        var given = new string[Inputs.Length];
        int position = 0;
        foreach (string argument in arguments)
        {
            int sign = argument.IndexOf('=');
            int input = sign < 0 ? Array.IndexOf(Positions, position) : Find(argument.Remove(sign));
            string text = argument.Substring(sign + 1);
            if (sign < 0 && Positions.All(place => place < position))
                Refuse($"surplus input `{text}`");
            if (!IsNumeral(text.IndexOf('-') == 0 ? text.Substring(1) : text))
                Refuse($"the input `{text}` is not a whole number in decimal");
//: executable natural
            if (text[0] == '-' && text.Any(digit => digit > '0'))
                Refuse($"the input `{text}` is negative, and the program's numbers are naturals");
//: executable
            if (sign < 0) position++;
            if (input < 0) continue;
            if (given[input] != null) Refuse($"the input `{Inputs[input]}` is given twice");
            given[input] = text;
        }
//: executable optional
        return Array.ConvertAll(given, text => text ?? "0");
//: executable required
        int missing = Array.IndexOf(given, null);
        if (missing >= 0) Refuse($"missing input `{Inputs[missing]}`");
        return given;
//: executable
    }

    int Find(string name)
    {
        int input = Array.IndexOf(Inputs, name);
        bool isRegister = name != "" && name[0] == 'X' && IsNumeral(name.Substring(1));
        if (input < 0 && isRegister) input = Array.IndexOf(Inputs, name.ToLowerInvariant());
        if (input < 0) Refuse($"unknown input `{name}`");
        return input;
    }

    static bool IsNumeral(string text) => text != "" && text.All(c => '0' <= c && c <= '9');

    void Refuse(string problem) => Fail(2, problem + "\nsignature: " + Signature);

    void Write(string[] results, bool asJson)
    {
        var members = Outputs.Zip(results, (name, text) => $"\"{name}\":\"{text}\"");
//: executable named
        var lines = Outputs.Zip(results, (name, text) => $"{name} = {text}\n");
//: executable unnamed
        var lines = results.Select(text => text + "\n");
//: executable
        string output = asJson ? "{" + string.Join(",", members) + "}\n" : string.Concat(lines);
        string problem = Send(Console.OpenStandardOutput(), output);
        if (problem != null) Fail(2, "cannot write the results: " + problem);
    }

    /// <summary>Returns what went wrong, if anything. A closed pipe is not wrong.</summary>
    static string Send(Stream stream, string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text);
        try
        {
            stream.Write(bytes, 0, bytes.Length);
            return null;
        }
        catch (IOException problem)
        {
            // Mono reports a closed pipe as ERROR_WRITE_FAULT, and .NET not at all.
            return (problem.HResult & 0xFFFF) == 29 ? null : problem.Message;
        }
    }
}
