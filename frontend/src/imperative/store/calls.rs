//! The graph of calls.

use loopc_syntax::Span;

pub(super) struct Call {
    pub callee: usize,
    /// The place of the callee's name.
    pub span: Span,
    pub arguments: usize,
}

/// The calls that each function makes, in the order of its text.
#[derive(Default)]
pub(super) struct Calls(pub Vec<Vec<Call>>);

impl Calls {
    pub fn callees(&self, caller: usize) -> impl Iterator<Item = usize> {
        self.0[caller].iter().map(|call| call.callee)
    }

    /// The groups of functions that call each other, callees first. This is Kosaraju's algorithm,
    /// without recursion, since a chain of calls may be long.
    pub fn groups(&self) -> Vec<Vec<usize>> {
        let count = self.0.len();
        let mut callers = vec![Vec::new(); count];
        (0..count).for_each(|from| self.callees(from).for_each(|to| callers[to].push(from)));
        let (mut finished, mut is_seen) = (Vec::new(), vec![false; count]);
        let mut pending: Vec<(usize, bool)> =
            (0..count).map(|function| (function, false)).collect();
        while let Some((function, is_finished)) = pending.pop() {
            if is_finished {
                finished.push(function);
            } else if !std::mem::replace(&mut is_seen[function], true) {
                pending.push((function, true));
                pending.extend(callers[function].iter().map(|&caller| (caller, false)));
            }
        }
        let mut is_placed = vec![false; count];
        let groups = finished.into_iter().rev().map(|first| self.reach(first, &mut is_placed));
        groups.filter(|group| !group.is_empty()).collect()
    }

    /// Marks and gives, in order, the unmarked functions that a run of `first` may call, and itself.
    fn reach(&self, first: usize, is_marked: &mut [bool]) -> Vec<usize> {
        let (mut reached, mut pending) = (Vec::new(), vec![first]);
        while let Some(function) = pending.pop() {
            if !std::mem::replace(&mut is_marked[function], true) {
                reached.push(function);
                pending.extend(self.callees(function));
            }
        }
        reached.sort_unstable();
        reached
    }
}
