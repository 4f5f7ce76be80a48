//! Definition 2.2: the order of instructions, and that none reads an empty register.

use loopc_syntax::{Diagnostic, Span, counted};

use super::tree::{Instruction, Register};

/// `is_full` says of each register whether it starts with an address.
pub(super) fn check(is_full: &[bool], program: &[(Instruction, Span)]) -> Result<(), Diagnostic> {
    for &[(earlier, earlier_span), (later, span)] in program.array_windows() {
        let title = match (earlier, later) {
            (Instruction::Call(_), _) => "an instruction follows `Call`",
            (Instruction::Load(_), _) => continue,
            (_, Instruction::Load(_)) => "`Load` follows another kind of instruction",
            _ => continue,
        };
        return Err(Diagnostic::error(title, span, "")
            .with_label(earlier_span, "it comes after this")
            .with_hint("a program is its `Load`s, then its operations, then at most one `Call`"));
    }
    let mut is_initialised = is_full.to_vec();
    let missing = |register: Register, span: Span| {
        let label = format!("the machine has {}", counted(is_full.len(), "register"));
        Diagnostic::error(format!("there is no register {register}"), span, label)
            .with_hint("registers count from 0; only `Load` may name another, to discard an input")
    };
    for &(instruction, span) in program {
        for &register in instruction.read() {
            if !*is_initialised.get(register).ok_or_else(|| missing(register, span))? {
                let title = format!("register {register} is read while it is empty");
                return Err(Diagnostic::error(title, span, "")
                    .with_hint(format!("give it an address, or `Load {register}` first")));
            }
        }
        let Some(register) = instruction.written() else { continue };
        match is_initialised.get_mut(register) {
            Some(flag) => *flag = true,
            None if matches!(instruction, Instruction::Load(_)) => {}
            None => return Err(missing(register, span)),
        }
    }
    Ok(())
}
