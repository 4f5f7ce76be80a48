//! The reduction rules.

use std::rc::Rc;

use dashu_int::IBig;
use loopc_systemt::{Binary, Limit, Term, Unary};

use super::search::Reduction;
use super::state::{
    Cell, Closure, Control, Frame, Phase, Recursion, Rule, Scope, Stop, Suspension, Value,
};

impl<'p> Reduction<'p> {
    /// Makes one step, at the redex that has just been found.
    pub fn contract(&mut self) -> Result<Rule, Stop<'p>> {
        let (Control::Return(value), Some(frame)) = (self.take_control(), self.frames.pop()) else {
            unreachable!("a redex has been found")
        };
        let (rule, control) = match frame {
            Frame::Operand { term: Term::Print(_), done, .. } => {
                (Rule::Print, self.print(done, value))
            }
            Frame::Operand { term, scope, .. } => self.contract_operation(term, scope, value)?,
            Frame::Let { bindings, body, scope } => {
                (Rule::Let, self.bind_first(bindings, body, scope, value))
            }
            Frame::Call => self.call(value)?,
            Frame::Unfolding(recursion) => self.unfold(recursion, value)?,
            Frame::Rounds(recursion) => (Rule::Beta, self.round(recursion, value)?),
            Frame::While { term, scope, tests, phase } => {
                self.contract_while(term, scope, tests, phase, value)?
            }
            Frame::Round(_) | Frame::Remember(_) => unreachable!("a redex has been found"),
        };
        self.control = control;
        Ok(rule)
    }

    fn contract_operation(
        &mut self,
        term: &'p Term,
        scope: Scope<'p>,
        last: Value<'p>,
    ) -> Result<(Rule, Control<'p>), Stop<'p>> {
        let (rule, value) = match (term, last) {
            (Term::Apply(..), argument) => return Ok(self.call(argument)?),
            (Term::If { then, otherwise, .. }, condition) => {
                self.has_skipped_a_loop |= matches!(condition, Value::Input(_));
                let branch = if condition.is_true()? { then } else { otherwise };
                return Ok((Rule::If, Control::Evaluate(branch, scope)));
            }
            (Term::Unary(operator, _), number) => {
                let (rule, operator, constant) = match operator {
                    Unary::Predecessor => (Rule::Predecessor, Binary::Subtract, IBig::ONE),
                    Unary::Not => (Rule::Operator, Binary::Equal, IBig::ZERO),
                    _ => (Rule::Successor, Binary::Add, IBig::ONE),
                };
                (rule, self.operate(&number, operator, &Value::Number(constant))?)
            }
            (Term::Binary(operator, ..), right) => {
                let left = self.pop_operand();
                (Rule::Operator, self.operate(&left, *operator, &right)?)
            }
            (Term::New(_), content) => {
                self.cells += 1;
                (
                    Rule::New,
                    Value::Cell(Rc::new(Cell { number: self.cells, content: content.into() })),
                )
            }
            (Term::Get(_), Value::Cell(cell)) => (Rule::Get, cell.content.borrow().clone()),
            (_, content) => {
                let Value::Cell(cell) = self.pop_operand() else { unreachable!("it is a `set`") };
                cell.content.replace(content);
                (Rule::Set, Value::Tuple(Rc::new([])))
            }
        };
        self.has_skipped_a_loop |= matches!(value, Value::Unknown);
        Ok((rule, Control::Return(value)))
    }

    /// `print(v…) → ()`, and `let () = print(v…) in t → t`: one step, as an assignment is.
    fn print(&mut self, earlier: usize, last: Value<'p>) -> Control<'p> {
        let values = self.operands.drain(self.operands.len() - earlier..).chain([last]);
        let numbers = values.filter_map(|value| match value {
            Value::Number(number) => Some(number),
            _ => None,
        });
        self.printed = Some(numbers.collect());
        let unit = Value::Tuple(Rc::new([]));
        match self.frames.pop_if(|frame| matches!(frame, Frame::Let { .. })) {
            Some(Frame::Let { bindings, body, scope }) => {
                self.bind_first(bindings, body, scope, unit)
            }
            _ => Control::Return(unit),
        }
    }

    fn call(&mut self, argument: Value<'p>) -> Result<(Rule, Control<'p>), Limit> {
        match self.pop_operand() {
            Value::Function(closure) => {
                let rule = if let Term::Fix { .. } = closure.term { Rule::Fix } else { Rule::Beta };
                let (body, scope) = self.instantiate(closure, argument)?;
                Ok((rule, Control::Evaluate(body, scope)))
            }
            Value::Delay(suspension) => {
                let control = match &*suspension.borrow() {
                    Suspension::Known(value) => Control::Return(value.clone()),
                    Suspension::Waiting(body, scope) => {
                        self.enter(Frame::Remember(suspension.clone()), body, scope.clone())
                    }
                };
                Ok((Rule::Beta, control))
            }
            _ => unreachable!("the term is well typed"),
        }
    }

    /// A function's body, with the argument substituted.
    fn instantiate(
        &mut self,
        Closure { term, mut scope, fuel }: Closure<'p>,
        argument: Value<'p>,
    ) -> Result<(&'p Term, Scope<'p>), Limit> {
        let (Term::Lambda(parameters, body) | Term::Fix { parameters, body, .. }) = term else {
            unreachable!("a closure is a function")
        };
        if let Term::Fix { name, .. } = term {
            let fuel = fuel.checked_sub(1).ok_or(Limit::Fuel)?;
            let itself = Value::Function(Closure { term, scope: scope.clone(), fuel });
            self.levels.bind(&mut scope, name.index(), itself);
        }
        self.bind(&mut scope, parameters, argument);
        Ok((body, scope))
    }

    /// `rec(0, b, f) → b` and `rec(S v, b, λi.t) → t[S v/i] rec(v, b, λi.t)`.
    fn unfold(
        &mut self,
        mut recursion: Box<Recursion<'p>>,
        base: Value<'p>,
    ) -> Result<(Rule, Control<'p>), Limit> {
        if recursion.reached <= IBig::ZERO {
            if recursion.reached < recursion.last {
                self.frames.push(Frame::Rounds(recursion));
            }
            return Ok((Rule::RecZero, Control::Return(base)));
        }
        recursion.reached -= IBig::ONE;
        // When `t` is a λ, the rounds differ in the index alone, and one frame holds them all.
        if matches!(recursion.step.term, Term::Lambda(_, body) if matches!(**body, Term::Lambda(..)))
        {
            self.frames.push(Frame::Unfolding(recursion));
            return Ok((Rule::RecSuccessor, Control::Return(base)));
        }
        let index = std::mem::replace(&mut recursion.last, recursion.reached.clone());
        let (body, scope) = self.instantiate(recursion.step.clone(), Value::Number(index))?;
        self.operands.push(base);
        Ok((Rule::RecSuccessor, self.enter(Frame::Round(recursion), body, scope)))
    }

    fn round(
        &mut self,
        mut recursion: Box<Recursion<'p>>,
        state: Value<'p>,
    ) -> Result<Control<'p>, Limit> {
        recursion.reached += IBig::ONE;
        let index = Value::Number(recursion.reached.clone());
        let (term, scope) = self.instantiate(recursion.step.clone(), index)?;
        if recursion.reached < recursion.last {
            self.frames.push(Frame::Rounds(recursion));
        }
        let (body, scope) = self.instantiate(Closure { term, scope, fuel: 0 }, state)?;
        Ok(Control::Evaluate(body, scope))
    }

    /// `while x = v; c do b → if c[v/x] then (let x = b[v/x] in while x = x; c do b) else v`,
    /// and the steps of the `if` and the `let` that this makes.
    fn contract_while(
        &mut self,
        term: &'p Term,
        scope: Scope<'p>,
        tests: u64,
        phase: Phase,
        value: Value<'p>,
    ) -> Result<(Rule, Control<'p>), Stop<'p>> {
        let Term::While { state, condition, body, .. } = term else { unreachable!("it is a loop") };
        let (rule, next, value, tests, phase) = match phase {
            Phase::Start if tests == self.fuel => return Err(Limit::Fuel.into()),
            Phase::Start => {
                self.operands.push(value.clone());
                (Rule::While, condition, value, tests + 1, Phase::Test)
            }
            Phase::Test if value.is_true()? => {
                (Rule::If, body, self.pop_operand(), tests, Phase::Body)
            }
            Phase::Test => return Ok((Rule::If, Control::Return(self.pop_operand()))),
            Phase::Body => {
                self.frames.push(Frame::While { term, scope, tests, phase: Phase::Start });
                return Ok((Rule::Let, Control::Return(value)));
            }
        };
        let mut inner = scope.clone();
        self.bind(&mut inner, state, value);
        Ok((rule, self.enter(Frame::While { term, scope, tests, phase }, next, inner)))
    }
}
