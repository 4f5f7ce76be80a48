//! The depth limit of the reference engines. By name, a recursion can grow without a pending call,
//! as a chain of arguments that each refer to the last, so those are counted too.

use std::rc::Rc;

use loopc_systemt::{Limit, MAX_CALL_DEPTH};

/// Whatever is to be counted holds a clone.
#[derive(Clone, Default)]
pub(super) struct Census(Rc<()>);

impl Census {
    pub fn check(&self, pending: usize) -> Result<(), Limit> {
        if Rc::strong_count(&self.0) + pending > MAX_CALL_DEPTH {
            Err(Limit::Depth)
        } else {
            Ok(())
        }
    }
}
