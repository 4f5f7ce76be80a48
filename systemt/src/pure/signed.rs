//! Signed integers as pairs of naturals. `(plus, minus)` stands for `plus - minus`, and one of
//! the two is always 0.
//!
//! Afterwards cells hold pairs, which the core's typing does not allow: `effects` removes them.

use super::build::{Library, call, map_type, numbers, regularise, repeat, step_parts, variable};
use super::exports::{detach_exports, make_distinct, result_pattern, signatures};
use super::naturals::spelling;
use crate::typing;
use crate::{Binary, Binding, Domain, Input, Name, Names, Outputs, Program, Signature, Term, Type};

pub fn encode(program: &mut Program) {
    regularise(program);
    detach_exports(program);
    program.domain = Domain::Natural;
    program.names.map_types(encoded);
    let mut encoder = Encoder { names: &mut program.names, library: Library::new() };
    let mut signatures = signatures(&mut program.exports);
    for (name, term) in &mut program.definitions {
        encoder.rewrite(term);
        if let Some(signature) = signatures.remove(name) {
            encoder.split_inputs(term, signature);
            encoder.split_results(term, signature);
            encoder.names.set_type(*name, typing::type_of(encoder.names, term));
        }
    }
    encoder.library.put_before(&mut program.definitions);
}

fn encoded(value_type: &Type) -> Type {
    let leaf = |leaf: &Type| if *leaf == Type::Int { pair_type() } else { leaf.clone() };
    map_type(value_type, &leaf, &Type::function)
}

pub fn pair_type() -> Type {
    Type::tuple([Type::Int, Type::Int])
}

fn pair(plus: Term, minus: Term) -> Term {
    Term::Tuple(vec![plus, minus])
}

fn halves(name: &str) -> [String; 2] {
    [format!("{name}_plus"), format!("{name}_minus")]
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Definition {
    Operator(Binary),
    /// From any pair to the one for the same integer that has a 0.
    Difference,
    Magnitude,
    PositivePart,
}

struct Encoder<'a> {
    names: &'a mut Names,
    library: Library<Definition>,
}

impl Encoder<'_> {
    fn rewrite(&mut self, term: &mut Term) {
        if let Term::Unary(operator, operand) = term {
            let (operator, constant) = operator.as_binary();
            *term = Term::binary(operator, operand.take(), Term::Number(constant));
        }
        term.children_mut().for_each(|child| self.rewrite(child));
        match term {
            Term::Number(number) => {
                let part = |signed: dashu_int::IBig| Term::Number(signed.max(0.into()));
                *term = pair(part(number.clone()), part(-&*number));
            }
            Term::Binary(operator, left, right) => {
                *term = self.call(Definition::Operator(*operator), [left.take(), right.take()]);
            }
            Term::If { condition, .. } | Term::While { condition, .. } => {
                **condition = self.call(Definition::Magnitude, [condition.take()]);
            }
            Term::Rec { count, step, .. } => {
                **count = self.call(Definition::PositivePart, [count.take()]);
                let (index, _, body) = step_parts(step);
                let natural = self.names.retyped(*index, Type::Int);
                let signed = vec![std::mem::replace(index, natural)];
                let binding = Binding::new(signed, pair(variable(natural), Term::number(0)));
                *body = Term::let_in(vec![binding], body.take());
            }
            Term::Halt(_, value_type) => *value_type = encoded(value_type),
            _ => {}
        }
    }

    /// Each number that comes in is given as two.
    fn split_inputs(&mut self, function: &mut Term, signature: &mut Signature) {
        let Term::Lambda(parameters, body) = function else { unreachable!("it is an export") };
        let (mut bindings, mut extra_positions) = (Vec::new(), 0);
        let inputs = std::mem::take(&mut signature.inputs);
        // A procedure stays one input. Only a library has any, and its inputs are in order.
        for (parameter, input) in std::mem::take(parameters).into_iter().zip(inputs) {
            let position = input.position.map(|at| at.saturating_mul(2) - extra_positions);
            if input.input_type != Type::Int {
                extra_positions += 1;
                parameters.push(parameter);
                let input_type = encoded(&input.input_type);
                signature.inputs.push(Input { position, input_type, ..input });
                continue;
            }
            let spellings = halves(&input.name);
            let parts = numbers(self.names, spellings.each_ref().map(String::as_str));
            parameters.extend(parts);
            let number = self.call(Definition::Difference, parts.map(variable));
            bindings.push(Binding::new(vec![parameter], number));
            signature.inputs.extend(spellings.into_iter().zip(0..).map(|(name, offset)| {
                let position = position.map(|first| first.saturating_add(offset));
                Input { name, position, input_type: Type::Int }
            }));
        }
        make_distinct(signature.inputs.iter_mut().map(|input| &mut input.name));
        **body = Term::let_in(bindings, body.take());
    }

    /// Each named result that is a number becomes two.
    fn split_results(&mut self, function: &mut Term, signature: &mut Signature) {
        let Term::Lambda(_, body) = function else { unreachable!("it is an export") };
        let original_type = signature.result_type.clone();
        signature.result_type = encoded(&original_type);
        let Outputs::Named(outputs) = &mut signature.outputs else { return };
        let pattern = result_pattern(self.names, outputs, &original_type);
        let mut bindings = vec![Binding::new(pattern.clone(), body.take())];
        let mut results = Vec::new();
        for (whole, output) in pattern.into_iter().zip(std::mem::take(outputs)) {
            let is_number = *self.names.type_of(whole) == Type::Int;
            self.names.set_type(whole, encoded(self.names.type_of(whole)));
            if is_number {
                let spellings = halves(&output);
                let parts = numbers(self.names, spellings.each_ref().map(String::as_str));
                bindings.push(Binding::new(parts.to_vec(), variable(whole)));
                results.extend(parts);
                outputs.extend(spellings);
            } else {
                results.push(whole);
                outputs.push(output);
            }
        }
        make_distinct(outputs);
        signature.result_type = self.names.pattern_type(&results);
        **body = Term::let_in(bindings, Term::variables(&results));
    }

    fn call(&mut self, definition: Definition, arguments: impl IntoIterator<Item = Term>) -> Term {
        let function = self.library.find(&definition).unwrap_or_else(|| self.define(definition));
        call(function, arguments)
    }

    fn define(&mut self, definition: Definition) -> Name {
        let mut of_halves = |body: fn(Term, Term) -> Term| {
            let [plus, minus] = numbers(self.names, ["plus", "minus"]);
            Term::lambda(vec![plus, minus], body(variable(plus), variable(minus)))
        };
        let (name, function) = match definition {
            Definition::Operator(operator) => {
                (format!("signed_{}", spelling(operator)), self.operator(operator))
            }
            Definition::Difference => (
                "difference".into(),
                of_halves(|plus, minus| {
                    let excess = Term::binary(Binary::Subtract, plus.clone(), minus.clone());
                    pair(excess, Term::binary(Binary::Subtract, minus, plus))
                }),
            ),
            Definition::Magnitude => (
                "magnitude".into(),
                of_halves(|plus, minus| Term::binary(Binary::Add, plus, minus)),
            ),
            Definition::PositivePart => ("positive_part".into(), of_halves(|plus, _| plus)),
        };
        self.library.define(self.names, definition, &name, function)
    }

    fn operator(&mut self, operator: Binary) -> Term {
        use Binary::*;
        let [x, y] = ["x", "y"].map(|spelling| self.names.fresh(spelling, pair_type()));
        let [x_plus, x_minus, y_plus, y_minus] =
            numbers(self.names, ["x_plus", "x_minus", "y_plus", "y_minus"]);
        let of = |operator, left, right| Term::binary(operator, variable(left), variable(right));
        let sum = |left, right| Term::binary(Add, left, right);
        let body = match operator {
            Add => self
                .call(Definition::Difference, [of(Add, x_plus, y_plus), of(Add, x_minus, y_minus)]),
            Subtract => self
                .call(Definition::Difference, [of(Add, x_plus, y_minus), of(Add, x_minus, y_plus)]),
            // Three of the four terms are 0, since dividing by 0 gives 0 too.
            Multiply | Divide => pair(
                sum(of(operator, x_plus, y_plus), of(operator, x_minus, y_minus)),
                sum(of(operator, x_plus, y_minus), of(operator, x_minus, y_plus)),
            ),
            Remainder => {
                let of_part =
                    |part| Term::binary(Remainder, variable(part), of(Add, y_plus, y_minus));
                pair(of_part(x_plus), of_part(x_minus))
            }
            Power => {
                let product = self.names.fresh("product", pair_type());
                let next = self.call(Definition::Operator(Multiply), [product, x].map(variable));
                let one = pair(Term::number(1), Term::number(0));
                repeat(self.names, variable(y_plus), one, vec![product], next)
            }
            Minimum => pair(of(Minimum, x_plus, y_plus), of(Maximum, x_minus, y_minus)),
            Maximum => pair(of(Maximum, x_plus, y_plus), of(Minimum, x_minus, y_minus)),
            And | Or => {
                let test =
                    Term::binary(operator, of(Add, x_plus, x_minus), of(Add, y_plus, y_minus));
                pair(test, Term::number(0))
            }
            Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual => {
                let test =
                    Term::binary(operator, of(Add, x_plus, y_minus), of(Add, y_plus, x_minus));
                pair(test, Term::number(0))
            }
        };
        let bindings = vec![
            Binding::new(vec![x_plus, x_minus], variable(x)),
            Binding::new(vec![y_plus, y_minus], variable(y)),
        ];
        Term::lambda(vec![x, y], Term::let_in(bindings, body))
    }
}
