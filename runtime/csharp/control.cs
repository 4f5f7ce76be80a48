//: Cell
sealed class Cell<T>
{
    public T Value;

    public Cell(T value) { Value = value; }
}

//: Shared
/// <summary>A procedure without inputs whose result is computed at most once.</summary>
sealed class Shared<T>
{
    Func<T> compute;
    T result;

    public Shared(Func<T> compute) { this.compute = compute; }

    public T Get()
    {
        if (compute != null)
        {
            result = compute();
            compute = null;
        }
        return result;
    }
}

//: Fuel needs LimitException
static class Fuel
{
    public static T RunOut<T>() =>
        throw new LimitException("out of fuel: the run needs a larger --fuel, or never ends");

    public static T ReachOmega<T>() =>
        throw new LimitException("the program diverges: it has reached Omega, which never gives a result");
}

//: CallStack library needs System.Runtime.CompilerServices
static class CallStack
{
    public static void Check() => RuntimeHelpers.EnsureSufficientExecutionStack();
}

//: CallStack executable needs System.Reflection.Emit System.Threading
/// <summary>A large stack, and an error in place of a crash when it is full.</summary>
static class CallStack
{
    const int Size = 512 << 20, Reserve = 32 << 20;
    static Func<long> position;
    static long limit;

    public static void Run(Action work)
    {
        // The address of a local, which C# itself gives only to unsafe code.
        var method = new DynamicMethod("Position", typeof(long), null, typeof(CallStack));
        ILGenerator code = method.GetILGenerator();
        code.Emit(OpCodes.Ldloca, code.DeclareLocal(typeof(int)));
        code.Emit(OpCodes.Conv_U8);
        code.Emit(OpCodes.Ret);
        position = (Func<long>)method.CreateDelegate(typeof(Func<long>));
        var thread = new Thread(() => { limit = position() - Size; work(); }, Size + Reserve);
        thread.Start();
        thread.Join();
    }

    /// <summary>Exits on the spot: an exception would take long to unwind so many calls.</summary>
    public static void Check()
    {
        if (position() < limit) Program.Fail(3, "calls are nested deeper than the depth limit");
    }
}

//: LimitException
/// <summary>The run stopped at a limit, which the message names.</summary>
public sealed class LimitException : Exception
{
    /// <summary>For the limit that the message names.</summary>
    public LimitException(string message) : base(message) { }
}
