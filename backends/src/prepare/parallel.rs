//! Puts simultaneous assignments in an order, with temporaries where they form a cycle.

use std::collections::BTreeSet;

use loopc_memory::FxHashMap;
use loopc_systemt::{Name, Type};

use super::locals::Locals;
use super::tree::{Expression, Statement};

/// The values have no effects, unless there is only one. Each of `afterwards` will be evaluated
/// after the statements but must see the old values, so it may be replaced by a temporary.
pub fn assign_in_parallel(
    mut assignments: Vec<(Name, Expression)>,
    afterwards: &mut [(&str, &mut Expression)],
    locals: &mut Locals<'_>,
    statements: &mut Vec<Statement>,
) {
    assignments.retain(|(variable, value)| value.as_variable() != Some(*variable));
    let positions: FxHashMap<Name, usize> =
        assignments.iter().enumerate().map(|(position, (name, _))| (*name, position)).collect();
    let assigned_reads = |value: &Expression| {
        let mut read = Vec::new();
        value.for_each_read(&mut |name| read.extend(positions.get(&name).copied()));
        read
    };

    for (spelling, value) in afterwards {
        if !assigned_reads(value).is_empty() {
            let saved = match value.as_variable() {
                Some(variable) => locals.temporary_for("old", variable),
                None => locals.temporary(spelling, Type::Int),
            };
            save(saved, value, statements);
        }
    }

    let mut reads: Vec<Vec<usize>> =
        assignments.iter().map(|(_, value)| assigned_reads(value)).collect();
    let mut readers = vec![0_usize; assignments.len()];
    for (position, read) in reads.iter_mut().enumerate() {
        read.retain(|&other| other != position);
        read.iter().for_each(|&other| readers[other] += 1);
    }
    let mut ready: BTreeSet<usize> = (0..readers.len()).filter(|&at| readers[at] == 0).collect();
    // A computed value makes a better temporary than a copy does.
    let mut to_save: Vec<usize> = (0..readers.len()).collect();
    to_save.sort_by_key(|&position| assignments[position].1.as_variable().is_some());
    let mut to_save = to_save.into_iter();
    let mut pending: Vec<_> = assignments.into_iter().map(Some).collect();
    while let Some(position) = ready.pop_first().or_else(|| to_save.next()) {
        let Some((variable, mut value)) = pending[position].take() else { continue };
        if readers[position] == 0 {
            statements.push(Statement::Assign(variable, value));
            locals.facts[variable.index()].is_mutable = true;
        } else {
            if !reads[position].is_empty() {
                save(locals.temporary_for("next", variable), &mut value, statements);
            }
            pending[position] = Some((variable, value));
        }
        for other in std::mem::take(&mut reads[position]) {
            readers[other] -= 1;
            if readers[other] == 0 {
                ready.insert(other);
            }
        }
    }
}

fn save(temporary: Name, value: &mut Expression, statements: &mut Vec<Statement>) {
    let value = std::mem::replace(value, Expression::variable(temporary));
    statements.push(Statement::Let(temporary, value));
}
