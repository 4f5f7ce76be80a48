//! Which calls are worth replacing by the function's body.
//!
//! People read the output, so a procedure stays a function unless it is tiny, or small and used
//! once, or inlining it turns closures into known calls or constants into results. Summaries need
//! no inlining: they read through calls.

use super::walk::{as_number, contains, is_procedure, size_within, uses_in};
use crate::arithmetic::Binary;
use crate::flat::{Expression, Function, Operation};
use crate::names::{Name, Names};

/// A function that may be inlined, already simplified.
pub struct Candidate {
    pub function: Function,
    pub size: usize,
    /// The innermost loop or function body around its definition.
    region: usize,
    is_straight: bool,
    gives_procedure: bool,
    loops_over_procedures: bool,
}

/// What is known where a function is called.
pub struct CallSite<'a> {
    pub arguments: &'a [Expression],
    pub is_only_use: bool,
    pub passes_known_function: bool,
    pub region: usize,
}

/// The region of the top-level definitions.
pub const TOP_LEVEL: usize = 0;

const TINY: usize = 8;
const SMALL: usize = 40;
const LARGEST: usize = 1_000;

impl Candidate {
    pub fn new(names: &Names, name: Name, function: &Function, region: usize) -> Option<Candidate> {
        let body = &function.body;
        let size = size_within(body, LARGEST).filter(|_| uses_in(body, name) == 0)?;
        let (_, result) = names.type_of(name).as_function()?;
        Some(Candidate {
            function: function.clone(),
            size,
            region,
            is_straight: !contains(body, &|operation| {
                matches!(operation, Operation::For { .. } | Operation::While { .. })
            }),
            gives_procedure: result.components().iter().any(|part| part.as_function().is_some()),
            loops_over_procedures: contains(body, &|operation| {
                matches!(operation, Operation::For { state, .. }
                    if state.iter().any(|&name| is_procedure(names, name)))
            }),
        })
    }

    pub fn suits(&self, site: &CallSite<'_>) -> bool {
        if self.function.is_shared {
            return self.is_free_to_repeat() || (site.is_only_use && site.region == self.region);
        }
        let constants = site.arguments.iter().filter_map(as_number).count();
        let is_all_constant = constants > 0 && constants == site.arguments.len();
        (self.is_straight && self.size <= TINY)
            || (site.is_only_use && (self.size <= SMALL || self.region != TOP_LEVEL))
            || (constants > 0 && self.loops_over_procedures)
            || (is_all_constant && self.is_straight && self.size <= SMALL && self.is_arithmetic())
            || site.passes_known_function
            || self.gives_procedure
    }

    fn is_arithmetic(&self) -> bool {
        !contains(&self.function.body, &|operation| {
            !matches!(operation, Operation::Value(_) | Operation::If { .. })
        })
    }

    /// Whether computing the result again costs less than remembering it.
    fn is_free_to_repeat(&self) -> bool {
        let body = &self.function.body;
        body.statements.is_empty()
            && match &body.results[0] {
                Expression::Variable(_) | Expression::Number(_) => true,
                Expression::Binary(operator, ..) => {
                    self.size == 3 && matches!(operator, Binary::Add | Binary::Subtract)
                }
                Expression::Select(_) => false,
            }
    }
}
