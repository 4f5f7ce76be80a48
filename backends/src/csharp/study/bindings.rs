//! Terms as statements.

use loopc_systemt::typing::type_of;
use loopc_systemt::{Binding, Name, Term};

use super::printer::{Printer, arguments, block};
use super::terms::{Typing, acts, documents, is_call, is_light};
use super::types::{WIDEST_TUPLE, field};
use crate::csharp::comments::{comment, local_heading};
use crate::csharp::operators::Level;
use crate::csharp::syntax::continuation;
use crate::printing::layout::{Doc, commas, text};

/// Where a term's value goes.
#[derive(Clone, Copy)]
pub enum Destination<'a> {
    Return,
    /// It is `()`.
    Nowhere,
    /// They are declared, and get their one value here.
    Variables(&'a [String]),
}

impl Printer<'_> {
    pub fn deliver(&mut self, term: &Term, destination: Destination<'_>, printed: &mut Vec<Doc>) {
        match (term, destination) {
            (Term::Let(bindings, body), _) => {
                self.bindings(bindings, printed);
                self.deliver(body, destination, printed);
            }
            (Term::If { condition, then, otherwise }, _)
                if matches!(destination, Destination::Nowhere) || !self.is_plain(term) =>
            {
                self.branch(condition, [then, otherwise], destination, printed);
            }
            (Term::Set(cell, value), Destination::Nowhere) => {
                let cell = self.operand(cell, !self.is_plain(value), Typing::Own, printed);
                let value = self.term(value, Typing::Expected, printed).1;
                printed.push(assignment(cell.at(Level::Primary).append(".Value"), value));
            }
            (Term::Print(numbers), Destination::Nowhere) => {
                let numbers = self.operands(numbers.iter().collect(), Typing::Argument, printed);
                printed
                    .push(self.helper("print").append(arguments(documents(numbers))).append(";"));
            }
            (_, Destination::Nowhere) if !acts(term) => {}
            (_, Destination::Nowhere) => {
                let call = self.term(term, Typing::Expected, printed).1;
                debug_assert!(is_call(term), "nothing else has effects and gives ()");
                printed.push(call.append(";"));
            }
            (_, Destination::Return) => {
                let value = self.term(term, Typing::Expected, printed).1;
                printed.push(text("return ").append(value).append(";"));
            }
            (_, Destination::Variables(variables)) => {
                let values = match term {
                    _ if variables.len() == 1 => vec![self.term(term, Typing::Expected, printed).1],
                    Term::Tuple(parts) => {
                        documents(self.operands(parts.iter().collect(), Typing::Expected, printed))
                    }
                    _ => self.components(term, printed),
                };
                let pairs = variables.iter().cloned().zip(values);
                printed.extend(pairs.map(|(variable, value)| assignment(text(variable), value)));
            }
        }
    }

    fn branch(
        &mut self,
        condition: &Term,
        branches: [&Term; 2],
        destination: Destination<'_>,
        printed: &mut Vec<Doc>,
    ) {
        let head = text("if (").append(self.condition(condition, printed)).append(")");
        let [then, mut otherwise] = branches.map(|branch| {
            let mut statements = Vec::new();
            self.deliver(branch, destination, &mut statements);
            statements
        });
        let is_chain = matches!(branches[1], Term::If { .. }) && !self.is_plain(branches[1]);
        let rest = match otherwise.len() {
            0 => Doc::nil(),
            1 if is_chain => text(" else ").append(otherwise.remove(0)),
            _ => text(" else").append(block(otherwise)),
        };
        printed.push(head.append(block(then)).append(rest));
    }

    pub fn bindings(&mut self, bindings: &[Binding], printed: &mut Vec<Doc>) {
        let mut follows_comment = false;
        for binding in bindings {
            if let Some(content) = &binding.comment {
                printed.push(comment(content));
            } else if follows_comment || !self.vanishes(binding) {
                if let [name] = binding.pattern[..] {
                    printed.extend(local_heading(self.names.heading(name)));
                }
                self.bind(&binding.pattern, &binding.value, printed);
            }
            follows_comment = binding.comment.is_some();
        }
    }

    /// The papers substitute a variable's first value, so one that is never read leaves no trace.
    fn vanishes(&self, binding: &Binding) -> bool {
        let is_idle =
            |&name: &Name| !self.mentioned.contains(&name) && self.names.heading(name).is_none();
        binding.is_substitution
            && matches!(binding.value, Term::Number(_) | Term::Lambda(..))
            && binding.pattern.iter().all(is_idle)
    }

    fn bind(&mut self, pattern: &[Name], value: &Term, printed: &mut Vec<Doc>) {
        match (pattern, value) {
            ([], _) => self.deliver(value, Destination::Nowhere, printed),
            (_, Term::Let(bindings, body)) => {
                self.bindings(bindings, printed);
                self.bind(pattern, body, printed);
            }
            (_, Term::If { then, otherwise, .. }) if !is_light(then) || !is_light(otherwise) => {
                let variables: Vec<String> = pattern.iter().map(|&name| self.local(name)).collect();
                let names = self.names;
                for run in pattern.chunk_by(|&a, &b| names.type_of(a) == names.type_of(b)) {
                    let head = text(self.type_name(names.type_of(run[0])) + " ");
                    let run = run.iter().map(|&name| text(self.identify(name)));
                    printed.push(head.append(commas(run).nest(4)).append(";"));
                }
                self.deliver(value, Destination::Variables(&variables), printed);
            }
            (&[name], _) => {
                let value_type = type_of(self.names, value);
                let value = self.term(value, Typing::Expected, printed).1;
                let head = format!("{} {}", self.type_name(&value_type), self.local(name));
                printed.push(assignment(text(head), value));
            }
            _ => {
                let tuple = self.term(value, Typing::Own, printed).1;
                self.take_apart(pattern, tuple, matches!(value, Term::Variable(_)), printed);
            }
        }
    }

    pub fn take_apart(
        &mut self,
        pattern: &[Name],
        tuple: Doc,
        is_variable: bool,
        printed: &mut Vec<Doc>,
    ) {
        if pattern.len() <= WIDEST_TUPLE {
            self.pattern_count += 1;
            let variables = arguments(pattern.iter().map(|&name| text(self.local(name))));
            return printed.push(assignment(text("var ").append(variables), tuple));
        }
        let tuple = if is_variable { tuple } else { text(self.temporary("tuple", tuple, printed)) };
        for (position, &name) in pattern.iter().enumerate() {
            let head = format!("{} {}", self.type_name(self.names.type_of(name)), self.local(name));
            printed.push(assignment(text(head), tuple.clone().append(field(position))));
        }
    }
}

fn assignment(target: Doc, value: Doc) -> Doc {
    target.append(" =").append(continuation(4)).append(value).append(";")
}
