//! From Algol's tree to the call-by-name tree, which has the lowering to the core.

use loopc_systemt::{Domain, Name, Names, Type};

use super::tree::{self, Binder, Form, Tree};
use crate::by_name::{Program, Term};
use crate::notes::Notes;

/// `types` has the type of each binder.
pub(super) fn convert(tree: &Tree, types: &[Type], notes: &Notes, has_origins: bool) -> Program {
    let mut names = Names::default();
    let binders = tree.binders.iter().zip(types.iter().cloned());
    let binders = binders.map(|(&span, its_type)| names.fresh(tree.source.slice(span), its_type));
    let mut converter = Converter {
        tree,
        notes,
        has_origins,
        is_in_while: false,
        binders: binders.collect(),
        names,
    };
    let definitions = (tree.definitions.iter())
        .map(|(binder, value)| (converter.name(*binder), converter.term(value)))
        .collect();
    let body = if has_origins { converter.term(&tree.body) } else { converter.form(&tree.body) };
    let term = Term::let_in(definitions, body);
    Program { names: converter.names, domain: Domain::Signed, term, binders: tree.binders.clone() }
}

struct Converter<'a> {
    tree: &'a Tree,
    notes: &'a Notes,
    has_origins: bool,
    /// Whether the term is a statement of a `while`.
    is_in_while: bool,
    binders: Vec<Name>,
    names: Names,
}

impl Converter<'_> {
    fn name(&self, binder: Binder) -> Name {
        self.binders[binder.index()]
    }

    fn boxed(&mut self, term: &tree::Term) -> Box<Term> {
        Box::new(self.term(term))
    }

    fn term(&mut self, term: &tree::Term) -> Term {
        let was_in_while = self.is_in_while;
        self.is_in_while = match term.form {
            Form::While(_) => true,
            Form::Begin(_) | Form::IfZero(_) | Form::New(..) => was_in_while,
            _ => false,
        };
        let converted = self.form(term);
        self.is_in_while = was_in_while;
        let needs_origin = match term.form {
            Form::While(_) | Form::SetRef(_) => self.has_origins,
            // Anywhere else it may be the test of a recursion, which a note would hide.
            Form::IfZero(_) => self.has_origins && was_in_while,
            _ => false,
        };
        if needs_origin || self.notes.has_any_at(term.span.range().start) {
            Term::Noted(term.span, Box::new(converted))
        } else {
            converted
        }
    }

    fn form(&mut self, term: &tree::Term) -> Term {
        match &term.form {
            Form::Number(number) => Term::Number(number.clone()),
            Form::Local(binder, _) => Term::Variable(self.name(*binder)),
            Form::Defined(index) => Term::Variable(self.name(self.tree.definitions[*index].0)),
            Form::Omega(binder) => Term::Omega(self.names.type_of(self.name(*binder)).clone()),
            Form::Skip => Term::Skip,
            Form::Operator(_) | Form::Apply(..) => self.application(term, Vec::new()),
            Form::IfZero(parts) => {
                Term::IfZero(Box::new(parts.each_ref().map(|part| self.term(part))))
            }
            Form::Begin(terms) => {
                let mut terms: Vec<Term> = terms.iter().map(|term| self.term(term)).collect();
                let last = terms.pop().expect("`begin` is never empty");
                Term::Begin(terms, Box::new(last))
            }
            Form::Deref(variable) => Term::Get(self.boxed(variable)),
            Form::SetRef(parts) => Term::Set(self.boxed(&parts[0]), self.boxed(&parts[1])),
            Form::While(parts) => Term::While(self.boxed(&parts[0]), self.boxed(&parts[1])),
            Form::Rec(function) => Term::fix(self.term(function)),
            Form::Lambda(parameters, body) => {
                let parameters = parameters.iter().map(|&binder| self.name(binder)).collect();
                Term::lambda(parameters, self.term(body))
            }
            Form::New(binder, parts) => {
                Term::New(self.name(*binder), self.boxed(&parts[0]), self.boxed(&parts[1]))
            }
        }
    }

    fn application(&mut self, function: &tree::Term, mut arguments: Vec<Term>) -> Term {
        match &function.form {
            Form::Apply(function, earlier) => {
                arguments.splice(..0, earlier.iter().map(|argument| self.term(argument)));
                self.application(function, arguments)
            }
            Form::Operator(operator) => match <[Term; 2]>::try_from(arguments) {
                Ok([left, right]) => Term::binary(*operator, left, right),
                Err(fewer) => {
                    let [left, right] =
                        ["left", "right"].map(|name| self.names.fresh(name, Type::Int));
                    let body = Term::binary(*operator, Term::Variable(left), Term::Variable(right));
                    Term::apply(Term::lambda(vec![left, right], body), fewer)
                }
            },
            _ => Term::apply(self.term(function), arguments),
        }
    }
}
