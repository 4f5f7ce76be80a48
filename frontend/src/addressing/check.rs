//! Figure 4, by unification. The figure types each occurrence of an address on its own, so each
//! machine gets its most general type once, and each occurrence a fresh copy of it.

use std::rc::Rc;

use loopc_memory::FxHashMap;
use loopc_syntax::{Diagnostic, Span};

use super::table::{Entry, Table};
use super::tree::{Address, Instruction, Machine};
use crate::inference::{Constructor, Notation, TypeId, Unifier};

/// Of all the copies together.
const MOST_COPIED_PARTS: usize = 10_000_000;

/// A most general type. Unknowns are the same if they are the same allocation.
pub enum Scheme {
    Int,
    Unknown,
    Arrow(Rc<Scheme>, Rc<Scheme>),
}

/// The type of each stored machine, by its position.
pub fn infer(table: &Table) -> Result<Vec<Rc<Scheme>>, Vec<Diagnostic>> {
    let (mut schemes, mut errors, mut copied_parts) = (Vec::new(), Vec::new(), 0);
    for entry in &table.entries {
        let mut inference = Inference { schemes: &schemes, unifier: Unifier::new(), copied_parts };
        let scheme = inference.scheme(entry);
        copied_parts = inference.copied_parts;
        // An untypable machine fits everywhere, so that no second error follows from it.
        schemes
            .push(scheme.map_err(|more| errors.extend(more)).unwrap_or(Rc::new(Scheme::Unknown)));
        if copied_parts > MOST_COPIED_PARTS && !errors.is_empty() {
            break;
        }
    }
    if errors.is_empty() { Ok(schemes) } else { Err(errors) }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Shape {
    Int,
    Arrow,
}

impl Constructor for Shape {
    fn notation(self) -> Notation {
        match self {
            Shape::Int => Notation::Word("int"),
            Shape::Arrow => Notation::Arrow,
        }
    }

    fn hint(found: Shape, _: Shape) -> String {
        match found {
            Shape::Int => "a machine that computes a number takes no input; look for a surplus one",
            Shape::Arrow => "this machine still waits for an input, so it computes no number",
        }
        .into()
    }
}

pub(super) struct Inference<'a> {
    pub schemes: &'a [Rc<Scheme>],
    pub unifier: Unifier<Shape>,
    pub copied_parts: usize,
}

/// The types in a machine with an empty tape.
pub(super) struct Parts {
    pub whole: TypeId,
    pub registers: Vec<Option<TypeId>>,
    pub instructions: Vec<TypeId>,
}

type Inferred = Result<TypeId, Diagnostic>;

impl Inference<'_> {
    fn scheme(&mut self, entry: &Entry) -> Result<Rc<Scheme>, Vec<Diagnostic>> {
        let found = self.machine(entry).map_err(|error| vec![error])?;
        let solution = self.unifier.solve(|shape, parts: Vec<Rc<Scheme>>| {
            Rc::new(match shape {
                None => Scheme::Unknown,
                Some(Shape::Int) => Scheme::Int,
                Some(Shape::Arrow) => Scheme::Arrow(parts[0].clone(), parts[1].clone()),
            })
        })?;
        Ok(solution[found].clone())
    }

    fn machine(&mut self, entry: &Entry) -> Inferred {
        let whole = entry.span.unwrap_or_default();
        let place = |part: usize| entry.place(part).unwrap_or(whole);
        if let Some(n) = entry.fixpoint {
            return Ok(self.fixpoint(n, whole));
        }
        match &*entry.machine {
            // `load_T` and `call`, by Proposition 3.5(i) and its converse.
            Machine::Applied(function, argument) => {
                let function = self.address(function, place(0))?;
                let argument = self.address(argument, place(1))?;
                self.application((function, place(0)), (argument, place(1)))
            }
            Machine::Unapplied { registers, program } => {
                Ok(self.unapplied(entry, registers, program)?.whole)
            }
        }
    }

    pub fn unapplied(
        &mut self,
        entry: &Entry,
        registers: &[Option<Address>],
        program: &[Instruction],
    ) -> Result<Parts, Diagnostic> {
        let whole = entry.span.unwrap_or_default();
        let place = |part: usize| entry.place(part).unwrap_or(whole);
        let mut context = Vec::new();
        for (index, content) in registers.iter().enumerate() {
            context
                .push(content.as_ref().map(|each| self.address(each, place(index))).transpose()?);
        }
        let (first, mut inputs, mut instructions) = (context.clone(), Vec::new(), Vec::new());
        for (index, &instruction) in program.iter().enumerate() {
            let span = place(registers.len() + index);
            let operands: Vec<TypeId> = (instruction.read().iter())
                .map(|&register| context[register].expect("the program is valid"))
                .collect();
            let found = self.instruction(instruction, &operands, span)?;
            instructions.push(found);
            let Some(target) = instruction.written() else {
                let whole = self.curried(&inputs, found, whole);
                return Ok(Parts { whole, registers: first, instructions });
            };
            inputs.extend(matches!(instruction, Instruction::Load(_)).then_some(found));
            if let Some(register) = context.get_mut(target) {
                *register = Some(found);
            }
        }
        Err(Diagnostic::error("this machine has no type", whole, "its program has no `Call`")
            .with_hint("only a numeral may halt; end the program by calling its result"))
    }

    /// The type of what the instruction writes or calls.
    fn instruction(
        &mut self,
        instruction: Instruction,
        operands: &[TypeId],
        span: Span,
    ) -> Inferred {
        match instruction {
            Instruction::Load(_) => Ok(self.unifier.unknown(span)),
            Instruction::App(..) => self.application((operands[0], span), (operands[1], span)),
            Instruction::Test(..) => {
                self.number(operands[0], span)?;
                self.unifier.unify(operands[2], operands[1], span)?;
                Ok(operands[1])
            }
            Instruction::Pred(..) | Instruction::Succ(..) => self.number(operands[0], span),
            Instruction::Call(_) => Ok(operands[0]),
        }
    }

    fn number(&mut self, found: TypeId, span: Span) -> Inferred {
        let int = self.unifier.construct(Shape::Int, &[], span);
        self.unifier.unify(found, int, span).map(|()| int)
    }

    pub fn application(&mut self, function: (TypeId, Span), argument: (TypeId, Span)) -> Inferred {
        let [parameter, result] = [0; 2].map(|_| self.unifier.unknown(function.1));
        let arrow = self.curried(&[parameter], result, argument.1);
        self.unifier.unify(function.0, arrow, function.1)?;
        self.unifier.unify(argument.0, parameter, argument.1).map(|()| result)
    }

    /// `fix_n`: `(δ… → α → α) → δ… → α`.
    fn fixpoint(&mut self, n: usize, span: Span) -> TypeId {
        let passed: Vec<TypeId> = (0..n).map(|_| self.unifier.unknown(span)).collect();
        let result = self.unifier.unknown(span);
        let round = self.curried(&[result], result, span);
        let functional = self.curried(&passed, round, span);
        self.curried(&[vec![functional], passed].concat(), result, span)
    }

    fn curried(&mut self, parameters: &[TypeId], result: TypeId, span: Span) -> TypeId {
        (parameters.iter()).rfold(result, |rest, &first| {
            self.unifier.construct(Shape::Arrow, &[first, rest], span)
        })
    }

    pub fn address(&mut self, address: &Address, span: Span) -> Inferred {
        if self.copied_parts > MOST_COPIED_PARTS {
            let title = "the machines' types together exceed the limit of 10,000,000 parts";
            return Err(Diagnostic::error(title, span, "the limit is passed here")
                .with_hint("`loopc run` needs no types"));
        }
        Ok(match address {
            Address::Numeral(_) => self.unifier.construct(Shape::Int, &[], span),
            Address::Stored(position) => {
                self.copy(&self.schemes[*position], &mut FxHashMap::default(), span)
            }
        })
    }

    fn copy(
        &mut self,
        scheme: &Rc<Scheme>,
        copies: &mut FxHashMap<*const Scheme, TypeId>,
        span: Span,
    ) -> TypeId {
        if let Some(&known) = copies.get(&Rc::as_ptr(scheme)) {
            return known;
        }
        self.copied_parts += 1;
        let copy = match &**scheme {
            Scheme::Int => self.unifier.construct(Shape::Int, &[], span),
            Scheme::Unknown => self.unifier.unknown(span),
            Scheme::Arrow(parameter, result) => {
                let parts = [parameter, result].map(|part| self.copy(part, copies, span));
                self.unifier.construct(Shape::Arrow, &parts, span)
            }
        };
        copies.insert(Rc::as_ptr(scheme), copy);
        copy
    }
}
