//! What only an imperative program's own tree can tell: where its commands are, and its annotations.

use std::sync::Arc;

use loopc_frontend::imperative::tree::{
    Action, Block, Expression, Program, Type, Variable, Variables,
};
use loopc_memory::FxHashSet;
use loopc_syntax::{Span, counted, listed, shortened};

const LONGEST_TYPE: usize = 200;

/// Of the entry and the declarations that it uses.
#[derive(Default)]
pub(super) struct Outline {
    /// The loops and conditionals in the order of the text, which is also that of the translation.
    pub commands: Vec<Span>,
    /// The first thing that is not singular.
    pub plural: Option<(Span, String)>,
    pub procedure_variable: Option<Arc<str>>,
}

impl Outline {
    pub fn of(program: &Program) -> Outline {
        let variables = &program.variables;
        let mut used = FxHashSet::from_iter([program.declarations[program.entry].variable]);
        let mut parts = Vec::new();
        for declaration in program.declarations.iter().rev() {
            if used.contains(&declaration.variable) {
                let mut walker = Walker { variables, used: &mut used, outline: Outline::default() };
                walker.expression(&declaration.value, variables[declaration.variable].span);
                parts.push(walker.outline);
            }
        }
        parts.into_iter().rfold(Outline::default(), |mut whole, part| {
            whole.commands.extend(part.commands);
            Outline {
                plural: whole.plural.or(part.plural),
                procedure_variable: whole.procedure_variable.or(part.procedure_variable),
                ..whole
            }
        })
    }
}

fn is_singular(value_type: &Type) -> bool {
    let Type::Procedure { inputs, outputs } = value_type else { return true };
    [inputs, outputs].iter().all(|list| matches!(&list[..], [only] if is_singular(only)))
}

struct Walker<'a> {
    variables: &'a Variables,
    used: &'a mut FxHashSet<Variable>,
    outline: Outline,
}

impl Walker<'_> {
    /// A parameter or a `var` can stand for a procedure that is nowhere in the text.
    fn declare(&mut self, variable: Variable) {
        let binder = &self.variables[variable];
        if self.outline.plural.is_none() && !is_singular(&binder.value_type) {
            let problem = format!("`{}` has the type {}", binder.spelling, binder.value_type);
            self.outline.plural = Some((binder.span, shortened(&problem, LONGEST_TYPE).into()));
        }
        if binder.kind.is_mutable() && binder.value_type != Type::Int {
            self.outline.procedure_variable.get_or_insert_with(|| binder.spelling.clone());
        }
    }

    fn expression(&mut self, expression: &Expression, span: Span) {
        match expression {
            Expression::Variable(variable) => _ = self.used.insert(*variable),
            Expression::Procedure(procedure) => {
                let (inputs, outputs) = (procedure.inputs.len(), procedure.outputs.len());
                if (inputs, outputs) != (1, 1) {
                    self.outline.plural.get_or_insert_with(|| {
                        (
                            span,
                            format!(
                                "a procedure has {} and {}",
                                counted(inputs, "input"),
                                counted(outputs, "output")
                            ),
                        )
                    });
                }
                procedure.inputs.iter().chain(&procedure.outputs).for_each(|&it| self.declare(it));
                self.block(&procedure.body, span);
            }
            // Operators take only numbers, so they lead to no procedure.
            Expression::Number(_) | Expression::Chain(..) | Expression::Not(_) => {}
        }
    }

    fn block(&mut self, block: &Block, span: Span) {
        if block.annotation.len() != 1 && self.outline.plural.is_none() {
            let names = block
                .annotation
                .iter()
                .map(|&variable| format!("`{}`", self.variables[variable].spelling));
            let names = if block.annotation.is_empty() {
                "no variable".into()
            } else {
                listed(names, "and")
            };
            self.outline.plural = Some((span, format!("a block is annotated with {names}")));
        }
        for command in &block.commands {
            self.action(&command.action, command.span);
        }
    }

    fn action(&mut self, action: &Action, span: Span) {
        match action {
            Action::Label(_) | Action::Jump(_) => unreachable!("jumps have become loops"),
            Action::Constant(_, value) | Action::Assign(_, value) => self.expression(value, span),
            Action::Local(variable, value) => {
                self.declare(*variable);
                value.iter().for_each(|value| self.expression(value, span));
            }
            Action::Increment(_) | Action::Decrement(_) | Action::Print(_) => {}
            Action::Call { callee, arguments, .. } => {
                [callee]
                    .into_iter()
                    .chain(arguments)
                    .for_each(|operand| self.expression(operand, span));
            }
            Action::Block(block) => self.block(block, span),
            Action::For { body, .. } | Action::While { body, .. } => {
                self.outline.commands.push(span);
                self.block(body, span);
            }
            Action::If { then, otherwise, .. } => {
                self.outline.commands.push(span);
                self.block(then, span);
                self.block(otherwise, span);
            }
        }
    }
}
