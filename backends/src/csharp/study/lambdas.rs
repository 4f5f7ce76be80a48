//! Methods and lambdas.

use loopc_systemt::typing::type_of;
use loopc_systemt::{Name, Term, Type};

use super::bindings::Destination;
use super::printer::{Printer, arguments, block};
use super::terms::Typing;
use crate::printing::layout::{Doc, text};

/// `mcs` tries out a lambda that is an argument before it compiles it. That doubles its time at
/// each level of nesting, and fails on a tuple's pattern. `new Func<…>(…)` avoids both.
const DEEPEST_BARE_ARGUMENT: usize = 4;

/// The parameters of a function, and the statements that bind its pattern to them.
#[derive(Default)]
pub struct Head {
    pub parameters: Vec<(Type, String)>,
    pub statements: Vec<Doc>,
    pub has_pattern: bool,
}

pub enum Body<'a> {
    Value(&'a Term),
    /// It gives a `bool`.
    Condition(&'a Term),
}

impl Printer<'_> {
    /// A definition, from its result type on.
    pub fn method(&mut self, name: Name, definition: &Term) -> Doc {
        let (pattern, body) = match definition {
            Term::Fix { name: inner, parameters, body } => {
                self.methods.insert(*inner, self.methods[&name].clone());
                (parameters, body)
            }
            Term::Lambda(parameters, body) => (parameters, body),
            _ => unreachable!("a definition is a function"),
        };
        let mark = self.scope.taken.enter();
        let Head { parameters, mut statements, .. } = self.head(None, pattern);
        self.deliver(body, Destination::Return, &mut statements);
        self.scope.taken.leave(mark);
        let result = self.result_type(&type_of(self.names, body));
        let name = text(format!("{result} {}", self.methods[&name]));
        name.append(self.typed(&parameters)).append(block(statements))
    }

    pub fn lambda(&mut self, head: Head, body: Body<'_>, typing: Typing) -> Doc {
        let Head { parameters, mut statements, has_pattern } = head;
        let patterns = self.pattern_count;
        self.lambda_depth += 1;
        let value = match body {
            Body::Condition(number) => Some(self.condition(number, &mut statements)),
            Body::Value(term) if statements.is_empty() && self.is_plain(term) => {
                Some(self.term(term, Typing::Expected, &mut statements).1)
            }
            Body::Value(term) => {
                self.deliver(term, Destination::Return, &mut statements);
                None
            }
        };
        self.lambda_depth -= 1;
        let arrow = text(" =>").append(match value {
            Some(value) if statements.is_empty() => text(" ").append(value),
            _ => {
                statements.extend(value.map(|value| text("return ").append(value).append(";")));
                block(statements)
            }
        });
        let troubles_mcs = has_pattern
            || self.pattern_count > patterns
            || self.lambda_depth >= DEEPEST_BARE_ARGUMENT;
        if typing == Typing::Expected || (typing == Typing::Argument && !troubles_mcs) {
            return self.typed(&parameters).append(arrow);
        }
        let result = match body {
            Body::Value(term) => self.type_name(&type_of(self.names, term)),
            Body::Condition(_) => "bool".into(),
        };
        let (types, names): (Vec<Type>, Vec<String>) = parameters.into_iter().unzip();
        let names =
            if names.len() == 1 { names.concat() } else { format!("({})", names.join(", ")) };
        let gap = Doc::hardline().append("        ").flat_alt(Doc::nil()).group();
        let delegate = text(format!("new {}(", self.func(&types, &result)));
        delegate.append(gap).append(names).append(arrow).append(")")
    }

    /// A function takes the components of a tuple one by one, even if its pattern names the whole.
    /// If it is the argument of `fix`, it first takes `itself`.
    pub fn head(&mut self, itself: Option<Name>, pattern: &[Name]) -> Head {
        let mut head = Head::default();
        head.parameters.extend(itself.map(|name| self.parameter(name)));
        let (&[whole], Type::Tuple(types)) = (pattern, self.names.pattern_type(pattern)) else {
            head.parameters.extend(pattern.iter().map(|&name| self.parameter(name)));
            return head;
        };
        let parts: Vec<String> = types.iter().map(|_| self.scope.claim("part")).collect();
        if self.mentioned.contains(&whole) {
            let tuple = self.tuple(&types, parts.iter().cloned().map(text).collect());
            let declaration = text(format!("var {} = ", self.local(whole)));
            head.statements.push(declaration.append(tuple).append(";"));
        }
        head.parameters.extend(types.iter().cloned().zip(parts));
        head
    }

    /// A loop passes its state as one value, even if that is a tuple.
    pub fn loop_head(&mut self, index: Option<Name>, pattern: &[Name]) -> Head {
        let mut head = Head { has_pattern: pattern.len() > 1, ..Head::default() };
        head.parameters.extend(index.map(|name| self.parameter(name)));
        if let [only] = pattern {
            head.parameters.push(self.parameter(*only));
            return head;
        }
        let state = self.scope.claim("state");
        if head.has_pattern {
            self.take_apart(pattern, text(state.clone()), true, &mut head.statements);
        }
        head.parameters.push((self.names.pattern_type(pattern), state));
        head
    }

    fn parameter(&mut self, name: Name) -> (Type, String) {
        (self.names.type_of(name).clone(), self.identify(name))
    }

    fn typed(&mut self, parameters: &[(Type, String)]) -> Doc {
        let typed = |(value_type, name): &(Type, String)| {
            text(format!("{} {name}", self.type_name(value_type)))
        };
        arguments(parameters.iter().map(typed))
    }
}
