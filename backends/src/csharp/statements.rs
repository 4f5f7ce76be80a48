//! Statements, and the bodies of methods and lambdas.

use dashu_int::IBig;
use loopc_memory::FxHashSet;
use loopc_systemt::{Name, Type};

use super::comments::comment;
use super::syntax::{braced, listed};
use super::writer::Writer;
use crate::prepare::{Block, Branch, Ending, Expression, Routine, Statement, Target};
use crate::printing::layout::{Doc, commas, text};

/// Where a block's results go.
#[derive(Clone, Copy)]
enum Destination<'a> {
    Return,
    /// Variables that the results do not read, unless a result is that very variable.
    Variables(&'a [String]),
}

impl Writer<'_> {
    /// The parameter list and the statements. `spellings` suggests names for `out` parameters.
    pub fn routine(&mut self, routine: &Routine, spellings: &[&str]) -> (Doc, Vec<Doc>) {
        let (mark, outer) = (self.locals.taken.enter(), std::mem::take(&mut self.needs_checked));
        let mut parameters: Vec<Doc> =
            routine.parameters.iter().map(|&name| self.typed_name(name)).collect();
        let outputs = self.output_parameters(routine, spellings);
        for (output, result_type) in outputs.iter().zip(&routine.result_types) {
            parameters.push(text(format!("out {} {output}", self.type_name(result_type))));
        }
        let mut body = Vec::new();
        if routine.needs_stack_guard {
            body.push(self.runtime("CallStack.Check").append("();"));
        }
        let returns = routine.result_types.len() == 1;
        body.extend(self.block(
            &routine.body,
            if returns { Destination::Return } else { Destination::Variables(&outputs) },
        ));
        self.locals.taken.leave(mark);
        if std::mem::replace(&mut self.needs_checked, outer) {
            body = vec![text("checked").append(braced(body))];
        }
        (listed(parameters), body)
    }

    pub fn lambda(&mut self, routine: &Routine) -> Doc {
        let plain_parameters = match routine.parameters[..] {
            [only] => self.name(only),
            _ => listed(routine.parameters.iter().map(|&name| self.name(name))),
        };
        let outer = std::mem::take(&mut self.needs_checked);
        let result = self.expression_body(routine);
        let is_checked = std::mem::replace(&mut self.needs_checked, outer);
        if let Some(result) = result {
            let result = if is_checked { text("checked").append(listed([result])) } else { result };
            return plain_parameters.append(" => ").append(result);
        }
        let (typed_parameters, body) = self.routine(routine, &[]);
        // With an `out` parameter, all need their types.
        let parameters =
            if routine.result_types.len() > 1 { typed_parameters } else { plain_parameters };
        parameters.append(" =>").append(braced(body))
    }

    fn expression_body(&mut self, routine: &Routine) -> Option<Doc> {
        let is_simple = routine.body.statements.is_empty() && !routine.needs_stack_guard;
        match &routine.body.ending {
            _ if !is_simple || routine.result_types.len() != 1 => None,
            Ending::Values(values) => Some(self.expression(&values[0])),
            Ending::Call(call) => Some(self.call(call, [])),
            Ending::If(_) => None,
        }
    }

    /// A local that ends as a result is itself the parameter, unless a lambda captures it.
    fn output_parameters(&mut self, routine: &Routine, spellings: &[&str]) -> Vec<String> {
        if routine.result_types.len() < 2 {
            return Vec::new();
        }
        let context = self.context;
        let mut candidates = FxHashSet::default();
        for statement in &routine.body.statements {
            statement.for_each_declared(&mut |name| candidates.extend([name]));
        }
        let results =
            if let Ending::Values(values) = &routine.body.ending { &values[..] } else { &[] };
        let outputs = (0..routine.result_types.len()).map(|position| {
            let variable = results.get(position).and_then(Expression::as_variable);
            if let Some(name) = variable
                && !context.program.facts(name).is_captured
                && candidates.remove(&name)
            {
                self.outputs.insert(name);
                return context.names.of(name).to_owned();
            }
            match spellings.get(position) {
                Some(spelling) if self.locals.is_free(spelling) => self.locals.claim(spelling),
                Some(spelling) => self.locals.claim(&format!("{spelling} out")),
                None => self.locals.claim("result"),
            }
        });
        outputs.collect()
    }

    fn block(&mut self, block: &Block, destination: Destination<'_>) -> Vec<Doc> {
        let mut printed = self.statements(&block.statements);
        match (&block.ending, destination) {
            (Ending::If(branch), _) => printed.push(self.branch(branch, destination)),
            (Ending::Values(values), Destination::Return) => {
                printed.push(returned(self.expression(&values[0])))
            }
            (Ending::Call(call), Destination::Return) => {
                printed.push(returned(self.call(call, [])))
            }
            (Ending::Values(values), Destination::Variables(variables)) => {
                for (variable, value) in variables.iter().zip(values) {
                    if value
                        .as_variable()
                        .is_none_or(|name| self.context.names.of(name) != variable)
                    {
                        printed.push(assignment(text(variable.clone()), self.expression(value)));
                    }
                }
            }
            (Ending::Call(call), Destination::Variables([only])) => {
                printed.push(assignment(text(only.clone()), self.call(call, [])));
            }
            (Ending::Call(call), Destination::Variables(variables)) => {
                printed.push(self.call(call, variables.iter().cloned().map(text)).append(";"));
            }
        }
        printed
    }

    fn branch(&mut self, branch: &Branch, destination: Destination<'_>) -> Doc {
        let Branch { condition, then, otherwise } = branch;
        let (first, second) = if then.is_empty() { (otherwise, then) } else { (then, otherwise) };
        let head = text("if (").append(self.condition(condition, !then.is_empty())).append(")");
        let printed = head.append(braced(self.block(first, destination)));
        let mut rest = self.block(second, destination);
        let is_chain = matches!(
            (&second.statements[..], &second.ending),
            ([], Ending::If(_)) | ([Statement::If(..)], Ending::Values(_))
        );
        match rest.len() {
            0 => printed,
            1 if is_chain => printed.append(Doc::hardline()).append("else ").append(rest.remove(0)),
            _ => printed.append(Doc::hardline()).append("else").append(braced(rest)),
        }
    }

    fn statements(&mut self, statements: &[Statement]) -> Vec<Doc> {
        let mut printed = Vec::new();
        statements.iter().for_each(|statement| self.statement(statement, &mut printed));
        printed
    }

    fn statement(&mut self, statement: &Statement, printed: &mut Vec<Doc>) {
        let last = match statement {
            Statement::Let(name, value) => {
                let target = if self.outputs.contains(name) {
                    self.name(*name)
                } else {
                    self.typed_name(*name)
                };
                assignment(target, self.expression(value))
            }
            Statement::Assign(name, value) => {
                self.update(self.name(*name), value, |left| left.as_variable() == Some(*name))
            }
            Statement::Set(cell, value) => {
                let is_content =
                    |left: &Expression| matches!(left, Expression::Get(read) if read == cell);
                self.update(self.name(*cell).append(".Value"), value, is_content)
            }
            Statement::Print(numbers) => {
                let numbers: Vec<Doc> = numbers.iter().map(|it| self.expression(it)).collect();
                self.runtime("Output.Print").append(listed(numbers)).append(";")
            }
            Statement::Call(targets, call) => {
                printed.extend(self.declarations(statement));
                let outputs =
                    targets.iter().filter(|_| targets.len() > 1).map(|target| match target {
                        Target::Declare(name) | Target::Assign(name) => self.name(*name),
                        Target::Discard => text("_"),
                    });
                let outputs: Vec<Doc> = outputs.collect();
                self.call(call, outputs).append(";")
            }
            Statement::If(declared, branch) => {
                printed.extend(self.declarations(statement));
                let variables: Vec<String> =
                    declared.iter().map(|&name| self.context.names.of(name).into()).collect();
                self.branch(branch, Destination::Variables(&variables))
            }
            Statement::For { index, count, body } => self.for_loop(*index, count, body),
            Statement::While { test, condition, body } if test.is_empty() => {
                let head = text("while (").append(self.condition(condition, true)).append(")");
                head.append(braced(self.statements(body)))
            }
            Statement::While { test, condition, body } => {
                let mut round = self.statements(test);
                round
                    .push(text("if (").append(self.condition(condition, false)).append(") break;"));
                round.extend(self.statements(body));
                text("while (true)").append(braced(round))
            }
            Statement::Comment(content) => comment(content),
            Statement::Halt(halt) => self.halt(*halt, &Type::Int).append(";"),
        };
        printed.push(last);
    }

    /// One line for each run of variables of one type.
    fn declarations(&mut self, statement: &Statement) -> Vec<Doc> {
        let mut declared = Vec::new();
        statement.for_each_declared(&mut |name| declared.push(name));
        declared.retain(|name| !self.outputs.contains(name));
        let names = &self.context.program.names;
        let runs = declared.chunk_by(|&a, &b| names.type_of(a) == names.type_of(b)).map(|run| {
            let type_name = self.type_name(names.type_of(run[0]));
            text(type_name + " ")
                .append(commas(run.iter().map(|&name| self.name(name))).nest(4))
                .append(";")
        });
        runs.collect()
    }

    /// `x++` or `x += y` where that says the same as `x = x + y`.
    fn update(
        &mut self,
        target: Doc,
        value: &Expression,
        is_target: impl Fn(&Expression) -> bool,
    ) -> Doc {
        // The source may assign a cell to itself, which C# warns of.
        if is_target(value) {
            return target.append(" += 0;");
        }
        if let Expression::Binary(operator, left, right) = value
            && is_target(left)
            && let Some(symbol) = self.symbol(*operator, left, right)
        {
            let is_one = matches!(&**right, Expression::Number(number) if *number == IBig::ONE);
            if is_one && matches!(symbol, "+" | "-") {
                return target.append(format!("{symbol}{symbol};"));
            }
            return target
                .append(format!(" {symbol}= "))
                .append(self.expression(right))
                .append(";");
        }
        assignment(target, self.expression(value))
    }

    fn for_loop(&mut self, index: Option<Name>, count: &Expression, body: &[Statement]) -> Doc {
        let (program, mark) = (&self.context.program, self.locals.taken.enter());
        let mut round = Vec::new();
        let counter = match index {
            Some(index)
                if !program.facts(index).is_captured && !program.facts(index).is_mutable =>
            {
                self.context.names.of(index).to_owned()
            }
            _ => self.locals.claim("round"),
        };
        // All rounds share C#'s loop variable, so a lambda must capture a copy.
        if let Some(index) = index.filter(|&index| self.context.names.of(index) != counter) {
            round.push(assignment(self.typed_name(index), text(counter.clone())));
        }
        let is_fixed = match count {
            Expression::Variable(variable) => !program.facts(variable.name).is_mutable,
            Expression::Number(number) => i64::try_from(number).is_ok(),
            _ => false,
        };
        let mut head = text(format!("for ({} {counter} = 1", self.type_name(&Type::Int)));
        let mut bound = self.expression(count);
        if !is_fixed {
            let last = text(self.locals.claim("last"));
            head = head.append(", ").append(last.clone()).append(" = ").append(bound);
            bound = last;
        }
        round.extend(self.statements(body));
        self.locals.taken.leave(mark);
        head.append(format!("; {counter} <= "))
            .append(bound)
            .append(format!("; {counter}++)"))
            .append(braced(round))
    }
}

fn assignment(target: Doc, value: Doc) -> Doc {
    target.append(" = ").append(value).append(";")
}

fn returned(value: Doc) -> Doc {
    text("return ").append(value).append(";")
}
