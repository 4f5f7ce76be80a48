//! Keeps negative numbers out of a library on naturals, by wrapping the procedures that cross its
//! interface. The wrappers are extension methods, whose names no procedure can hide.

use loopc_memory::FxHashSet;
use loopc_systemt::{Domain, Type};

use super::class::MEMBER_INDENT;
use super::comments::summary;
use super::delegates::{numbered, parts};
use super::syntax::{braced, container, listed};
use super::writer::Context;
use crate::printing::layout::{Doc, paragraphs, render, text};
use crate::request::Integers;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Way {
    FromHost,
    ToHost,
}

pub struct Guards<'a> {
    context: &'a Context,
    integers: Integers,
    written: FxHashSet<(Type, Way)>,
    methods: Vec<String>,
}

impl Way {
    fn method(self) -> &'static str {
        if self == Way::FromHost { "FromHost" } else { "ToHost" }
    }

    /// A procedure's arguments go against it.
    fn opposite(self) -> Way {
        if self == Way::FromHost { Way::ToHost } else { Way::FromHost }
    }

    fn is_risky_for(self, value_type: &Type) -> bool {
        if value_type.as_function().is_none() {
            return self == Way::FromHost && *value_type == Type::Int;
        }
        let (parameters, results) = parts(value_type);
        parameters.iter().any(|parameter| self.opposite().is_risky_for(parameter))
            || results.iter().any(|result| self.is_risky_for(result))
    }
}

impl<'a> Guards<'a> {
    pub fn new(context: &'a Context, integers: Integers) -> Guards<'a> {
        Guards { context, integers, written: FxHashSet::default(), methods: Vec::new() }
    }

    /// The value, made safe to pass this way. It must be a variable or a call.
    pub fn pass(&mut self, value: Doc, value_type: &Type, way: Way) -> Doc {
        if self.context.program.domain == Domain::Signed || !way.is_risky_for(value_type) {
            return value;
        }
        if self.written.insert((value_type.clone(), way)) {
            let method = self.method(value_type, way);
            self.methods.push(render(&method, MEMBER_INDENT));
        }
        value.append(format!(".{}()", way.method()))
    }

    /// The statements that make a call, and give its results to `outputs` or return the only one.
    /// The callee writes to `locals`, since the other side can change what `outputs` refer to.
    pub fn forward(&mut self, call: Forwarded<'_>, way: Way) -> Vec<Doc> {
        let Forwarded { callee, function_type, inputs, outputs, locals } = call;
        let results = parts(function_type).1;
        let outs = locals.iter().map(|local| text(format!("out {local}")));
        let call = text(callee).append(listed(inputs.into_iter().chain(outs)));
        if let [only] = results {
            return vec![text("return ").append(self.pass(call, only, way)).append(";")];
        }
        let declarations = locals
            .iter()
            .zip(results)
            .map(|(local, result)| text(format!("{} {local};", self.type_name(result))));
        let mut statements: Vec<Doc> = declarations.chain([call.append(";")]).collect();
        for ((output, local), result) in outputs.iter().zip(locals).zip(results) {
            let value = self.pass(text(local.clone()), result, way);
            statements.push(text(format!("{output} = ")).append(value).append(";"));
        }
        statements
    }

    /// The class of all that were used, if any.
    pub fn class(self) -> String {
        if self.methods.is_empty() {
            return String::new();
        }
        summary("Keeps negative numbers from coming in through procedures.")
            + &container("static class Guards", &paragraphs(self.methods))
    }

    fn method(&mut self, value_type: &Type, way: Way) -> Doc {
        let (own_type, name) = (self.type_name(value_type), way.method());
        if *value_type == Type::Int {
            return text(format!("public static {own_type} {name}(this {own_type} number)"))
                .append(braced(vec![
                    text("if (number < 0) throw new ArgumentOutOfRangeException(nameof(number));"),
                    text("return number;"),
                ]));
        }
        let (parameters, results) = parts(value_type);
        let inputs = numbered("input", parameters.len()).into_iter().zip(parameters);
        let inputs =
            inputs.map(|(input, input_type)| self.pass(text(input), input_type, way.opposite()));
        let count = if results.len() > 1 { results.len() } else { 0 };
        let call = Forwarded {
            callee: "procedure".into(),
            function_type: value_type,
            inputs: inputs.collect(),
            outputs: &numbered("result", count),
            locals: &numbered("given", count),
        };
        let wrapper = (self.context.delegates.parameters(value_type, self.integers))
            .append(" =>")
            .append(braced(self.forward(call, way)));
        text(format!("public static {own_type} {name}(this {own_type} procedure)"))
            .append(braced(vec![text("return ").append(wrapper).append(";")]))
    }

    fn type_name(&self, value_type: &Type) -> String {
        self.context.delegates.type_name(value_type, self.integers)
    }
}

pub struct Forwarded<'a> {
    pub callee: String,
    pub function_type: &'a Type,
    pub inputs: Vec<Doc>,
    pub outputs: &'a [String],
    pub locals: &'a [String],
}
