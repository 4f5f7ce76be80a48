//! The two phases as coroutines. The machine of Figure 3 knows only W, and resumes the copy rule
//! whenever it needs the next node of its code.

use dashu_int::IBig;
use loopc_frontend::Error;
use loopc_frontend::algol::tree::{Tree, symbol};
use loopc_syntax::Span;
use loopc_systemt::{Binary, Domain, Limit, Value};

use super::copy_rule::{Block, Code, Copier, Node, Rule};
use super::phrase::Phrase;
use super::store::{Location, Store, show_number};
use crate::arithmetic;
use crate::execution::{Execution, Step};

pub fn run(tree: &Tree, inputs: &[IBig], execution: &mut Execution<'_>) -> Result<Value, Error> {
    let copier = Copier::new(tree, execution.fuel);
    let program = copier.program(inputs.iter().cloned().map(Phrase::Number).collect());
    let mut machine = Machine { tree, copier, store: Store::new(tree), frames: Vec::new() };
    let mut control = machine.fetch(program, execution)?;
    loop {
        match (&control, &machine.frames[..]) {
            (Node::Number(result), []) => return Ok(Value::Number(result.clone())),
            (Node::Skip, []) => return Ok(Value::Tuple(Vec::new())),
            _ => {}
        }
        let focus = execution.is_traced().then(|| machine.focus(&control));
        let (rule, span, next) = machine.transition(control)?;
        execution.step(|| step(&machine.store, rule, span, focus.unwrap_or_default()))?;
        control = match next {
            Control::Value(value) => value,
            Control::Code(code) => machine.fetch(code, execution)?,
        };
    }
}

/// The figure's E is `store`, and its K is `frames`.
struct Machine<'a> {
    tree: &'a Tree,
    copier: Copier<'a>,
    store: Store<'a>,
    frames: Vec<(Frame<'a>, Span)>,
}

enum Control<'a> {
    Value(Node<'a>),
    Code(Code<'a>),
}

enum Frame<'a> {
    Left(Binary, Code<'a>),
    Right(Binary, IBig),
    First(Block<'a>),
    Block,
    Target(Code<'a>),
    Assign(Location),
    Deref,
    Branch(Box<[Code<'a>; 2]>),
    Begin(Code<'a>),
}

impl<'a> Machine<'a> {
    fn fetch(&mut self, code: Code<'a>, execution: &mut Execution<'_>) -> Result<Node<'a>, Error> {
        self.copier.census.check(&mut self.frames)?;
        let (tree, store) = (self.tree, &self.store);
        self.copier.next(code, &mut |rule, span| {
            let rule = if rule == Rule::Beta { "β" } else { "fix" };
            execution.step(|| step(store, rule, span, tree.excerpt(span)))
        })
    }

    /// The rows of the figure. Those that do the work of a rule of Figure 2 have its name.
    fn transition(
        &mut self,
        control: Node<'a>,
    ) -> Result<(&'static str, Span, Control<'a>), Limit> {
        let (first, frame) = match control {
            Node::Omega(limit) => return Err(limit),
            Node::Operation(operator, left, right) => (left, Frame::Left(operator, right)),
            Node::New(first, block) => (first, Frame::First(block)),
            Node::SetRef(target, value) => (target, Frame::Target(value)),
            Node::Deref(target) => (target, Frame::Deref),
            Node::IfZero(test, zero, otherwise) => {
                (test, Frame::Branch(Box::new([zero, otherwise])))
            }
            Node::Begin(first, second) => (first, Frame::Begin(second)),
            Node::Number(_) | Node::Variable(_) | Node::Skip => {
                let (frame, span) = self.frames.pop().expect("the run has not ended");
                return self.resume(control, frame, span).map(|(rule, next)| (rule, span, next));
            }
        };
        self.frames.push((frame, self.copier.span));
        Ok(("push", self.copier.span, Control::Code(first)))
    }

    fn resume(
        &mut self,
        value: Node<'a>,
        frame: Frame<'a>,
        span: Span,
    ) -> Result<(&'static str, Control<'a>), Limit> {
        Ok(match (value, frame) {
            (Node::Number(left), Frame::Left(operator, right)) => {
                self.frames.push((Frame::Right(operator, left), span));
                ("next", Control::Code(right))
            }
            (Node::Number(right), Frame::Right(operator, left)) => {
                let result = arithmetic::apply(operator, Domain::Signed, &left, &right)?;
                ("δ", Control::Value(Node::Number(result)))
            }
            (Node::Number(first), Frame::First(block)) => {
                self.frames.push((Frame::Block, span));
                let variable = self.store.push(block.binder, first);
                ("new", Control::Code(self.copier.open(block, variable)))
            }
            (value, Frame::Block) => {
                self.store.pop();
                ("pop", Control::Value(value))
            }
            (Node::Variable(variable), Frame::Target(value)) => {
                self.frames.push((Frame::Assign(variable), span));
                ("next", Control::Code(value))
            }
            (Node::Number(number), Frame::Assign(variable)) => {
                self.store.set(variable, number);
                ("σ", Control::Value(Node::Skip))
            }
            (Node::Variable(variable), Frame::Deref) => {
                ("D", Control::Value(Node::Number(self.store.get(variable))))
            }
            (Node::Number(test), Frame::Branch(branches)) => match *branches {
                [zero, _] if test.is_zero() => ("T", Control::Code(zero)),
                [_, otherwise] => ("F", Control::Code(otherwise)),
            },
            (Node::Skip, Frame::Begin(second)) => ("B", Control::Code(second)),
            _ => unreachable!("the program is well typed"),
        })
    }

    /// The control string, and if it is a value, the frame that takes it.
    fn focus(&self, control: &Node<'a>) -> String {
        let value = match control {
            Node::Number(number) => show_number(number),
            Node::Variable(variable) => self.store.name(*variable),
            Node::Skip => "skip".to_owned(),
            Node::Omega(_) => return "Ω".to_owned(),
            Node::Operation(operator, ..) => return format!("({} … …)", symbol(*operator)),
            Node::New(_, block) => {
                return format!("(new ({} …) …)", self.tree.spelling(block.binder));
            }
            Node::Deref(_) => return "(deref …)".to_owned(),
            Node::SetRef(..) => return "(setref! … …)".to_owned(),
            Node::IfZero(..) => return "(if0 … … …)".to_owned(),
            Node::Begin(..) => return "(begin … …)".to_owned(),
        };
        match &self.frames.last().expect("the run has not ended").0 {
            Frame::Left(operator, _) => format!("({} {value} …)", symbol(*operator)),
            Frame::Right(operator, left) => {
                format!("({} {} {value})", symbol(*operator), show_number(left))
            }
            Frame::First(block) => {
                format!("(new ({} {value}) …)", self.tree.spelling(block.binder))
            }
            Frame::Block => format!("(new … {value})"),
            Frame::Target(_) => format!("(setref! {value} …)"),
            Frame::Assign(variable) => format!("(setref! {} {value})", self.store.name(*variable)),
            Frame::Deref => format!("(deref {value})"),
            Frame::Branch(_) => format!("(if0 {value} … …)"),
            Frame::Begin(_) => format!("(begin {value} …)"),
        }
    }
}

fn step(store: &Store<'_>, rule: &str, span: Span, focus: String) -> Step {
    Step { rule: rule.to_owned(), span: Some(span), focus, store: store.shown(), ..Step::default() }
}
