//! From the syntax tree to machines in the address table.

use loopc_memory::FxHashMap;
use loopc_syntax::addressing::{self as view, Address as View, Definition};
use loopc_syntax::{Diagnostic, Node, Parts, Span, Tree, closest, shortened, subscript};

use super::table::{Table, fixpoint_digits};
use super::tree::{Address, Instruction};
use super::validity;
use crate::faults::Faults;

/// Of the `n` of all the `Y_n` in a file, since each has a program of about `3n` instructions.
const MOST_FIXPOINT_ARGUMENTS: usize = 1_000_000;

/// Adds a file's machines to the table, and gives their names and addresses in order. Those with
/// an error are left out, and so are those that mention them.
pub(super) fn desugar<'a>(
    tree: &'a Tree,
    table: &mut Table,
    faults: &mut Faults,
) -> Vec<(&'a str, Address)> {
    let mut desugarer =
        Desugarer { table, faults, defined: FxHashMap::default(), fixpoint_arguments: 0 };
    let definitions = tree.root().parts().filter_map(Definition::of);
    definitions.filter_map(|definition| desugarer.definition(definition)).collect()
}

struct Desugarer<'a, 't> {
    table: &'t mut Table,
    faults: &'t mut Faults,
    defined: FxHashMap<&'a str, (Option<Address>, Span)>,
    fixpoint_arguments: usize,
}

impl<'a> Desugarer<'a, '_> {
    fn definition(&mut self, written: Definition<'a>) -> Option<(&'a str, Address)> {
        let name = written.name.map_or("main", Node::text);
        let span = written.name.unwrap_or(written.address).span();
        let (address, shown) = (self.address(written.address), shortened(name, 40));
        let error = if fixpoint_digits(name).is_some() {
            Diagnostic::error(format!("`{shown}` is built in"), span, "")
                .with_hint("`Y0`, `Y1`, … are the fixed point machines; choose another name")
        } else if let Some((_, first)) = self.defined.get(name) {
            Diagnostic::error(format!("`{shown}` is defined twice"), span, "")
                .with_label(*first, "first defined here")
                .with_hint("rename one of them")
        } else {
            self.defined.insert(name, (address.clone(), span));
            self.table.name(address.as_ref()?, name);
            return Some((name, address?));
        };
        self.faults.push(error);
        None
    }

    fn address(&mut self, node: Node<'a>) -> Option<Address> {
        match View::of(node)? {
            View::Numeral(number) => Some(Address::Numeral(number.value())),
            View::Name(name) => self.named(name, node.span()),
            View::Brackets(inner) => self.address(inner),
            View::Empty => None,
            View::Machine { head, registers, program, tape } => {
                let machine = self.machine(head, registers, program);
                self.applied(machine, head, tape)
            }
            View::Application { machine, tapes } => {
                let (mut address, mut so_far) = (self.address(machine), machine.span());
                for tape in tapes {
                    (address, so_far) =
                        (self.applied(address, so_far, tape), so_far.to(tape.span()));
                }
                address
            }
        }
    }

    fn named(&mut self, name: &'a str, span: Span) -> Option<Address> {
        if let Some((address, _)) = self.defined.get(name) {
            return address.clone();
        }
        let plain = fixpoint_digits(name).map(|digits| digits.parse().unwrap_or(usize::MAX));
        let Some(n) = plain.or_else(|| subscript("Y", name)) else {
            if !self.faults.excuses(name) {
                self.faults.push(self.unknown(name, span));
            }
            return None;
        };
        if n > MOST_FIXPOINT_ARGUMENTS - self.fixpoint_arguments {
            let title = "the built-in machines exceed the size limit of 1,000,000 arguments";
            let hint = "`Yn` passes n arguments along; `Y0` is the plain fixed point";
            self.faults.push(Diagnostic::error(title, span, "").with_hint(hint));
            return None;
        }
        self.fixpoint_arguments += n;
        let address = self.table.fixpoint(n);
        self.table.locate(&address, span, Vec::new());
        self.defined.insert(name, (Some(address.clone()), span));
        Some(address)
    }

    fn unknown(&self, name: &str, span: Span) -> Diagnostic {
        let title = format!("no machine is called `{}`", shortened(name, 40));
        let similar =
            self.faults.wants_suggestions().then(|| closest(name, self.defined.keys().copied()));
        Diagnostic::error(title, span, "").with_hint(match similar.flatten() {
            Some(similar) => format!("did you mean `{similar}`?"),
            None => "define it above this line; recursion is written `Y0 @ [round]`".into(),
        })
    }

    fn machine(&mut self, span: Span, registers: Parts<'a>, program: Parts<'a>) -> Option<Address> {
        let is_full: Vec<bool> =
            registers.clone().map(|node| !matches!(View::of(node), Some(View::Empty))).collect();
        let contents: Vec<Option<Address>> =
            registers.clone().map(|node| self.address(node)).collect();
        let program = instructions(program)?;
        self.faults.note(validity::check(&is_full, &program))?;
        if !contents.iter().map(Option::is_some).eq(is_full) {
            return None;
        }
        let places =
            registers.map(Node::span).chain(program.iter().map(|(_, span)| *span)).collect();
        let machine =
            self.table.machine(contents, program.into_iter().map(|each| each.0).collect());
        self.table.locate(&machine, span, places);
        Some(machine)
    }

    fn applied(
        &mut self,
        machine: Option<Address>,
        mut so_far: Span,
        tape: Node<'a>,
    ) -> Option<Address> {
        let arguments: Vec<_> =
            tape.parts().map(|node| (self.address(node), node.span())).collect();
        arguments.into_iter().try_fold(machine?, |function, (argument, span)| {
            let address = self.table.apply(function, [argument?]);
            self.table.locate(&address, so_far.to(span), vec![so_far, span]);
            so_far = so_far.to(span);
            Some(address)
        })
    }
}

/// `Load (i, j)` is `Load i; Load j`.
fn instructions(nodes: Parts<'_>) -> Option<Vec<(Instruction, Span)>> {
    let mut program = Vec::new();
    for node in nodes {
        let instruction = match view::Instruction::of(node)? {
            view::Instruction::Load(loads) => {
                program
                    .extend(loads.into_iter().map(|(each, span)| (Instruction::Load(each), span)));
                continue;
            }
            view::Instruction::App(target, operands) => Instruction::App(target, operands),
            view::Instruction::Test(target, operands) => Instruction::Test(target, operands),
            view::Instruction::Pred(target, operand) => Instruction::Pred(target, operand),
            view::Instruction::Succ(target, operand) => Instruction::Succ(target, operand),
            view::Instruction::Call(callee) => Instruction::Call(callee),
        };
        program.push((instruction, node.span()));
    }
    Some(program)
}
