//: executable CallStack
static void Main(string[] arguments) => CallStack.Run(() => Run(arguments));

static void Run(string[] arguments)
//: executable shallow
static void Main(string[] arguments)
//: executable
{
    CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
//: executable printing
    Output.Open(arguments.Contains("--json"));
//: executable
    try
    {
//: executable exact
        string[] results = Compute(Array.ConvertAll(Read(arguments), BigInteger.Parse));
//: executable word
        string[] results = Compute(Array.ConvertAll(Read(arguments), long.Parse));
//: executable silent
        var members = Outputs.Zip(results, (name, text) => $"\"{name}\":\"{text}\"");
//: executable printing
        var members = Outputs.Zip(results, (name, text) => $",\"{name}\":\"{text}\"");
//: executable printing clash
        members = members.Select(member => member.Replace("\"printed\"", "\"printed result\""));
//: executable named
        var lines = Outputs.Zip(results, (name, text) => $"{name} = {text}\n");
//: executable unnamed
        var lines = results.Select(text => text + "\n");
//: executable printing
        Output.Finish(string.Concat(lines), string.Concat(members));
//: executable silent
        bool asJson = arguments.Contains("--json");
        string output = asJson ? "{" + string.Join(",", members) + "}\n" : string.Concat(lines);
        string problem = Send(Console.OpenStandardOutput(), output);
        if (problem != null) Fail(2, "cannot write the results: " + problem);
//: executable word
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

static string[] Read(string[] arguments)
{
    var given = new string[Inputs.Length];
    int position = 0;
    foreach (string argument in arguments.Where(word => word != "--json"))
    {
        int sign = argument.IndexOf('=');
        string text = argument.Substring(sign + 1);
//: executable ordered
        int input = sign < 0 ? position++ : Array.IndexOf(Inputs, argument.Remove(sign));
        if (input < 0) Refuse($"unknown input `{argument.Remove(sign)}`");
        if (input >= Inputs.Length) Refuse($"surplus input `{text}`");
//: executable registers
        if (sign < 0 && Positions.All(place => place < position))
            Refuse($"surplus input `{text}`");
        int input = sign < 0 ? Array.IndexOf(Positions, position++) : Find(argument.Remove(sign));
//: executable
        string digits = text.IndexOf('-') == 0 ? text.Substring(1) : text;
        if (digits == "" || digits.Any(digit => digit < '0' || digit > '9'))
            Refuse($"the input `{text}` is not a whole number in decimal");
//: executable natural
        if (text[0] == '-' && digits.Any(digit => digit != '0'))
            Refuse($"the input `{text}` is negative, and the program's numbers are naturals");
//: executable registers
        if (input < 0) continue;
//: executable
        if (given[input] != null) Refuse($"the input `{Inputs[input]}` is given twice");
        given[input] = text;
    }
//: executable optional
    return Array.ConvertAll(given, text => text ?? "0");
//: executable required
    if (given.Contains(null)) Refuse($"missing input `{Inputs[Array.IndexOf(given, null)]}`");
    return given;
//: executable
}

//: executable registers
static int Find(string name)
{
    int input = Array.IndexOf(Inputs, name);
    bool isRegister = name.Length > 1 && name[0] == 'X'
        && name.Skip(1).All(digit => digit >= '0' && digit <= '9');
    if (input < 0 && isRegister) input = Array.IndexOf(Inputs, name.ToLowerInvariant());
    if (input < 0) Refuse($"unknown input `{name}`");
    return input;
}

//: executable
static void Refuse(string problem) => Fail(2, problem + "\nsignature: " + Signature);

public static void Fail(int code, string message)
{
//: executable printing
    if (code == 3) Output.Finish("", "");
//: executable
    Send(Console.OpenStandardError(), "error: " + message + "\n");
    Environment.Exit(code);
}

/// <summary>Returns what went wrong, if anything. A closed pipe is not wrong.</summary>
static string Send(Stream stream, string text)
{
    try
    {
        new StreamWriter(stream) { AutoFlush = true }.Write(text);
        return null;
    }
    catch (IOException problem)
    {
        // Mono reports a closed pipe as ERROR_WRITE_FAULT, and .NET not at all.
        return (problem.HResult & 0xFFFF) == 29 ? null : problem.Message;
    }
}
