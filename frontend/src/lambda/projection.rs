//! The types of `π1`, `π2`, …. A projection does not say how wide its tuple is, so it waits for
//! the rest of the file to say that.

use std::cmp::Reverse;

use loopc_syntax::Span;

use super::types::Types;
use crate::faults::Faults;
use crate::inference::TypeId;

/// One projection may show another's tuple. A longer chain of that needs an annotation.
const MOST_ROUNDS: usize = 32;

pub(super) struct Projection {
    pub position: usize,
    pub tuple: TypeId,
    pub component: TypeId,
    pub span: Span,
}

/// A tuple that nothing else describes is as narrow as its projections allow, and at least a pair.
pub(super) fn settle(mut waiting: Vec<Projection>, types: &mut Types, faults: &mut Faults) {
    for _ in 0..MOST_ROUNDS {
        // What is nested is known from the inside out, and what is bound from the top down.
        waiting.reverse();
        waiting.retain(|projection| {
            let width = types.unifier.head(projection.tuple).map(|(_, parts)| parts.len());
            width.inspect(|&width| projection.constrain(width, types, faults)).is_none()
        });
    }
    waiting.sort_by_key(|projection| Reverse(projection.position));
    for projection in waiting {
        let width = types.unifier.head(projection.tuple).map_or(0, |(_, parts)| parts.len());
        projection.constrain(width, types, faults);
    }
}

impl Projection {
    fn constrain(&self, width: usize, types: &mut Types, faults: &mut Faults) {
        let width = width.max(self.position + 1).max(2);
        let mut components: Vec<_> = (0..width).map(|_| types.unknown(self.span)).collect();
        components[self.position] = self.component;
        let expected = types.product(&components, self.span);
        let hint = format!("this takes component {} of a tuple", self.position + 1);
        let fit = types.unifier.unify(self.tuple, expected, self.span);
        faults.note(fit.map_err(|error| error.with_hint(hint)));
    }
}
