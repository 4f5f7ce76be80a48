//! Terms in a trace: on one line, and cut short.

use loopc_frontend::algol::tree::{Tree, symbol};
use loopc_syntax::shortened;

use super::term::{Kind, Name, Term};
use crate::algol::store::{Store, show_number};

/// Once the text is `length` bytes long, the parts that are left become `…`.
pub(super) fn show(term: &Term, length: usize, tree: &Tree, store: &Store<'_>) -> String {
    let mut writer = Writer { tree, store, length, text: String::new() };
    writer.term(term);
    writer.text
}

struct Writer<'a> {
    tree: &'a Tree,
    store: &'a Store<'a>,
    length: usize,
    text: String,
}

impl Writer<'_> {
    fn term(&mut self, term: &Term) {
        if self.text.len() >= self.length {
            return self.text.push('…');
        }
        let head = match &term.kind {
            Kind::Number(number) => return self.text.push_str(&show_number(number)),
            Kind::Bound(name, _) => return self.name(*name),
            Kind::Variable(variable) => return self.text.push_str(&self.store.name(*variable)),
            Kind::Operator(operator) => return self.text.push_str(symbol(*operator)),
            Kind::Skip => return self.text.push_str("skip"),
            Kind::Omega => return self.text.push('Ω'),
            Kind::Lambda(name) => {
                self.text.push('λ');
                self.name(*name);
                self.text.push('.');
                return self.term(&term.parts[0]);
            }
            Kind::New(binder) => return self.block(Name::Written(*binder), term),
            Kind::Apply => return self.application(term),
            Kind::Operation(operator) => symbol(*operator),
            Kind::IfZero => "if0",
            Kind::Begin => "begin",
            Kind::Deref => "deref",
            Kind::SetRef => "setref!",
            Kind::Rec(_) => "rec",
        };
        self.text.push('(');
        self.text.push_str(head);
        self.rest(term.parts.iter().map(|part| &**part));
    }

    /// A block that is being evaluated has its variable as a third part.
    fn block(&mut self, name: Name, term: &Term) {
        self.text.push_str("new(");
        match term.parts.get(2) {
            Some(variable) => self.term(variable),
            None => self.name(name),
        }
        self.text.push_str(", ");
        self.term(&term.parts[0]);
        self.text.push_str(").");
        self.term(&term.parts[1]);
    }

    fn application(&mut self, mut function: &Term) {
        let mut arguments = Vec::new();
        while let (Kind::Apply, true) = (&function.kind, arguments.len() < self.length) {
            arguments.push(&*function.parts[1]);
            function = &function.parts[0];
        }
        self.text.push('(');
        self.term(function);
        self.rest(arguments.into_iter().rev());
    }

    fn rest<'t>(&mut self, parts: impl Iterator<Item = &'t Term>) {
        for part in parts {
            self.text.push(' ');
            let is_last = self.text.len() >= self.length;
            self.term(part);
            if is_last {
                break;
            }
        }
        self.text.push(')');
    }

    fn name(&mut self, name: Name) {
        let spelling = match name {
            Name::Written(binder) => self.tree.spelling(binder),
            Name::Implied(spelling) => spelling,
        };
        self.text.push_str(&shortened(spelling, 40));
    }
}
