//! From the flat form to code. Functions and cells are values of the expansion, not of the run:
//! a call becomes the body of its function, and a cell becomes a variable.
//!
//! Each name gets a variable of its own here, with copies wherever paths meet. Choosing the
//! registers takes those away again.

mod calls;
mod operators;
mod procedures;
mod remarks;
mod statements;
mod survey;

use loopc_memory::{FxHashMap, FxHashSet};
use loopc_systemt::Name;
use loopc_systemt::flat::{Captures, Expression, Program};

use self::calls::Closure;
use self::procedures::Activation;
pub(super) use self::survey::Survey;
use super::code::{Atom, Command, Procedure, assign};
use super::interface::Interface;
use super::refusal::{MAX_COMMANDS, MAX_DEPTH, Refusal};
use super::variables::{Role, Variable, Variables};
use super::{Dialect, Request};

/// What the translations to the core call the values that a source leaves unnamed.
const INVENTED: &[&str] = &[
    "argument",
    "arguments",
    "cell",
    "choice",
    "content",
    "index",
    "never",
    "part",
    "procedure",
    "result",
    "round",
    "state",
    "value",
];

fn looks_invented(spelling: &str) -> bool {
    INVENTED.contains(&spelling) || spelling.contains("_result")
}

#[derive(Clone, PartialEq)]
enum Value {
    Number(Atom),
    /// A place in `closures`.
    Function(usize),
    Cell(Variable),
    /// The run has halted before it gets here.
    Never,
}

/// One expansion of a function.
#[derive(Default)]
struct Frame {
    values: FxHashMap<Name, Value>,
    /// The function's spelling and the expansion's number, unless it is the main program.
    owner: Option<(String, usize)>,
}

pub(super) struct Expander<'a> {
    program: &'a Program,
    captures: &'a Captures<'a>,
    survey: &'a Survey,
    request: &'a Request<'a>,
    /// Whether a recursion is written out once for each unit of fuel.
    unrolls: bool,
    /// The words of the source that only look invented.
    written: FxHashSet<&'a str>,
    /// For comments: the text of the call that gave each nameless result.
    calls: FxHashMap<Name, String>,
    variables: &'a mut Variables,
    closures: Vec<Closure>,
    frame: Frame,
    expansions: usize,
    /// The recursive functions whose bodies are being expanded, the outermost first.
    activations: Vec<Activation>,
    /// Finished procedures that call one of those, and so belong to its recursion.
    procedures: Vec<Procedure>,
    /// How many `Invoke`s there are so far, outside finished recursions.
    invocations: usize,
    commands: Vec<Command>,
    size: usize,
    depth: usize,
}

impl<'a> Expander<'a> {
    pub fn new(
        program: &'a Program,
        captures: &'a Captures<'a>,
        survey: &'a Survey,
        request: &'a Request<'a>,
        variables: &'a mut Variables,
        unrolls: bool,
    ) -> Self {
        let code = request.source.text().lines().filter_map(|line| line.split("//").next());
        let words = code.flat_map(|line| line.split(|it: char| !it.is_alphanumeric() && it != '_'));
        Expander {
            program,
            captures,
            survey,
            request,
            unrolls,
            written: words.filter(|word| looks_invented(word)).collect(),
            calls: FxHashMap::default(),
            variables,
            closures: Vec::new(),
            frame: Frame::default(),
            expansions: 0,
            activations: Vec::new(),
            procedures: Vec::new(),
            invocations: 0,
            commands: Vec::new(),
            size: 0,
            depth: 0,
        }
    }

    pub fn program(mut self, interface: &Interface) -> Result<Vec<Command>, Refusal> {
        let entry = self.program.entry().function;
        self.program.definitions.iter().for_each(|(name, _)| self.define(*name));
        let function = self.captures.number(entry).expect("the entry is a function");
        let function = self.captures.functions[function].function;
        for (&parameter, &input) in function.parameters.iter().zip(&interface.parameters) {
            self.frame.values.insert(parameter, Value::Number(input.into()));
        }
        self.statements(&function.body)?;
        let results = self.values(&function.body.results);
        self.assign_all(interface.results.iter().copied().zip(results).collect())?;
        Ok(self.commands)
    }

    fn emit(&mut self, command: Command) {
        self.size += 1;
        self.commands.push(command);
    }

    fn emit_all(&mut self, commands: impl IntoIterator<Item = Command>) {
        commands.into_iter().for_each(|command| self.emit(command));
    }

    /// The commands that `work` emits.
    fn collect<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (Vec<Command>, T) {
        let outer = std::mem::take(&mut self.commands);
        self.depth += 1;
        let outcome = work(self);
        self.depth -= 1;
        (std::mem::replace(&mut self.commands, outer), outcome)
    }

    /// Likewise, for work that may be refused.
    fn nested<T>(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<T, Refusal>,
    ) -> Result<(Vec<Command>, T), Refusal> {
        let (commands, outcome) = self.collect(work);
        Ok((commands, outcome?))
    }

    fn spend(&mut self, amount: usize) -> Result<(), Refusal> {
        self.size += amount;
        match (self.size > MAX_COMMANDS, self.depth > MAX_DEPTH) {
            (true, _) => Err(Refusal::TooLong),
            (_, true) => Err(Refusal::TooDeep),
            _ => Ok(()),
        }
    }

    fn spelling(&self, name: Name) -> &'a str {
        self.program.names.spelling(name)
    }

    fn is_invented(&self, name: Name) -> bool {
        let spelling = self.spelling(name);
        spelling == "_" || looks_invented(spelling) && !self.written.contains(spelling)
    }

    /// A new variable that is called after the name.
    fn variable_for(&mut self, name: Name) -> Variable {
        let spelling = self.spelling(name).to_owned();
        let role = match self.frame.owner.clone() {
            _ if self.is_invented(name) => Role::Temporary,
            Some((function, expansion)) => Role::Local { spelling, function, expansion },
            None => Role::Own(spelling),
        };
        self.variables.fresh(role)
    }

    /// A number is copied to a variable of that name, as the source has it.
    fn bind(&mut self, name: Name, value: Value) {
        let value = match value {
            Value::Number(number) if !self.is_invented(name) => {
                let variable = self.variable_for(name);
                self.emit(assign(variable, number));
                Value::Number(variable.into())
            }
            other => other,
        };
        self.frame.values.insert(name, value);
    }

    /// Likewise, but a new name for the same variable needs no copy.
    fn rebind(&mut self, name: Name, earlier: Name) {
        let value = self.frame.values[&earlier].clone();
        match self.spelling(name) == self.spelling(earlier) {
            true => _ = self.frame.values.insert(name, value),
            false => self.bind(name, value),
        }
    }

    fn value(&mut self, expression: &Expression) -> Value {
        match expression {
            Expression::Variable(name) => self.frame.values[name].clone(),
            _ => Value::Number(self.atom(expression)),
        }
    }

    fn values(&mut self, expressions: &[Expression]) -> Vec<Value> {
        expressions.iter().map(|expression| self.remarked(None, expression)).collect()
    }

    /// Assigns as if all at once.
    fn assign_all(&mut self, moves: Vec<(Variable, Value)>) -> Result<(), Refusal> {
        let mut last_reads = FxHashMap::default();
        for (position, (_, value)) in moves.iter().enumerate() {
            if let Value::Number(Atom::Variable(source)) = value {
                last_reads.insert(*source, position);
            }
        }
        let mut delayed = Vec::new();
        for (position, (target, value)) in moves.into_iter().enumerate() {
            let number = value.number().ok_or(Refusal::HigherOrder(None))?;
            if last_reads.get(&target).is_some_and(|&last| last > position) {
                let waiting = self.variables.temporary();
                self.emit(assign(waiting, number));
                delayed.push(assign(target, waiting));
            } else {
                self.emit(assign(target, number));
            }
        }
        self.emit_all(delayed);
        Ok(())
    }

    /// Whether a `while` or a recursion counts its fuel in a variable. LOOP has its bounds.
    fn counted_fuel(&self) -> Option<u64> {
        self.request.fuel.filter(|_| self.request.dialect != Dialect::Loop)
    }
}

impl Value {
    fn number(self) -> Option<Atom> {
        match self {
            Value::Number(number) => Some(number),
            Value::Never => Some(Atom::ZERO),
            Value::Function(_) | Value::Cell(_) => None,
        }
    }
}
