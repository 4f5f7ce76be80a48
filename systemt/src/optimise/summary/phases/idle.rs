//! Whether a round that changes nothing shows that the rest of a `for` will change nothing.

use loopc_memory::{FxHashMap, FxHashSet};

use super::super::atoms::Algebra;
use crate::flat::{Block, Function, Operation};
use crate::names::Name;
use crate::optimise::walk::uses_in;

/// So it is if the body reads nothing that changes but its state, and writes nothing else. It may
/// hold a `while` or recursion: what ended once from this state ends again.
pub fn repeats_itself(
    algebra: &mut Algebra,
    functions: &FxHashMap<Name, &Function>,
    index: Name,
    body: &Block,
) -> bool {
    let (mut pending, mut seen) = (vec![body], FxHashSet::default());
    while let Some(block) = pending.pop() {
        for statement in &block.statements {
            match &statement.operation {
                _ if !algebra.spend(1) => return false,
                Operation::Set(..) | Operation::Print(_) => return false,
                Operation::Call { callee, .. } => match functions.get(callee) {
                    Some(function) => {
                        pending.extend(seen.insert(*callee).then_some(&function.body))
                    }
                    None => return false,
                },
                operation => pending.extend(operation.blocks()),
            }
        }
    }
    uses_in(body, index) == 0
}
