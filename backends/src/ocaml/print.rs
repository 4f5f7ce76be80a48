//! Lays the tree out as OCaml text, and notes the pieces of the runtime that it mentions.

use std::collections::BTreeSet;

use loopc_systemt::Type;

use super::comments::{comment, documentation};
use super::naming::Identifiers;
use super::tree::{Expression, Function, Item, Pattern, ResultType};
use crate::printing::layout::{Doc, commas, joined, lines, text};
use crate::printing::pieces::Wanted;
use crate::request::Integers;

pub struct Printer<'a> {
    pub identifiers: &'a Identifiers,
    pub integers: Integers,
    pub wanted: Wanted,
    /// Whether anything of the runtime is mentioned without its module's name.
    pub needs_open: bool,
    /// Whether the runtime is a module. If not, a piece that a variable hides needs an alias.
    pub has_runtime_module: bool,
    pub aliased: BTreeSet<&'static str>,
}

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    /// `let`, `;` and `fun`, which reach as far as they can.
    Open,
    Statement,
    Assignment,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Power,
    Application,
    Prefixed,
    Atom,
}

impl Printer<'_> {
    /// A top-level `let`.
    pub fn definition(&mut self, item: &Item) -> Doc {
        let bindings = self.bindings(item);
        let Item::Functions(functions) = item else { return lines(bindings).group() };
        let definitions = functions.iter().zip(bindings).map(|((_, function), binding)| {
            let heading = &function.heading;
            let above = [comment(&heading.comments), documentation(&heading.documentation)];
            lines(above.concat().into_iter().map(text).chain([binding.group()]))
        });
        joined(definitions, &Doc::hardline().append(Doc::hardline()))
    }

    /// A top-level value under a name that the runtime knows.
    pub fn definition_as(&mut self, name: &str, value: &Expression) -> Doc {
        let head = format!("let {name}");
        match value {
            Expression::Function(function) => self.function_binding(head, function).group(),
            _ => binding(text(head), self.at(Level::Open, value)).group(),
        }
    }

    fn function_binding(&mut self, head: String, function: &Function) -> Doc {
        let head = text(head).append(self.signature(function, Level::Open));
        binding(head, self.at(Level::Open, &function.body))
    }

    /// Each breaks after its `=` if the group around it does.
    fn bindings(&mut self, item: &Item) -> Vec<Doc> {
        match item {
            Item::Comment(words) => comment(words).into_iter().map(text).collect(),
            Item::Let(Pattern::Typed(pattern, value_type), value) => {
                let head = text("let ").append(self.pattern(pattern));
                let head = head.append(format!(" : {}", self.type_text(value_type)));
                vec![binding(head, self.at(Level::Open, value))]
            }
            Item::Let(pattern, value) => {
                let head = text("let ").append(self.pattern(pattern));
                vec![binding(head, self.at(Level::Open, value))]
            }
            Item::Do(action) => vec![binding(text("let ()"), self.at(Level::Open, action))],
            Item::Functions(functions) => {
                let (first, function) = &functions[0];
                let is_recursive = function.may_recurse && self.identifiers.is_recursive(*first);
                let keywords = [("let", if is_recursive { " rec" } else { "" })]
                    .into_iter()
                    .chain(std::iter::repeat(("and", "")));
                let bindings =
                    functions.iter().zip(keywords).map(|((variable, function), (keyword, rec))| {
                        let attribute =
                            if function.is_part { "[@inline never][@local never]" } else { "" };
                        let head =
                            format!("{keyword}{attribute}{rec} {}", self.identifiers.of(*variable));
                        self.function_binding(head, function)
                    });
                bindings.collect()
            }
        }
    }

    /// Before the arrow of a `fun`, the result's type must be an atom.
    fn signature(&self, function: &Function, result_level: Level) -> Doc {
        let mut words: Vec<Doc> =
            function.parameters.iter().map(|pattern| self.pattern(pattern)).collect();
        let result = function.result_type.iter().map(|result| match result {
            ResultType::Bool => "bool".into(),
            ResultType::Value(result) if result_level == Level::Atom => self.type_atom(result),
            ResultType::Value(result) => self.type_text(result),
        });
        words.extend(result.map(|result| text(format!(": {result}"))));
        text(" ").append(joined(words, &Doc::softline()))
    }

    fn pattern(&self, pattern: &Pattern) -> Doc {
        match pattern {
            Pattern::Variable(variable) => text(self.identifiers.of(*variable).to_owned()),
            Pattern::Typed(inner, value_type) => self.typed(self.pattern(inner), value_type),
            Pattern::Tuple(components) => {
                let components = components.iter().map(|component| match component {
                    Pattern::Variable(variable)
                        if self.identifiers.of(*variable).starts_with('_') =>
                    {
                        text("_")
                    }
                    _ => self.pattern(component),
                });
                parenthesised(commas(components))
            }
        }
    }

    fn typed(&self, inner: Doc, value_type: &Type) -> Doc {
        parenthesised(inner.append(format!(" : {}", self.type_text(value_type))))
    }

    fn type_atom(&self, value_type: &Type) -> String {
        let is_compound = value_type.as_function().is_some() || value_type.components().len() > 1;
        let text = self.type_text(value_type);
        if is_compound { format!("({text})") } else { text }
    }

    fn type_text(&self, value_type: &Type) -> String {
        let operand = |operand: &Type| self.type_atom(operand);
        let all = |types: &[Type], separator: &str| match types {
            [] => "unit".into(),
            _ => types.iter().map(operand).collect::<Vec<String>>().join(separator),
        };
        match value_type {
            Type::Int => if self.integers == Integers::Big { "Z.t" } else { "int" }.into(),
            Type::Cell => format!("{} ref", self.type_text(&Type::Int)),
            Type::Tuple(components) => all(components, " * "),
            Type::Function(argument, result) => {
                format!("{} -> {}", all(argument.components(), " -> "), self.type_text(result))
            }
        }
    }

    /// In parentheses unless it holds together at least as tightly as `least`.
    fn at(&mut self, least: Level, expression: &Expression) -> Doc {
        let (level, document) = self.expression(expression);
        if level < least { parenthesised(document) } else { document }
    }

    fn expression(&mut self, expression: &Expression) -> (Level, Doc) {
        match expression {
            Expression::Variable(variable) => {
                (Level::Atom, text(self.identifiers.of(*variable).to_owned()))
            }
            Expression::Element(array, index) => {
                (Level::Prefixed, text(format!("{}.({index})", self.identifiers.of(*array))))
            }
            Expression::Runtime(name) if self.identifiers.is_hidden(name) => {
                self.wanted.insert(name);
                if self.has_runtime_module {
                    return (Level::Atom, text(format!("Runtime.{name}")));
                }
                self.aliased.insert(name);
                (Level::Atom, text(alias(name)))
            }
            Expression::Runtime(name) => {
                self.want(name);
                (Level::Atom, text(*name))
            }
            Expression::Standard(name) if self.identifiers.is_hidden(name) => {
                (Level::Atom, text(format!("Stdlib.{name}")))
            }
            Expression::Standard(name) => (Level::Atom, text(*name)),
            Expression::Atom(atom) => (Level::Atom, text(atom.clone())),
            Expression::Prefix(operator, operand) => {
                if *operator != "!" {
                    self.want(operator);
                }
                (Level::Prefixed, text(*operator).append(self.at(Level::Atom, operand)))
            }
            Expression::Infix(operator, left, right) => self.infix(operator, left, right),
            Expression::Apply(function, arguments) => {
                (Level::Application, self.application(function, arguments))
            }
            Expression::Tuple(components) => (
                Level::Atom,
                parenthesised(commas(components.iter().map(|part| self.at(Level::Or, part)))),
            ),
            Expression::List(elements) if elements.is_empty() => (Level::Atom, text("[]")),
            Expression::List(elements) => {
                let elements = elements.iter().map(|element| self.at(Level::Or, element));
                let elements = joined(elements, &text(";").append(Doc::softline()));
                (Level::Atom, text("[ ").append(elements.nest(2)).append(" ]"))
            }
            Expression::Typed(inner, value_type) => {
                let inner = self.at(Level::Or, inner);
                (Level::Atom, self.typed(inner, value_type))
            }
            Expression::Function(function) => (Level::Open, self.lambda(function)),
            Expression::If(parts) => (Level::Statement, self.conditional(parts).group()),
            Expression::Block(items, result) => {
                let items = items.iter().map(|item| match item {
                    Item::Do(action) => self.at(Level::Statement, action).append(";"),
                    Item::Comment(_) => lines(self.bindings(item)),
                    _ => lines(self.bindings(item)).append(Doc::line()).append("in").group(),
                });
                let items = lines(items).append(Doc::hardline());
                (Level::Open, items.append(self.at(Level::Open, result)))
            }
            Expression::For(index, parts) => {
                let head = text(format!("for {} = 1 to ", self.identifiers.of(*index)));
                let head = head.append(self.at(Level::Or, &parts[0]).nest(4)).append(" do");
                (Level::Statement, self.loop_with(head, &parts[1]))
            }
            Expression::While(parts) => {
                let test = indent(self.at(Level::Open, &parts[0]));
                let head = text("while").append(test).append(Doc::line()).append("do").group();
                (Level::Statement, self.loop_with(head, &parts[1]))
            }
        }
    }

    fn want(&mut self, name: &'static str) {
        self.wanted.insert(name);
        self.needs_open = true;
    }

    fn infix(
        &mut self,
        operator: &'static str,
        left: &Expression,
        right: &Expression,
    ) -> (Level, Doc) {
        let (level, left_level, right_level) = match operator {
            ":=" => (Level::Assignment, Level::Application, Level::Statement),
            "||" => (Level::Or, Level::And, Level::Or),
            "&&" => (Level::And, Level::Comparison, Level::And),
            "^" => (Level::Comparison, Level::Application, Level::Comparison),
            "+" | "-" => (Level::Sum, Level::Sum, Level::Product),
            "*" | "/" | "mod" => (Level::Product, Level::Product, Level::Power),
            "**" => (Level::Power, Level::Application, Level::Power),
            _ => (Level::Comparison, Level::Sum, Level::Sum),
        };
        let is_standard = match level {
            Level::Comparison => operator == "^" || self.integers == Integers::Word,
            _ => level < Level::Comparison,
        };
        if !is_standard {
            self.want(operator);
        }
        let (left, right) = (self.at(left_level, left), self.at(right_level, right));
        let document = if level == Level::Assignment {
            left.append(" :=").append(indent(right)).group()
        } else {
            left.append(Doc::softline()).append(operator).append(" ").append(right)
        };
        (level, document)
    }

    /// A function as the last argument starts on the line of the call.
    fn application(&mut self, function: &Expression, arguments: &[Expression]) -> Doc {
        let mut words = vec![self.at(Level::Application, function)];
        let (last, others) = arguments.split_last().expect("a call has an argument");
        words.extend(others.iter().map(|argument| self.at(Level::Prefixed, argument)));
        let is_function = |argument: &Expression| matches!(argument, Expression::Function(_));
        match last {
            Expression::Function(last) if !others.iter().any(is_function) => {
                words.push(text("(fun").append(self.signature(last, Level::Atom)).append(" ->"));
                let body = indent(self.at(Level::Open, &last.body)).append(")").group();
                joined(words, &Doc::softline()).nest(4).append(body)
            }
            _ => {
                words.push(self.at(Level::Prefixed, last));
                let separator = if is_function(last) { Doc::line() } else { Doc::softline() };
                joined(words, &separator).nest(2).group()
            }
        }
    }

    fn lambda(&mut self, function: &Function) -> Doc {
        let head = text("fun").append(self.signature(function, Level::Atom).nest(4)).append(" ->");
        head.append(indent(self.at(Level::Open, &function.body))).group()
    }

    fn conditional(&mut self, [condition, then, otherwise]: &[Expression; 3]) -> Doc {
        let head = text("if ").append(self.at(Level::Or, condition).nest(3)).append(" then");
        // An `if` of its own would take this one's `else`.
        let document = head.append(self.arm(then, matches!(then, Expression::If(_))));
        if otherwise.is_unit() {
            return document;
        }
        let document = document.append(Doc::line()).append("else");
        match otherwise {
            Expression::If(parts) => document.append(" ").append(self.conditional(parts)),
            _ => document.append(self.arm(otherwise, false)),
        }
    }

    fn arm(&mut self, arm: &Expression, needs_brackets: bool) -> Doc {
        if needs_brackets || matches!(arm, Expression::Block(..)) {
            let body = Doc::hardline().append(self.at(Level::Open, arm)).nest(2);
            return text(" begin").append(body).append(Doc::hardline()).append("end");
        }
        indent(self.at(Level::Statement, arm)).group()
    }

    fn loop_with(&mut self, head: Doc, body: &Expression) -> Doc {
        let body = Doc::hardline().append(self.at(Level::Open, body)).nest(2);
        head.append(body).append(Doc::hardline()).append("done")
    }
}

/// No variable is called so, since those have primes only at the end.
pub fn alias(piece: &str) -> String {
    format!("runtime'{piece}")
}

fn binding(head: Doc, value: Doc) -> Doc {
    head.nest(4).append(" =").append(indent(value))
}

/// After a space, or indented on the next line.
fn indent(document: Doc) -> Doc {
    Doc::line().append(document).nest(2)
}

fn parenthesised(document: Doc) -> Doc {
    text("(").append(document.nest(1)).append(")")
}
