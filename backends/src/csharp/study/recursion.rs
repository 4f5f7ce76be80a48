//! The helpers that take lambdas: `rec`, `whileLoop`, `fix` and `delay`.

use loopc_systemt::typing::type_of;
use loopc_systemt::{Name, Term, Type};

use super::lambdas::{Body, Head};
use super::printer::{Printer, arguments};
use super::terms::{Typing, documents};
use super::types::field;
use crate::printing::layout::{Doc, joined, text};

impl Printer<'_> {
    pub fn recursor(
        &mut self,
        count: &Term,
        base: &Term,
        step: &Term,
        before: &mut Vec<Doc>,
    ) -> Doc {
        let mut values;
        if let Some((index, state, body)) = rounds(step) {
            values = documents(self.operands(vec![count, base], Typing::Argument, before));
            let head = self.loop_head(Some(index), state);
            values.push(self.lambda(head, Body::Value(body), Typing::Argument));
        } else {
            values =
                [count, base].map(|term| self.operand(term, true, Typing::Own, before).1).into();
            values.push(self.uncurried(step, &type_of(self.names, base), before));
        }
        self.helper("rec").append(arguments(values))
    }

    pub fn while_loop(
        &mut self,
        state: &[Name],
        initial: &Term,
        condition: &Term,
        body: &Term,
        before: &mut Vec<Doc>,
    ) -> Doc {
        let initial = self.term(initial, Typing::Argument, before).1;
        let [holds, step] = [Body::Condition(condition), Body::Value(body)].map(|body| {
            let head = self.loop_head(None, state);
            let lambda = self.lambda(head, body, Typing::Argument);
            // Each of the two has variables of its own for the state.
            self.has_unread |= state.iter().any(|name| self.unread.contains(name));
            lambda
        });
        let parts = joined([initial, holds, step], &text(",").append(Doc::hardline()));
        self.helper("whileLoop").append("(").append(parts.nest(4)).append(")")
    }

    pub fn fix(&mut self, name: Name, pattern: &[Name], body: &Term) -> Doc {
        let (parameters, result) = (self.names.pattern_type(pattern), type_of(self.names, body));
        let arity = parameters.components().len();
        self.recursive_arities.insert(arity);
        self.arities.insert(arity + 1);
        let types = self.type_list(parameters.components().iter().chain([&result]));
        let head = self.head(Some(name), pattern);
        let lambda = self.lambda(head, Body::Value(body), Typing::Argument);
        text(format!("fix<{types}>")).append(arguments([lambda]))
    }

    pub fn delay(&mut self, body: &Term) -> Doc {
        let result = self.type_name(&type_of(self.names, body));
        let lambda = self.lambda(Head::default(), Body::Value(body), Typing::Argument);
        self.helper("delay").append(format!("<{result}>")).append(arguments([lambda]))
    }

    /// The recursor's step, from a function that takes the index and then the state.
    fn uncurried(&mut self, step: &Term, state_type: &Type, before: &mut Vec<Doc>) -> Doc {
        let step = self.term(step, Typing::Own, before).1;
        let step = self.temporary("step", step, before);
        let [index, state] = ["i", "state"].map(|spelling| self.scope.claim(spelling));
        let parts = match state_type {
            Type::Tuple(parts) => {
                (0..parts.len()).map(|place| state.clone() + &field(place)).collect()
            }
            _ => vec![state.clone()],
        };
        let state_type = self.type_name(state_type);
        text(format!("(Int {index}, {state_type} {state}) => {step}({index})"))
            .append(arguments(parts.into_iter().map(text)))
    }
}

/// The index, the state and the body of a step that is written `λi. λstate. body`.
pub fn rounds(step: &Term) -> Option<(Name, &[Name], &Term)> {
    let Term::Lambda(index, round) = step else { return None };
    let Term::Lambda(state, body) = &**round else { return None };
    Some((index[0], state, body))
}
