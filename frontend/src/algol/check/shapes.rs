//! The errors for a call, a block or a program whose type has the wrong shape.

use loopc_memory::FxHashSet;
use loopc_syntax::{Diagnostic, counted};

use super::{Inference, Kind};
use crate::algol::hints;
use crate::algol::tree::{Form, Term};
use crate::inference::{Constructor, TypeId};

impl Inference<'_> {
    pub(super) fn surplus(
        &self,
        function: &Term,
        whole: TypeId,
        taken: usize,
        argument: &Term,
    ) -> Diagnostic {
        let its_type = format!("this has type `{}`", self.unifier.show(whole));
        let (title, hint) = match (taken, &function.form) {
            (0, _) => (
                "this is given an argument, but is not a procedure".to_owned(),
                hints::for_callee(self.tree, function),
            ),
            (_, form) => (
                format!(
                    "too many arguments for a procedure that takes {}",
                    counted(taken, "argument")
                ),
                match form {
                    Form::Operator(_) => "nest the operations, as in `(+ a (+ b c))`",
                    _ => "remove the argument, or look for a misplaced bracket",
                },
            ),
        };
        Diagnostic::error(title, argument.span, "surplus argument")
            .with_label(function.span, its_type)
            .with_hint(hint)
    }

    /// A block that ends in another has its type, and so only the inner one is blamed.
    pub(super) fn check_blocks(&mut self) {
        let mut blamed = FxHashSet::default();
        for &(binder, block, span) in &self.blocks {
            let hint = match self.kind(block) {
                Some(Kind::Variable) => Kind::hint(Kind::Variable, Kind::Int),
                Some(Kind::Procedure) => {
                    "a procedure could outlive the block; call it inside".into()
                }
                _ => continue,
            };
            if blamed.insert(block) {
                let label = format!("this has type `{}`", self.unifier.show(block));
                self.errors.push(
                    Diagnostic::error("a `new` block must be a `comm` or an `int`", span, label)
                        .with_label(
                            self.tree.binders[binder.index()],
                            "this variable ends with the block",
                        )
                        .with_hint(hint),
                );
            }
        }
    }

    pub(super) fn check_program(&self, program: TypeId) -> Result<(), Diagnostic> {
        let is_int = |id| matches!(self.unifier.head(id), None | Some((Kind::Int, _)));
        let mut rest = program;
        let (fault, hint) = loop {
            match self.unifier.head(rest) {
                Some((Kind::Procedure, &[input, result])) if is_int(input) => rest = result,
                Some((Kind::Procedure, &[input, _])) => {
                    let hint = match self.kind(input) {
                        Some(Kind::Variable) => "`(new (x input) …)` makes a variable of one",
                        _ => "name this procedure with `define`, and call it in the last term",
                    };
                    break (input, format!("inputs are numbers; {hint}"));
                }
                Some((Kind::Variable, _)) => break (rest, Kind::hint(Kind::Variable, Kind::Int)),
                _ => return Ok(()),
            }
        };
        let title = "a program must be an `int`, a `comm`, or a procedure from `int`s to either";
        let label = format!("this has type `{}`", self.unifier.show(program));
        let mut error = Diagnostic::error(title, self.tree.body.span, label).with_hint(hint);
        if self.unifier.origin(fault) != self.tree.body.span {
            let label = format!("`{}` comes from here", self.unifier.show(fault));
            error = error.with_label(self.unifier.origin(fault), label);
        }
        Err(error)
    }
}
