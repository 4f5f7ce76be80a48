//! From the syntax tree to Algol's own, with every name resolved.

use loopc_memory::FxHashMap;
use loopc_syntax::algol::{Definition, KEYWORDS, Term as View};
use loopc_syntax::{Diagnostic, Kind, Node, Span, closest, listed, shortened};

use super::hints;
use super::tree::{Binder, Form, Term, Tree};
use crate::error::Error;
use crate::faults::Faults;
use crate::inference::Copies;
use crate::vocabulary::binary;

/// With an `entry`, that definition is the program.
pub(super) fn desugar(
    syntax: &loopc_syntax::Tree,
    entry: Option<&str>,
    copies: &Copies,
) -> Result<(Tree, Faults), Error> {
    let (source, (binders, meanings, locals, defining)) = (syntax.source(), Default::default());
    let mut desugarer = Desugarer {
        faults: Faults::of(syntax),
        binders,
        meanings,
        locals,
        defining,
        copies,
        copy: 0,
    };
    let (mut definitions, mut last) = (Vec::new(), None);
    for node in syntax.root().parts() {
        let (name, value) = match (Definition::of(node), Definition::broken_name(node)) {
            (Some(Definition { name, value }), _) => (name, value),
            (None, Some(name)) => (name, node),
            (None, None) => {
                last = Some(desugarer.term(node));
                continue;
            }
        };
        desugarer.defining = Some(name.text());
        for copy in copies.of(name.span()) {
            desugarer.copy = copy;
            let value = desugarer.term(value);
            definitions.push((desugarer.binder(name.span()), value));
        }
        desugarer.defining = None;
        desugarer.meanings.insert(name.text(), vec![Meaning::Defined(definitions.len() - 1)]);
    }
    let meaning = entry.and_then(|entry| desugarer.meanings.get(entry)?.first());
    let body = match (entry, meaning, last) {
        (_, Some(&Meaning::Defined(index)), last) => {
            // The file's own term is not run, but it is checked, and may settle some types.
            let nameless = |unused: Term| (desugarer.binder(unused.span.before()), unused);
            definitions.extend(last.map(nameless));
            Term {
                form: Form::Defined(index),
                span: desugarer.binders[definitions[index].0.index()],
            }
        }
        (Some(entry), ..) => {
            desugarer.faults.finish()?;
            let names =
                definitions.iter().map(|(name, _)| source.slice(desugarer.binders[name.index()]));
            return Err(unknown_entry(entry, names.collect()));
        }
        (None, _, Some(term)) => term,
        (None, _, None) => desugarer.missing_term(syntax.root().parts().next_back()),
    };
    let tree = Tree { source: source.clone(), binders: desugarer.binders, definitions, body };
    Ok((tree, desugarer.faults))
}

fn unknown_entry(entry: &str, names: Vec<&str>) -> Error {
    let known = if names.is_empty() { "nothing".to_owned() } else { listed(names, "and") };
    let entry = shortened(entry, 40);
    Error::usage(format!("--entry names `{entry}`, but the file defines {known}"))
}

struct Desugarer<'a> {
    faults: Faults,
    binders: Vec<Span>,
    /// For each spelling, what it has been bound to, innermost last.
    meanings: FxHashMap<&'a str, Vec<Meaning>>,
    /// How many parameters and variables are in scope.
    locals: usize,
    defining: Option<&'a str>,
    copies: &'a Copies,
    /// Which copy of a definition is being made.
    copy: usize,
}

enum Meaning {
    /// With the number of locals that were in scope before it.
    Local(Binder, usize),
    Defined(usize),
}

impl<'a> Desugarer<'a> {
    fn term(&mut self, node: Node<'a>) -> Term {
        let span = node.span();
        let form = match View::of(node) {
            None => {
                self.faults.pass_over_unread();
                self.gap(span)
            }
            Some(View::Number(number)) => Form::Number(number.value()),
            Some(View::Name(name)) => self.variable(name, span),
            Some(View::Operator(operator)) => Form::Operator(binary(operator)),
            Some(View::Skip) => Form::Skip,
            Some(View::Brackets(inner)) => self.term(inner).form,
            // Its parts follow another language's rules, and would only bring more errors.
            Some(View::Application { function, .. }) if self.is_foreign(function.text()) => {
                self.term(function).form
            }
            Some(View::Application { function, arguments }) => Form::Apply(
                Box::new(self.term(function)),
                arguments.map(|argument| self.term(argument)).collect(),
            ),
            Some(View::IfZero(parts)) => Form::IfZero(self.terms(parts)),
            Some(View::Begin(parts)) => Form::Begin(parts.map(|part| self.term(part)).collect()),
            Some(View::Dereference(variable)) => Form::Deref(Box::new(self.term(variable))),
            Some(View::Assignment(parts)) => Form::SetRef(self.terms(parts)),
            Some(View::Recursion(function)) => Form::Rec(Box::new(self.term(function))),
            Some(View::While(parts)) => Form::While(self.terms(parts)),
            Some(View::Lambda { parameters, body }) => {
                let (binders, body) = self.in_scope_of(&parameters.collect::<Vec<_>>(), body);
                Form::Lambda(binders, Box::new(body))
            }
            Some(View::New { name, first, body }) => {
                let (first, (binders, body)) = (self.term(first), self.in_scope_of(&[name], body));
                Form::New(binders[0], Box::new([first, body]))
            }
        };
        Term { form, span }
    }

    fn terms<const COUNT: usize>(&mut self, nodes: [Node<'a>; COUNT]) -> Box<[Term; COUNT]> {
        Box::new(nodes.map(|node| self.term(node)))
    }

    /// `Ω`, which has any type, also stands in for a term with an error.
    fn gap(&mut self, span: Span) -> Form {
        Form::Omega(self.binder(span))
    }

    /// `last` is the last item of the file. If it could not be read, it may hold the term.
    fn missing_term(&mut self, last: Option<Node<'_>>) -> Term {
        let span = last.map_or(Span::default(), |last| last.span().after());
        if last.is_none_or(|last| last.kind() != Kind::Error) {
            let title = "expected the program's term, found the end of the file";
            let hint = "end the file with the term to run, or run a definition with --entry NAME";
            self.faults.push(Diagnostic::error(title, span, "").with_hint(hint));
        }
        Term { form: self.gap(span), span }
    }

    fn is_known(&self, name: &str) -> bool {
        self.meanings.get(name).is_some_and(|meanings| !meanings.is_empty())
    }

    fn is_foreign(&self, name: &str) -> bool {
        hints::for_foreign_word(name).is_some() && !self.is_known(name)
    }

    fn variable(&mut self, name: &str, span: Span) -> Form {
        match self.meanings.get(name).and_then(|meanings| meanings.last()) {
            Some(Meaning::Local(binder, before)) => Form::Local(*binder, self.locals - 1 - before),
            Some(Meaning::Defined(last)) => {
                Form::Defined(last - self.copies.meant(span, self.copy))
            }
            None => {
                if name != "Ω" && !self.faults.excuses(name) {
                    self.faults.push(self.unknown(name, span));
                }
                self.gap(span)
            }
        }
    }

    fn unknown(&self, name: &str, span: Span) -> Diagnostic {
        let shown = shortened(name, 40);
        let in_scope = self.meanings.iter().filter(|(_, meanings)| !meanings.is_empty());
        let known = in_scope.map(|(name, _)| *name).chain(KEYWORDS.map(|(keyword, _)| keyword));
        let hint = (self.defining == Some(name))
            .then(|| {
                format!("a definition cannot see itself; write `(rec (lambda ({shown} …) …))`")
            })
            .or_else(|| hints::for_foreign_word(name).map(str::to_owned))
            .or_else(|| hints::for_difference(name, |part| self.is_known(part)))
            .or_else(|| {
                let similar = self.faults.wants_suggestions().then(|| closest(name, known))??;
                Some(format!("did you mean `{similar}`?"))
            })
            .unwrap_or_else(|| {
                format!("declare it with `(new ({shown} 0) …)`, `lambda` or `define`")
            });
        Diagnostic::error(format!("unknown name `{shown}`"), span, "not in scope here")
            .with_hint(hint)
    }

    fn binder(&mut self, span: Span) -> Binder {
        self.binders.push(span);
        Binder(self.binders.len() as u32 - 1)
    }

    fn in_scope_of(&mut self, names: &[Node<'a>], body: Node<'a>) -> (Vec<Binder>, Term) {
        let binders: Vec<Binder> = names.iter().map(|name| self.binder(name.span())).collect();
        for (name, &binder) in names.iter().zip(&binders) {
            self.meanings.entry(name.text()).or_default().push(Meaning::Local(binder, self.locals));
            self.locals += 1;
        }
        let body = self.term(body);
        self.locals -= names.len();
        for name in names {
            self.meanings.entry(name.text()).or_default().pop();
        }
        (binders, body)
    }
}
