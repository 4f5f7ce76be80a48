//! Type inference, by the rules of Figure 1 of Weeks and Felleisen, with `if0` and `begin` at
//! every type.

mod kind;
mod shapes;

use loopc_memory::FxHashSet;
use loopc_syntax::{Diagnostic, Span};
use loopc_systemt::Type;

use self::kind::Kind;
use super::hints;
use super::tree::{Binder, Form, Term, Tree};
use crate::error::Error;
use crate::faults::Faults;
use crate::inference::{Copies, Definition, Schemes, Solution, TypeId, Unifier};

/// The type of each binder, if each definition has one type in all its uses.
pub(super) fn simple_types(tree: &Tree, faults: Faults) -> Result<Vec<Type>, Error> {
    let (inference, types) = check(tree, faults, false)?;
    Ok(inference.binders.iter().map(|&binder| types[binder].clone()).collect())
}

pub(super) fn copies(tree: &Tree, faults: Faults) -> Result<Copies, Error> {
    let (Inference { schemes, unifier, .. }, _) = check(tree, faults, true)?;
    Ok(Copies::plan(&schemes.unwrap_or_default(), &unifier, None)?)
}

pub(super) fn general_types(tree: &Tree, faults: Faults) -> Result<Vec<(Span, String)>, Error> {
    let (Inference { schemes, unifier, .. }, _) = check(tree, faults, true)?;
    Ok(schemes.unwrap_or_default().shown(&unifier))
}

fn check(
    tree: &Tree,
    faults: Faults,
    is_general: bool,
) -> Result<(Inference<'_>, Solution<Type>), Error> {
    let attempt = |doubts_infix| {
        let mut inference = Inference::new(tree, is_general, doubts_infix);
        let types = inference.file(faults.count() == 0);
        (inference, types)
    };
    let (mut inference, types) = attempt(false);
    let mut errors = std::mem::take(&mut inference.errors);
    // `(n + 2)` is a call if n is a parameter, and its error comes far away. So it is blamed if
    // reading it as a sum would mend one.
    if !errors.is_empty() && inference.has_doubtful_infix {
        let (other, _) = attempt(true);
        if other.errors.len() - other.infixes < errors.len() - inference.infixes {
            errors = other.errors;
        }
    }
    faults
        .finish_with(types.filter(|_| errors.is_empty()).ok_or(errors))
        .map(|types| (inference, types))
}

struct Inference<'a> {
    tree: &'a Tree,
    unifier: Unifier<Kind>,
    binders: Vec<TypeId>,
    /// Each `new` with the type and the place of its block.
    blocks: Vec<(Binder, TypeId, Span)>,
    errors: Vec<Diagnostic>,
    /// If there are any, each use of a definition gets a type of its own.
    schemes: Option<Schemes>,
    /// Whether an operator between two terms is an error even where it might be an argument.
    doubts_infix: bool,
    has_doubtful_infix: bool,
    /// How many of the errors are about such operators.
    infixes: usize,
    /// The definitions whose type is in doubt after an error.
    untyped: FxHashSet<Binder>,
    /// How many terms have had no type, for an error or for a definition in doubt.
    gaps: usize,
}

impl<'a> Inference<'a> {
    fn new(tree: &'a Tree, is_general: bool, doubts_infix: bool) -> Self {
        let mut unifier = Unifier::new();
        Inference {
            tree,
            binders: tree.binders.iter().map(|&span| unifier.unknown(span)).collect(),
            unifier,
            blocks: Vec::new(),
            errors: Vec::new(),
            schemes: is_general.then(Schemes::default),
            doubts_infix,
            has_doubtful_infix: false,
            infixes: 0,
            untyped: FxHashSet::default(),
            gaps: 0,
        }
    }

    /// `comm` becomes the unit type, and `int ref` a cell.
    fn file(&mut self, is_read_in_full: bool) -> Option<Solution<Type>> {
        let tree = self.tree;
        for (binder, value) in &tree.definitions {
            let gaps = self.gaps;
            self.binders[binder.index()] = self.definition(tree.binders[binder.index()], value);
            if self.gaps != gaps {
                self.untyped.insert(*binder);
            }
        }
        let program = self.definition(tree.body.span.before(), &tree.body);
        let types = self.unifier.solve(|kind, arguments: Vec<Type>| match (kind, &arguments[..]) {
            (Some(Kind::Procedure), [from, to]) => Type::function(from.clone(), to.clone()),
            (Some(Kind::Command), _) => Type::unit(),
            (Some(Kind::Variable), _) => Type::Cell,
            _ => Type::Int,
        });
        let types = types.map_err(|errors| self.errors.extend(errors)).ok();
        self.check_blocks();
        if is_read_in_full && self.errors.is_empty() {
            self.errors.extend(self.check_program(program).err());
        }
        types
    }

    fn definition(&mut self, name: Span, value: &Term) -> TypeId {
        let found = self.infer(value);
        if let Some(schemes) = &mut self.schemes {
            let length = Some(value.span.range().len());
            schemes.define(&mut self.unifier, Definition { name, length }, found);
        }
        found
    }

    fn defined(&mut self, index: usize, span: Span) -> TypeId {
        let binder = self.tree.definitions[index].0;
        match &mut self.schemes {
            _ if self.untyped.contains(&binder) => self.gap(span),
            None => self.binders[binder.index()],
            Some(schemes) => {
                schemes.instance(&mut self.unifier, index, span).unwrap_or_else(|error| {
                    self.errors.push(error);
                    self.gap(span)
                })
            }
        }
    }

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
            Form::Defined(index) => self.defined(*index, span),
            Form::Operator(_) => {
                let int = self.ground(Kind::Int, span);
                let partial = self.procedure(int, int, span);
                self.procedure(int, partial, span)
            }
            Form::Apply(function, arguments) => self.application(function, arguments),
            Form::IfZero(parts) => {
                self.expect(&parts[0], Kind::Int, span);
                let (zero, otherwise) = (self.infer(&parts[1]), self.infer(&parts[2]));
                // Of a variable and a number, the variable is at fault.
                let fits = match self.kind(zero) {
                    Some(Kind::Variable) => self.fit(&parts[1], zero, otherwise),
                    _ => self.fit(&parts[2], otherwise, zero),
                };
                if fits { zero } else { self.gap(span) }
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
        let (mut rest, mut infix_end) = (whole, 0);
        for (taken, argument) in arguments.iter().enumerate() {
            let found = self.infer(argument);
            if let Some(length) = hints::infix_length(&arguments[taken..], taken == 0)
                && taken >= infix_end
                && self.is_infix(rest, length == 2)
            {
                self.errors.push(hints::infix(self.tree, argument));
                self.infixes += 1;
                infix_end = taken + length;
                if taken == 0 && !self.is_number(whole, function.span) {
                    rest = self.gap(argument.span);
                }
            }
            if taken < infix_end {
                continue;
            }
            let result = match self.unifier.head(rest) {
                Some((Kind::Procedure, &[parameter, result])) => {
                    self.fit(argument, found, parameter).then_some(result)
                }
                Some(_) => {
                    self.errors.push(self.surplus(function, whole, taken, argument));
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

    /// Whether to blame what looks like an infix operator after a term of this type.
    fn is_infix(&mut self, left: TypeId, is_operator: bool) -> bool {
        let taken = match self.unifier.head(left) {
            Some((Kind::Procedure, _)) if !is_operator => return false,
            Some((Kind::Procedure, parts)) => self.kind(parts[0]),
            head => head.map(|(kind, _)| kind),
        };
        self.has_doubtful_infix |= taken.is_none();
        taken.map_or(self.doubts_infix, |kind| kind != Kind::Procedure)
    }

    /// Makes it one if it can be.
    fn is_number(&mut self, found: TypeId, place: Span) -> bool {
        let int = self.ground(Kind::Int, place);
        self.unifier.unify(found, int, place).is_ok()
    }

    fn kind(&self, id: TypeId) -> Option<Kind> {
        self.unifier.head(id).map(|(kind, _)| kind)
    }

    /// The type of a term with an error. It fits everywhere, so that no second error follows.
    fn gap(&mut self, span: Span) -> TypeId {
        self.gaps += 1;
        self.unifier.unknown(span)
    }

    /// Gives whether the types fit.
    fn unify(&mut self, found: TypeId, expected: TypeId, place: Span) -> bool {
        let Err(error) = self.unifier.unify(found, expected, place) else { return true };
        self.errors.push(error);
        self.gaps += 1;
        false
    }

    /// The same, with the hint that the term's own shape suggests.
    fn fit(&mut self, term: &Term, found: TypeId, expected: TypeId) -> bool {
        if self.unify(found, expected, term.span) {
            return true;
        }
        let hint = match (self.kind(found), self.kind(expected)) {
            (_, Some(Kind::Procedure)) => None,
            (Some(Kind::Procedure), _) => hints::for_procedure(self.tree, term),
            (Some(Kind::Int), Some(Kind::Variable)) => hints::for_number(term),
            _ => None,
        };
        let error = self.errors.pop().map(|it| hint.into_iter().fold(it, Diagnostic::with_hint));
        self.errors.extend(error);
        false
    }

    fn command(&mut self, parts: &[Term; 2], kinds: [Kind; 2], span: Span) -> TypeId {
        parts.iter().zip(kinds).for_each(|(part, kind)| self.expect(part, kind, span));
        self.ground(Kind::Command, span)
    }

    /// `form` is the term that asks for this type.
    fn expect(&mut self, term: &Term, kind: Kind, form: Span) {
        let (found, expected) = (self.infer(term), self.ground(kind, self.keyword(form)));
        self.fit(term, found, expected);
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
}
