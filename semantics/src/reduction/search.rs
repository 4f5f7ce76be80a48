//! The search for the next redex, call by value and from left to right.

use std::cell::RefCell;
use std::rc::Rc;

use dashu_int::IBig;
use loopc_memory::FxHashMap;
use loopc_memory::make_room;
use loopc_systemt::{Binary, Binding, Limit, MAX_CALL_DEPTH, Name, Program, Term, Unary};

use super::state::{
    Closure, Control, Frame, Outcome, Phase, Recursion, Scope, Stop, Suspension, Value, operand,
};
use super::symbolic::Shifted;
use crate::environment::Levels;
use crate::execution::FRAMES_AHEAD;

/// The entry's body, with its inputs and the definitions substituted, on its way to a value.
/// Call [`Reduction::find_redex`] and [`Reduction::contract`] in turn.
pub(crate) struct Reduction<'p> {
    pub(super) program: &'p Program,
    /// The name of each definition, by the address of its term.
    pub(super) definitions: FxHashMap<*const Term, Name>,
    pub(super) levels: Levels,
    pub(super) control: Control<'p>,
    pub(super) frames: Vec<Frame<'p>>,
    pub(super) operands: Vec<Value<'p>>,
    pub(super) fuel: u64,
    pub(super) cells: u64,
    is_symbolic: bool,
    /// Whether a step of a symbolic run has done what takes a loop over an input in Gödel's T.
    pub has_skipped_a_loop: bool,
    /// The line that a step has printed, until it is taken. A symbolic run leaves out the numbers
    /// that it does not know.
    pub printed: Option<Vec<IBig>>,
}

impl<'p> Reduction<'p> {
    /// With fuel, a `while` may make that many tests and a `fix` may unfold that deep.
    pub fn new(program: &'p Program, inputs: &[IBig], fuel: Option<u64>) -> Self {
        let inputs = inputs.iter().cloned().map(Value::Number).collect();
        Reduction::start(program, inputs, fuel.unwrap_or(u64::MAX), false)
    }

    /// The run on unknown natural numbers. Every input of the entry must be a number.
    pub fn symbolic(program: &'p Program) -> Self {
        let positions = 0..program.entry().signature.inputs.len();
        let inputs = positions.map(|input| Value::Input(Shifted::new(input).into())).collect();
        Reduction::start(program, inputs, u64::MAX, true)
    }

    /// Moves to the next redex, which is no step. There is none when the term is a value.
    pub fn find_redex(&mut self) -> Result<bool, Stop<'p>> {
        loop {
            if self.frames.len() > MAX_CALL_DEPTH {
                return Err(Limit::Depth.into());
            }
            make_room(&mut self.frames, FRAMES_AHEAD).map_err(Limit::from)?;
            if let Control::Return(_) = self.control {
                match self.frames.last() {
                    None => return Ok(false),
                    Some(frame) if is_redex(frame) => return Ok(true),
                    Some(_) => {}
                }
            }
            self.control = match self.take_control() {
                Control::Evaluate(term, scope) => self.descend(term, scope)?,
                Control::Return(value) => self.ascend(value)?,
            };
        }
    }

    /// The value, once there is no redex.
    pub fn result(&self) -> loopc_systemt::Value {
        self.value().result()
    }

    /// The components of the value of a symbolic run, once there is no redex.
    pub fn outcomes(&self) -> Vec<Outcome> {
        self.value().outcomes()
    }

    fn start(program: &'p Program, inputs: Vec<Value<'p>>, fuel: u64, is_symbolic: bool) -> Self {
        let (mut levels, mut scope) = (Levels::new(program.names.count()), Scope::default());
        let mut control = None;
        for (name, term) in &program.definitions {
            if let Term::Lambda(parameters, body) = term
                && *name == program.entry().function
            {
                for (parameter, input) in parameters.iter().zip(inputs) {
                    levels.bind(&mut scope, parameter.index(), input);
                }
                control = Some(Control::Evaluate(body, scope));
                break;
            }
            let function = Value::Function(Closure { term, scope: scope.clone(), fuel });
            levels.bind(&mut scope, name.index(), function);
        }
        let control = control.expect("the entry is a lambda");
        let (frames, operands) = (Vec::new(), Vec::new());
        let definitions =
            program.definitions.iter().map(|(name, term)| (&raw const *term, *name)).collect();
        Reduction {
            program,
            definitions,
            levels,
            control,
            frames,
            operands,
            fuel,
            cells: 0,
            is_symbolic,
            has_skipped_a_loop: false,
            printed: None,
        }
    }

    fn value(&self) -> &Value<'p> {
        let Control::Return(value) = &self.control else { unreachable!("the term is a value") };
        value
    }

    pub(super) fn take_control(&mut self) -> Control<'p> {
        std::mem::replace(&mut self.control, Control::Return(Value::Unknown))
    }

    pub(super) fn pop_operand(&mut self) -> Value<'p> {
        self.operands.pop().expect("a frame's operands are on the stack")
    }

    pub(super) fn enter(
        &mut self,
        frame: Frame<'p>,
        term: &'p Term,
        scope: Scope<'p>,
    ) -> Control<'p> {
        self.frames.push(frame);
        Control::Evaluate(term, scope)
    }

    fn descend(&mut self, term: &'p Term, scope: Scope<'p>) -> Result<Control<'p>, Limit> {
        Ok(Control::Return(match term {
            Term::Variable(name) => {
                self.levels.find(&scope, name.index()).expect("the term is closed").clone()
            }
            Term::Number(number) => Value::Number(number.clone()),
            Term::Lambda(..) | Term::Fix { .. } => {
                Value::Function(Closure { term, scope, fuel: self.fuel })
            }
            Term::Delay(body) => {
                Value::Delay(RefCell::new(Suspension::Waiting(body, scope)).into())
            }
            Term::Halt(halt, _) => return Err((*halt).into()),
            Term::Let(bindings, body) => return Ok(self.chain(bindings, body, scope)),
            Term::While { initial, .. } => {
                let frame =
                    Frame::While { term, scope: scope.clone(), tests: 0, phase: Phase::Start };
                return Ok(self.enter(frame, initial, scope));
            }
            Term::Print(numbers) if numbers.is_empty() => {
                self.frames.push(Frame::Operand { term, scope, done: 0 });
                Value::Tuple(Rc::new([]))
            }
            _ => match operand(term, 0) {
                Some(first) => {
                    let frame = Frame::Operand { term, scope: scope.clone(), done: 0 };
                    return Ok(self.enter(frame, first, scope));
                }
                None => Value::Tuple(Rc::new([])),
            },
        }))
    }

    /// Hands a value to a frame that it does not make a redex.
    fn ascend(&mut self, value: Value<'p>) -> Result<Control<'p>, Stop<'p>> {
        let value = match self.frames.pop().expect("the term is not a value") {
            Frame::Operand { term, scope, done } if let Some(next) = operand(term, done + 1) => {
                self.operands.push(value);
                let frame = Frame::Operand { term, scope: scope.clone(), done: done + 1 };
                return Ok(self.enter(frame, next, scope));
            }
            Frame::Operand { term: Term::Tuple(_), done, .. } => {
                let earlier = self.operands.drain(self.operands.len() - done..);
                Value::Tuple(earlier.chain([value]).collect())
            }
            Frame::Operand { term: term @ Term::Rec { .. }, .. } => {
                let Value::Function(step) = value else { unreachable!("the term is well typed") };
                let base = self.pop_operand();
                let last = match self.pop_operand() {
                    Value::Number(count) => count,
                    Value::Input(count) => {
                        return Err(Stop::Recursion(term, Box::new(Shifted::clone(&count))));
                    }
                    _ => return Err(Stop::Undecided),
                };
                let recursion = Recursion { step, reached: last.clone(), last };
                self.frames.push(Frame::Unfolding(Box::new(recursion)));
                base
            }
            Frame::Operand { .. } => {
                self.operate(&value, Binary::Add, &Value::Number(IBig::ONE))?
            }
            Frame::Let { bindings, body, scope } => {
                return Ok(self.bind_first(bindings, body, scope, value));
            }
            Frame::Round(recursion) => {
                let base = self.pop_operand();
                self.operands.push(value);
                self.frames.extend([Frame::Call, Frame::Unfolding(recursion)]);
                base
            }
            Frame::Remember(suspension) => {
                suspension.replace(Suspension::Known(value.clone()));
                value
            }
            _ => unreachable!("any other frame makes a redex"),
        };
        Ok(Control::Return(value))
    }

    pub(super) fn bind(&mut self, scope: &mut Scope<'p>, pattern: &[Name], value: Value<'p>) {
        match (pattern, value) {
            ([only], value) => self.levels.bind(scope, only.index(), value),
            (_, Value::Tuple(parts)) => {
                for (name, part) in pattern.iter().zip(parts.iter()) {
                    self.levels.bind(scope, name.index(), part.clone());
                }
            }
            _ => unreachable!("the term is well typed"),
        }
    }

    fn chain(&mut self, bindings: &'p [Binding], body: &'p Term, scope: Scope<'p>) -> Control<'p> {
        let Some(first) = bindings.first() else { return Control::Evaluate(body, scope) };
        self.enter(Frame::Let { bindings, body, scope: scope.clone() }, &first.value, scope)
    }

    pub(super) fn bind_first(
        &mut self,
        bindings: &'p [Binding],
        body: &'p Term,
        mut scope: Scope<'p>,
        value: Value<'p>,
    ) -> Control<'p> {
        self.bind(&mut scope, &bindings[0].pattern, value);
        self.chain(&bindings[1..], body, scope)
    }

    pub(super) fn operate(
        &self,
        left: &Value<'p>,
        operator: Binary,
        right: &Value<'p>,
    ) -> Result<Value<'p>, Limit> {
        left.operate(operator, right, self.program.domain, self.is_symbolic)
    }
}

/// Whether the frame, with a value in its hole, is a redex.
fn is_redex(frame: &Frame<'_>) -> bool {
    match frame {
        Frame::Operand { term, done, .. } => match term {
            Term::Tuple(_) | Term::Rec { .. } | Term::Unary(Unary::NextNumeral, _) => false,
            _ => operand(term, done + 1).is_none(),
        },
        Frame::Let { bindings, .. } => !bindings[0].is_substitution,
        Frame::Call | Frame::Unfolding(_) | Frame::Rounds(_) | Frame::While { .. } => true,
        Frame::Round(_) | Frame::Remember(_) => false,
    }
}
