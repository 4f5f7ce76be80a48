//! Terms in prefix notation, since the reader of System T text is a front end that this crate
//! cannot use. A list with any other head than those in [`Reader::form`] is a call.

use std::iter::Peekable;
use std::str::SplitWhitespace;

use crate::typing::type_of;
use crate::vocabulary::{OPERATORS, PRIMITIVES, Primitive};
use crate::{Binding, Domain, Name, Names, Program, Signature, Term, Type};

/// `text` is the entry: `(fn (inputs…) body)`.
pub fn program(domain: Domain, text: &str) -> Program {
    let spaced = text.replace('(', " ( ").replace(')', " ) ");
    let words = spaced.split_whitespace().peekable();
    let mut reader = Reader { words, names: Names::default(), scope: Vec::new() };
    let Term::Lambda(inputs, body) = reader.term() else { panic!("the entry is no function") };
    assert_eq!(reader.words.next(), None);
    let spellings = inputs.iter().map(|&input| Some(reader.names.spelling(input)));
    let signature = Signature::of_expression(spellings, type_of(&reader.names, &body));
    Program::with_entry(reader.names, domain, Vec::new(), inputs, *body, signature)
}

struct Reader<'a> {
    words: Peekable<SplitWhitespace<'a>>,
    names: Names,
    scope: Vec<Name>,
}

impl<'a> Reader<'a> {
    fn word(&mut self) -> &'a str {
        self.words.next().expect("the text goes on")
    }

    fn term(&mut self) -> Term {
        let word = self.word();
        if word != "(" {
            return word.parse().map_or_else(|_| self.variable(word), Term::Number);
        }
        let (head, outer) = (self.word(), self.scope.len());
        let term = self.form(head);
        assert_eq!(self.word(), ")", "`{head}` has too many parts");
        self.scope.truncate(outer);
        term
    }

    fn form(&mut self, head: &str) -> Term {
        if let Some(&(_, operator, _)) = OPERATORS.iter().find(|each| each.0 == head) {
            return Term::binary(operator, self.term(), self.term());
        }
        match (head, PRIMITIVES.iter().find(|each| each.0 == head).map(|each| each.1)) {
            (_, Some(Primitive::Binary(operator))) => {
                Term::binary(operator, self.term(), self.term())
            }
            ("new", _) => Term::New(self.term().into()),
            ("get", _) => Term::Get(self.term().into()),
            ("set", _) => Term::Set(self.term().into(), self.term().into()),
            ("print", _) => Term::Print(self.terms()),
            ("if", _) => Term::if_else(self.term(), self.term(), self.term()),
            ("tuple", _) => self.rest(),
            // (fn (numbers…) body)
            ("fn", _) => {
                let parameters = self.pattern().into_iter().map(|name| self.bind(name, Type::Int));
                Term::lambda(parameters.collect(), self.term())
            }
            // (let pattern value … in body)
            ("let", _) => {
                let mut bindings = Vec::new();
                while self.words.next_if_eq(&"in").is_none() {
                    let (pattern, value) = self.binding();
                    bindings.push(Binding::new(pattern, value));
                }
                Term::let_in(bindings, self.term())
            }
            // (for index count pattern initial body)
            ("for", _) => {
                let (index, count, (state, initial)) = (self.word(), self.term(), self.binding());
                let index = vec![self.bind(index, Type::Int)];
                Term::rec(count, initial, Term::lambda(index, Term::lambda(state, self.term())))
            }
            // (while pattern initial condition body)
            ("while", _) => {
                let (state, initial) = self.binding();
                Term::while_loop(state, initial, self.term(), self.term())
            }
            _ => Term::apply(self.variable(head), self.rest()),
        }
    }

    fn rest(&mut self) -> Term {
        Term::tuple(self.terms())
    }

    fn terms(&mut self) -> Vec<Term> {
        std::iter::from_fn(|| (self.words.peek() != Some(&")")).then(|| self.term())).collect()
    }

    /// A name, or a list of names.
    fn pattern(&mut self) -> Vec<&'a str> {
        match self.word() {
            "(" => self.words.by_ref().take_while(|&word| word != ")").collect(),
            name => vec![name],
        }
    }

    fn binding(&mut self) -> (Vec<Name>, Term) {
        let (pattern, value) = (self.pattern(), self.term());
        let whole = [type_of(&self.names, &value)];
        let types = if pattern.len() == 1 { &whole } else { whole[0].components() };
        let names = pattern.into_iter().zip(types).map(|(name, of)| self.bind(name, of.clone()));
        (names.collect(), value)
    }

    fn bind(&mut self, spelling: &str, value_type: Type) -> Name {
        let name = self.names.fresh(spelling, value_type);
        self.scope.push(name);
        name
    }

    fn variable(&self, spelling: &str) -> Term {
        let found = self.scope.iter().rfind(|&&name| self.names.spelling(name) == spelling);
        Term::Variable(*found.unwrap_or_else(|| panic!("`{spelling}` is not bound")))
    }
}
