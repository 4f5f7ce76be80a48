//! `(a * b + c) % m` on small numbers, whose result is small however long the product is.

use crate::code::{Address, Instruction, Operand, Reduction, Register};
use crate::formula::{Formula, decode};
use crate::slot::Slot;
use loopc_systemt::Binary;
use loopc_systemt::flat::Expression;

/// If the instructions from `start` on compute a value of that form into `target`, the address of
/// its product and the rest. `atom` knows the expressions that need no arithmetic.
pub fn recognise(
    value: &Expression,
    target: Register,
    instructions: &[Instruction],
    start: Address,
    atom: impl Fn(&Expression) -> Option<Operand>,
) -> Option<(Address, Reduction)> {
    let Expression::Binary(Binary::Remainder, dividend, modulus) = value else { return None };
    let is_product = |value: &Expression| matches!(value, Expression::Binary(Binary::Multiply, ..));
    let addend = match &**dividend {
        product if is_product(product) => Operand::Small(Slot::ZERO),
        Expression::Binary(Binary::Add, product, addend) if is_product(product) => atom(addend)?,
        Expression::Binary(Binary::Add, addend, product) if is_product(product) => atom(addend)?,
        _ => return None,
    };
    let end = instructions.len() as Address;
    let (address, Formula { left, right, .. }) = (start..end).rev().find_map(|address| {
        let (formula, _) = decode(instructions[address as usize])?;
        (formula.operator == Binary::Multiply).then_some((address, formula))
    })?;
    let operands = [Operand::Register(left), right, addend, atom(modulus)?];
    Some((address, Reduction { operands, target, end }))
}

/// Native code calls this too. The operands are small, and the modulus is not 0.
pub extern "C" fn reduce(left: Slot, right: Slot, addend: Slot, modulus: Slot) -> Slot {
    let dividend = i128::from(left.0) * i128::from(right.0 >> 1) + i128::from(addend.0);
    Slot((dividend % i128::from(modulus.0)) as i64)
}
