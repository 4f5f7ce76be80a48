//: rec
static T rec<T>(Int count, T state, System.Func<Int, T, T> step) { // Gödel's recursor
//: rec exact
    for (Int i = 1; i <= count; i++) state = step(i, state);
//: rec word
    for (Int done = 0; done < count; done++) state = step(done + 1, state);
//: rec
    return state;
}

//: whileLoop needs System
static T whileLoop<T>(T state, Func<T, bool> holds, Func<T, T> step) {
    while (holds(state)) state = step(state);
    return state;
}

//: delay needs System
// A procedure whose result is computed at most once.
static Func<T> delay<T>(Func<T> body) {
    var result = new Lazy<T>(body);
    return () => result.Value;
}

//: outOfFuel needs System
static T outOfFuel<T>() => throw new InvalidOperationException(
    "out of fuel: the run needs a larger --fuel, or never ends");

//: reachOmega needs System
static T reachOmega<T>() => throw new InvalidOperationException(
    "the program diverges: it has reached Omega, which never gives a result");

//: monus
// Subtraction that stops at 0.
static Int monus(Int a, Int b) => a > b ? a - b : 0;

//: divide exact
static Int divide(Int a, Int b) => b == 0 ? 0 : a / b;

//: divide word
static Int divide(Int a, Int b) => b == 0 ? 0 : b == -1 ? checked(0 - a) : a / b;

//: modulo exact
static Int modulo(Int a, Int b) => b == 0 ? a : a % b;

//: modulo word
static Int modulo(Int a, Int b) => b == 0 ? a : b == -1 ? 0 : a % b;

//: pow
static Int pow(Int root, Int exponent) {
    if (exponent <= 1) return exponent == 1 ? root : 1;
//: pow exact
    Int evenPart = pow(root * root, exponent / 2);
    return exponent % 2 == 0 ? evenPart : root * evenPart;
//: pow word
    Int evenPart = pow(checked(root * root), exponent / 2);
    return exponent % 2 == 0 ? evenPart : checked(root * evenPart);
//: pow
}

//: lesser
static Int lesser(Int a, Int b) => a < b ? a : b;

//: greater
static Int greater(Int a, Int b) => a > b ? a : b;

//: asWord
// Leaves arithmetic on constants to run time, where it may overflow.
static Int asWord(Int number) => number;

//: numeral exact
static Int numeral(string digits) => global::System.Numerics.BigInteger.Parse(digits);

//: numeral word
// Throws OverflowException, since the number does not fit.
static Int numeral(string digits) => long.Parse(digits);

//: print
static void print(params Int[] numbers) => System.Console.WriteLine(string.Join(" ", numbers));
