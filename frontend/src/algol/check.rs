//! Type inference, by the rules of Figure 1 of Weeks and Felleisen, with `if0` and `begin` at
//! every type.

use loopc_syntax::{Diagnostic, Span, counted};
use loopc_systemt::Type;
use rustc_hash::FxHashSet;

use super::tree::{Binder, Form, Term, Tree};
use crate::error::Error;
use crate::faults::Faults;
use crate::inference::{Constructor, Notation, TypeId, Unifier};

/// The type of each binder, with `comm` as the unit type and `int ref` as a cell.
pub(super) fn infer(tree: &Tree, faults: Faults) -> Result<Vec<Type>, Error> {
    let mut unifier = Unifier::new();
    let binders = tree.binders.iter().map(|&span| unifier.unknown(span)).collect();
    let (blocks, untyped, gaps) = Default::default();
    let mut inference = Inference { tree, unifier, binders, blocks, faults, untyped, gaps };
    for (binder, value) in &tree.definitions {
        let gaps = inference.gaps;
        inference.binders[binder.index()] = inference.infer(value);
        if inference.gaps != gaps {
            inference.untyped.insert(*binder);
        }
    }
    let program = inference.infer(&tree.body);
    let types =
        inference.unifier.solve(|kind, arguments: Vec<Type>| match (kind, &arguments[..]) {
            (Some(Kind::Procedure), [from, to]) => Type::function(from.clone(), to.clone()),
            (Some(Kind::Command), _) => Type::unit(),
            (Some(Kind::Variable), _) => Type::Cell,
            _ => Type::Int,
        });
    inference.check_blocks();
    if types.is_ok() && inference.faults.count() == 0 {
        inference.check_program(program)?;
    }
    let types = inference.faults.finish_with(types)?;
    Ok(inference.binders.iter().map(|&binder| types[binder].clone()).collect())
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Int,
    Command,
    Variable,
    Procedure,
}

impl Constructor for Kind {
    fn notation(self) -> Notation {
        match self {
            Kind::Int => Notation::Word("int"),
            Kind::Command => Notation::Word("comm"),
            Kind::Variable => Notation::Word("int ref"),
            Kind::Procedure => Notation::Arrow,
        }
    }

    fn hint(found: Kind, expected: Kind) -> String {
        let hint = match (found, expected) {
            (Kind::Variable, Kind::Int) => "a variable's value is `(deref variable)`",
            (Kind::Int, Kind::Variable) => {
                "only a variable made by `new` can be read or assigned; a number is used as it is"
            }
            (Kind::Command, Kind::Int) => "a command has no value; `(begin command value)` has one",
            (Kind::Int, Kind::Command) => "a command cannot have a value; store it with `setref!`",
            (Kind::Procedure, Kind::Int) => {
                "a procedure is not a number, and no variable can hold one; is an argument missing?"
            }
            (Kind::Procedure, _) => "a procedure does nothing until it has all its arguments",
            (_, Kind::Procedure) => "a procedure is written `(lambda (name …) body)`",
            _ => "every use of a name, and both branches of `if0`, must have one type",
        };
        hint.to_owned()
    }
}

struct Inference<'a> {
    tree: &'a Tree,
    unifier: Unifier<Kind>,
    binders: Vec<TypeId>,
    /// Each `new` with the type and the place of its block.
    blocks: Vec<(Binder, TypeId, Span)>,
    faults: Faults,
    /// The definitions whose type is in doubt after an error.
    untyped: FxHashSet<Binder>,
    /// How many terms have had no type, for an error or for a definition in doubt.
    gaps: usize,
}

impl Inference<'_> {
    fn infer(&mut self, term: &Term) -> TypeId {
        let span = term.span;
        match &term.form {
            Form::Number(_) => self.ground(Kind::Int, span),
            Form::Skip => self.ground(Kind::Command, span),
            Form::Local(binder, _) => self.binders[binder.index()],
            Form::Omega(binder) => {
                self.gaps += usize::from(self.tree.spelling(*binder) != "Ω");
                self.binders[binder.index()]
            }
            Form::Defined(index) => match self.tree.definitions[*index].0 {
                binder if self.untyped.contains(&binder) => self.gap(span),
                binder => self.binders[binder.index()],
            },
            Form::Operator(_) => {
                let int = self.ground(Kind::Int, span);
                let partial = self.procedure(int, int, span);
                self.procedure(int, partial, span)
            }
            Form::Apply(function, arguments) => self.application(function, arguments),
            Form::IfZero(parts) => {
                self.expect(&parts[0], Kind::Int, span);
                let (zero, otherwise) = (self.infer(&parts[1]), self.infer(&parts[2]));
                if self.unify(otherwise, zero, parts[2].span) { zero } else { self.gap(span) }
            }
            Form::Begin(terms) => {
                let (last, commands) = terms.split_last().expect("`begin` is never empty");
                commands.iter().for_each(|command| self.expect(command, Kind::Command, span));
                self.infer(last)
            }
            Form::Deref(variable) => {
                self.expect(variable, Kind::Variable, span);
                self.ground(Kind::Int, span)
            }
            Form::SetRef(parts) => self.command(parts, [Kind::Variable, Kind::Int], span),
            Form::While(parts) => self.command(parts, [Kind::Int, Kind::Command], span),
            Form::Rec(function) => {
                let (found, itself) = (self.infer(function), self.unifier.unknown(span));
                let expected = self.procedure(itself, itself, self.keyword(span));
                self.unify(found, expected, function.span);
                itself
            }
            Form::Lambda(parameters, body) => {
                let result = self.infer(body);
                parameters.iter().rfold(result, |result, parameter| {
                    self.procedure(self.binders[parameter.index()], result, span)
                })
            }
            Form::New(binder, parts) => {
                self.expect(&parts[0], Kind::Int, span);
                let declared = self.tree.binders[binder.index()];
                self.binders[binder.index()] = self.ground(Kind::Variable, declared);
                let block = self.infer(&parts[1]);
                self.blocks.push((*binder, block, parts[1].span));
                block
            }
        }
    }

    /// After one argument that does not fit, the others may only be out of place.
    fn application(&mut self, function: &Term, arguments: &[Term]) -> TypeId {
        let whole = self.infer(function);
        let mut rest = whole;
        for (taken, argument) in arguments.iter().enumerate() {
            let found = self.infer(argument);
            let result = match self.unifier.head(rest) {
                Some((Kind::Procedure, &[parameter, result])) => {
                    self.unify(found, parameter, argument.span).then_some(result)
                }
                Some(_) => {
                    self.faults.push(self.surplus(function, whole, taken, argument));
                    None
                }
                None => {
                    let call = function.span.to(argument.span);
                    let result = self.unifier.unknown(call);
                    let expected = self.procedure(found, result, call);
                    self.unify(rest, expected, call).then_some(result)
                }
            };
            rest = result.unwrap_or_else(|| self.gap(argument.span));
        }
        rest
    }

    /// The type of a term with an error. It fits everywhere, so that no second error follows.
    fn gap(&mut self, span: Span) -> TypeId {
        self.gaps += 1;
        self.unifier.unknown(span)
    }

    /// Gives whether the types fit.
    fn unify(&mut self, found: TypeId, expected: TypeId, place: Span) -> bool {
        let fits = self.faults.note(self.unifier.unify(found, expected, place)).is_some();
        self.gaps += usize::from(!fits);
        fits
    }

    fn surplus(&self, function: &Term, whole: TypeId, taken: usize, argument: &Term) -> Diagnostic {
        let its_type = format!("this has type `{}`", self.unifier.show(whole));
        let (title, hint) = match (taken, &function.form) {
            (0, _) => (
                "this is given an argument, but is not a procedure".to_owned(),
                "the operator comes first, as in `(+ a b)`, and a sequence is `(begin a b)`",
            ),
            (_, form) => (
                format!(
                    "too many arguments for a procedure that takes {}",
                    counted(taken, "argument")
                ),
                match form {
                    Form::Operator(_) => "nest the operations, as in `(+ a (+ b c))`",
                    _ => "remove the argument, or look for a misplaced bracket",
                },
            ),
        };
        Diagnostic::error(title, argument.span, "surplus argument")
            .with_label(function.span, its_type)
            .with_hint(hint)
    }

    fn command(&mut self, parts: &[Term; 2], kinds: [Kind; 2], span: Span) -> TypeId {
        parts.iter().zip(kinds).for_each(|(part, kind)| self.expect(part, kind, span));
        self.ground(Kind::Command, span)
    }

    /// `form` is the term that asks for this type.
    fn expect(&mut self, term: &Term, kind: Kind, form: Span) {
        let (found, expected) = (self.infer(term), self.ground(kind, self.keyword(form)));
        self.unify(found, expected, term.span);
    }

    /// The word that starts a form, which is a better place to point at than the whole of it.
    fn keyword(&self, form: Span) -> Span {
        let text = self.tree.source.slice(form);
        let word = text.strip_prefix('(').unwrap_or(text);
        let length = word.bytes().take(8).take_while(|&b| b.is_ascii_alphanumeric() || b == b'!');
        let start = form.range().end - word.len();
        Some(Span::new(start..start + length.count()))
            .filter(|s| !s.range().is_empty())
            .unwrap_or(form)
    }

    fn ground(&mut self, kind: Kind, origin: Span) -> TypeId {
        self.unifier.construct(kind, &[], origin)
    }

    fn procedure(&mut self, from: TypeId, to: TypeId, origin: Span) -> TypeId {
        self.unifier.construct(Kind::Procedure, &[from, to], origin)
    }

    /// A block that ends in another has its type, and so only the inner one is blamed.
    fn check_blocks(&mut self) {
        let mut blamed = FxHashSet::default();
        for &(binder, block, span) in &self.blocks {
            if matches!(self.unifier.head(block), Some((Kind::Variable | Kind::Procedure, _)))
                && blamed.insert(block)
            {
                let label = format!("this has type `{}`", self.unifier.show(block));
                self.faults.push(
                    Diagnostic::error("a `new` block must be a `comm` or an `int`", span, label)
                        .with_label(self.tree.binders[binder.index()], "this variable ends with the block")
                        .with_hint("a variable or a procedure could outlive the block; use it inside instead"),
                );
            }
        }
    }

    fn check_program(&self, program: TypeId) -> Result<(), Diagnostic> {
        let is_int = |id| matches!(self.unifier.head(id), None | Some((Kind::Int, _)));
        let mut rest = program;
        let (fault, hint) = loop {
            match self.unifier.head(rest) {
                Some((Kind::Procedure, &[input, result])) if is_int(input) => rest = result,
                Some((Kind::Procedure, &[input, _])) => {
                    break (
                        input,
                        "inputs are numbers; `(new (x input) …)` makes a variable of one".into(),
                    );
                }
                Some((kind, _)) if kind != Kind::Int => break (rest, Kind::hint(kind, Kind::Int)),
                _ => return Ok(()),
            }
        };
        let title = "a program must be an `int`, or a procedure from `int`s to an `int`";
        let label = format!("this has type `{}`", self.unifier.show(program));
        let mut error = Diagnostic::error(title, self.tree.body.span, label).with_hint(hint);
        if self.unifier.origin(fault) != self.tree.body.span {
            let label = format!("`{}` comes from here", self.unifier.show(fault));
            error = error.with_label(self.unifier.origin(fault), label);
        }
        Err(error)
    }
}
