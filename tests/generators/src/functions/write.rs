//! The text of a program.

use super::tree::{Call, Command, Declaration, Expression, Function, Program, REGISTERS, Spelling};

pub(super) fn program(program: &Program) -> String {
    let writer = Writer(&program.functions);
    let mut text: String =
        program.bodies.iter().enumerate().map(|(at, body)| writer.function(at, body)).collect();
    let registers = REGISTERS.join(", ");
    text += &match program.declaration {
        Declaration::Registers => format!("var {registers};\n"),
        Declaration::Input => format!("input {};\n", program.inputs.join(", ")),
        Declaration::Read => program.inputs.iter().map(|name| format!("read {name};\n")).collect(),
    };
    // A register that the text never mentioned would be no result.
    if program.declaration != Declaration::Registers {
        let others = REGISTERS.iter().filter(|name| !program.inputs.contains(name));
        text.extend(others.map(|name| format!("{name} := 0;\n")));
    }
    text += &writer.sequence(&program.commands, 0);
    if program.ends_with_return {
        text += &format!(";\nreturn {registers}");
    }
    text + "\n"
}

struct Writer<'a>(&'a [Function]);

impl Writer<'_> {
    fn function(&self, position: usize, body: &[Command]) -> String {
        let Function { spelling, parameters, results } = &self.0[position];
        let (name, body) = (format!("f{position}"), self.sequence(body, 1));
        let (parameters, results) = (parameters.join(", "), results.join(", "));
        let (head, end) = match spelling {
            Spelling::Fun => (format!("fun {name}({parameters}) {{"), "}"),
            Spelling::Def => (format!("def {name}({parameters}):"), "enddef"),
            Spelling::DefWithModes => {
                (format!("def {name} in: {parameters}; out: {results};"), "enddef;")
            }
            Spelling::DefWithArrow => (format!("DEF {name}({parameters}) =>> {results}"), "END"),
            Spelling::Procedure => {
                (format!("procedure {name}({parameters}; {results}) begin"), "end;")
            }
            Spelling::Define => (format!("DEFINE {name} AS"), "END"),
            Spelling::Fn => (format!("fn {name} do"), "od"),
            Spelling::Program => {
                (format!("PROGRAM {name} IN {parameters} OUT {results} DO"), "END")
            }
        };
        format!("{head}\n{body}\n{end}\n")
    }

    fn sequence(&self, commands: &[Command], depth: usize) -> String {
        let lines =
            commands.iter().map(|command| "  ".repeat(depth) + &self.command(command, depth));
        lines.collect::<Vec<_>>().join(";\n")
    }

    fn command(&self, command: &Command, depth: usize) -> String {
        let (text, indent) = (|expression| self.expression(expression), "  ".repeat(depth));
        let (head, body) = match command {
            Command::Assign(target, value) => return format!("{target} := {}", text(value)),
            Command::Print(values) => return format!("print {}", self.list(values)),
            Command::Return(value) => return format!("return {}", text(value)),
            Command::Call(Call { function, arguments }, targets) => {
                return format!("f{function}({}; {})", self.list(arguments), targets.join(", "));
            }
            Command::If(condition, then, otherwise) if otherwise.is_empty() => {
                (format!("IF {} THEN", text(condition)), then)
            }
            Command::If(condition, then, otherwise) => {
                let then = self.sequence(then, depth + 1);
                (format!("IF {} THEN\n{then}\n{indent}ELSE", text(condition)), otherwise)
            }
            Command::Loop(bound, body) => (format!("LOOP {} DO", text(bound)), body),
            Command::For(index, [first, last], body) => {
                (format!("FOR {index} := {} TO {} DO", text(first), text(last)), body)
            }
            Command::While(condition, body) => (format!("WHILE {} DO", text(condition)), body),
            Command::Local(name, value, body) => {
                (format!("var {name} := {} in", text(value)), body)
            }
        };
        format!("{head}\n{}\n{indent}END", self.sequence(body, depth + 1))
    }

    fn list(&self, expressions: &[Expression]) -> String {
        expressions.iter().map(|each| self.expression(each)).collect::<Vec<_>>().join(", ")
    }

    fn expression(&self, expression: &Expression) -> String {
        let operand = |operand: &Expression| match operand {
            Expression::Binary(..) => format!("({})", self.expression(operand)),
            _ => self.expression(operand),
        };
        match expression {
            Expression::Number(number) => number.to_string(),
            Expression::Variable(name) => (*name).to_owned(),
            Expression::Binary(left, operator, right) => {
                format!("{} {operator} {}", operand(left), operand(right))
            }
            Expression::Call(Call { function, arguments }) => match self.0[*function].spelling {
                Spelling::Program => format!("RUN f{function} WITH {} END", self.list(arguments)),
                _ => format!("f{function}({})", self.list(arguments)),
            },
        }
    }
}
