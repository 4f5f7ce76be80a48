//! Figure 3.1 of Crolard, Polonowski and Valarcher. Operators, `if`, `while`, `print` and recursion
//! stay as they are, with rules of their own.

use std::fmt::{Display, from_fn};

use loopc_frontend::imperative::tree::{
    Action, Block, Command, Declaration, Expression, Program, Type, Variable, Variables,
};
use loopc_syntax::Source;

use super::imperative_text::{Text, type_text};
use super::judgement::{Context, DEFINITION, Derived, Judge, MOST_ASSUMPTIONS};

pub(super) fn derive(program: &Program, source: &Source, judge: Judge<'_>) -> Derived {
    let (variables, (constants, mutables)) = (&program.variables, Default::default());
    let mut deriver = Deriver { variables, constants, mutables, judge };
    for Declaration { variable, value, .. } in &program.declarations {
        let binder = &variables[*variable];
        (deriver.judge.depth, deriver.judge.span) = (0, Some(binder.span));
        // The name of an anonymous program is not in the text.
        if source.slice(binder.span) == &*binder.spelling {
            deriver.conclude(DEFINITION, &binder.spelling, type_text(&binder.value_type))?;
        }
        deriver.expression(value, deriver.judge.depth)?;
        deriver.assume(*variable);
    }
    Ok(())
}

struct Deriver<'a, 't> {
    variables: &'a Variables,
    /// The figure's Γ and Ω.
    constants: Context,
    mutables: Context,
    judge: Judge<'t>,
}

impl Deriver<'_, '_> {
    /// The sequence of a block, which knows the block's annotation and these further constants.
    fn sequence(&mut self, block: &Block, bound: &[Variable], depth: usize) -> Derived {
        let (mutables, constants) = (std::mem::take(&mut self.mutables), self.constants.0.len());
        let (text, span, Block { commands, annotation, .. }) =
            (Text(self.variables), self.judge.span, block);
        let shown = &annotation[annotation.len().saturating_sub(MOST_ASSUMPTIONS + 1)..];
        bound.iter().chain(shown).for_each(|&variable| self.assume(variable));
        for (position, command) in commands.iter().enumerate() {
            let (rest, depth) = (text.sequence(&commands[position..]), depth + position);
            (self.judge.depth, self.judge.span) = (depth, Some(command.span));
            let (rule, variable, value) = match &command.action {
                Action::Constant(variable, value) => ("T.CST", *variable, Some(value)),
                Action::Local(variable, value) => ("T.VAR", *variable, value.as_ref()),
                _ => {
                    self.conclude("T.SEQ-II", rest, "seq")?;
                    self.command(command, depth + 1)?;
                    continue;
                }
            };
            self.conclude(rule, rest, "seq")?;
            let its_type = type_text(&self.variables[variable].value_type);
            match value {
                Some(value) => self.expression(value, depth + 1)?,
                None => {
                    self.conclude("default", from_fn(|to| write!(to, "ε({its_type})")), &its_type)?
                }
            }
            self.assume(variable);
        }
        (self.judge.depth, self.judge.span) = (depth + commands.len(), span);
        self.conclude("T.SEQ-I", text.sequence(&[]), "seq")?;
        self.constants.0.truncate(constants);
        self.mutables = mutables;
        Ok(())
    }

    fn command(&mut self, command: &Command, depth: usize) -> Derived {
        let rule = match &command.action {
            Action::Label(_) | Action::Jump(_) => unreachable!("jumps have become loops"),
            Action::Print(_) => "print",
            Action::Block(block) => return self.block(block, depth),
            Action::Assign(..) => "T.ASSIGN",
            Action::Increment(_) => "T.INC",
            Action::Decrement(_) => "T.DEC",
            Action::Call { .. } => "T.CALL",
            Action::For { .. } => "T.FOR",
            Action::If { .. } => "if",
            Action::While { .. } => "while",
            Action::Constant(..) | Action::Local(..) => unreachable!("these start a sequence"),
        };
        self.conclude(rule, Text(self.variables).command(command), "comm")?;
        let (expressions, blocks) = command.action.parts();
        expressions.into_iter().try_for_each(|each| self.expression(each, depth + 1))?;
        match &command.action {
            Action::For { index, body, .. } => self.sequence(body, &[*index], depth + 1),
            _ => blocks.into_iter().try_for_each(|block| self.block(block, depth + 1)),
        }
    }

    fn block(&mut self, block: &Block, depth: usize) -> Derived {
        self.judge.depth = depth;
        self.conclude("T.COMM", Text(self.variables).block(block), "comm")?;
        self.sequence(block, &[], depth + 1)
    }

    fn expression(&mut self, expression: &Expression, depth: usize) -> Derived {
        let (variables, text) = (self.variables, Text(self.variables));
        let (whole, type_of) = (text.expression(expression), |&each| &variables[each].value_type);
        self.judge.depth = depth;
        match expression {
            Expression::Number(_) => self.conclude("T.NUM", whole, "int"),
            Expression::Variable(variable) => {
                self.conclude("T.ENV", whole, type_text(type_of(variable)))
            }
            Expression::Procedure(procedure) => {
                let [inputs, outputs] = [&procedure.inputs, &procedure.outputs]
                    .map(|parameters| parameters.iter().map(type_of).cloned().collect());
                let its_type = Type::Procedure { inputs, outputs };
                let constants = self.constants.0.len();
                if let Some(name) = procedure.own_name {
                    self.conclude("recursion", whole, type_text(&its_type))?;
                    self.assume(name);
                }
                self.conclude("T.PROC", text.procedure(procedure), type_text(&its_type))?;
                self.sequence(&procedure.body, &procedure.inputs, self.judge.depth)?;
                self.constants.0.truncate(constants);
                Ok(())
            }
            Expression::Not(operand) => {
                self.conclude("operator", whole, "int")?;
                self.expression(operand, depth + 1)
            }
            Expression::Chain(first, rest) => {
                for count in (1..=rest.len()).rev() {
                    self.conclude("operator", text.chain(first, &rest[..count]), "int")?;
                }
                let innermost = depth + rest.len();
                self.expression(first, innermost)?;
                (rest.iter().enumerate()).try_for_each(|(position, (_, next))| {
                    self.expression(next, innermost - position)
                })
            }
        }
    }

    fn conclude(&mut self, rule: &str, phrase: impl Display, its_type: impl Display) -> Derived {
        let [constants, mutables] = [&self.constants, &self.mutables]
            .map(|context| if context.0.is_empty() { "∅".into() } else { context.to_string() });
        self.judge.conclude(rule, format_args!("{constants}; {mutables}"), phrase, its_type)
    }

    fn assume(&mut self, variable: Variable) {
        let binder = &self.variables[variable];
        let context =
            if binder.kind.is_mutable() { &mut self.mutables } else { &mut self.constants };
        context.assume(&binder.spelling, type_text(&binder.value_type));
    }
}
